//! Answers and refusals as HTTP responses.

use std::convert::Infallible;
use std::sync::Arc;

use axum::body::Body;
use axum::http::header::{CONTENT_ENCODING, CONTENT_LENGTH, CONTENT_TYPE, RETRY_AFTER, VARY};
use axum::http::{HeaderValue, StatusCode};
use axum::response::{IntoResponse, Response};
use bytes::Bytes;
use flate2::Crc;

use super::gzip;
use crate::server::admission::Lease;
use crate::server::refusals;
use crate::wire::{Code, Refusal};

pub const JSON: &str = "application/json";
pub const SVG: &str = "image/svg+xml";
pub const PROBLEM_JSON: &str = "application/problem+json";

/// Readies the chunks of one answer for sending, without copying them together.
pub struct Packer {
    lease: Arc<Lease>,
    gzip: bool,
}

pub type Packed = (Bytes, Crc);

impl Packer {
    pub fn new(lease: Lease, gzip: bool) -> Self {
        let lease = Arc::new(lease);
        Self { lease, gzip }
    }

    pub fn pack(&self, chunk: Vec<u8>) -> Result<Packed, Refusal> {
        let (chunk, crc) = if self.gzip {
            gzip::deflate(&chunk).map_err(|_| refusals::internal())?
        } else {
            (chunk, Crc::new())
        };
        Ok((self.lease.hold(chunk)?, crc))
    }

    pub fn respond_whole(
        &self,
        media_type: &'static str,
        body: Vec<u8>,
    ) -> Result<Response, Refusal> {
        Ok(self.respond(media_type, vec![self.pack(body)?]))
    }

    pub fn respond(&self, media_type: &'static str, packed: Vec<Packed>) -> Response {
        let chunks = if self.gzip {
            gzip::join(packed)
        } else {
            packed.into_iter().map(|(chunk, _)| chunk).collect()
        };
        let length: usize = chunks.iter().map(Bytes::len).sum();
        let stream = futures_util::stream::iter(chunks.into_iter().map(Ok::<_, Infallible>));
        let mut response = Response::new(Body::from_stream(stream));
        let headers = response.headers_mut();
        headers.insert(CONTENT_TYPE, HeaderValue::from_static(media_type));
        headers.insert(CONTENT_LENGTH, length.into());
        headers.insert(VARY, HeaderValue::from_static("accept-encoding"));
        if self.gzip {
            headers.insert(CONTENT_ENCODING, HeaderValue::from_static("gzip"));
        }
        response
    }
}

/// The code also goes into the response's extensions, for the log and the metrics.
impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let status = StatusCode::from_u16(self.code.status());
        let status = status.unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
        let mut response = (status, [(CONTENT_TYPE, PROBLEM_JSON)], self.to_json()).into_response();
        response.extensions_mut().insert(self.code);
        if self.code == Code::Overloaded {
            let seconds = HeaderValue::from_static("1");
            response.headers_mut().insert(RETRY_AFTER, seconds);
        }
        response
    }
}
