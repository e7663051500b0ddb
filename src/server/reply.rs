//! Answers and refusals as HTTP responses.

use std::convert::Infallible;
use std::sync::Arc;

use axum::body::Body;
use axum::http::header::{
    CONTENT_ENCODING, CONTENT_LENGTH, CONTENT_TYPE, RETRY_AFTER, VARY, WWW_AUTHENTICATE,
};
use axum::http::{HeaderValue, StatusCode};
use axum::response::{IntoResponse, Response};
use bytes::Bytes;
use flate2::Crc;

use super::budget::Lease;
use super::gzip;
use crate::wire::{Code, Refusal};

pub(super) const JSON: &str = "application/json";
pub(super) const SVG: &str = "image/svg+xml";
pub(super) const PROBLEM_JSON: &str = "application/problem+json";

/// Readies the chunks of one answer for sending, without copying them together.
pub(super) struct Packer {
    lease: Arc<Lease>,
    gzip: bool,
}

pub(super) type Packed = (Bytes, Crc);

impl Packer {
    pub(super) fn new(lease: Lease, gzip: bool) -> Self {
        let lease = Arc::new(lease);
        Self { lease, gzip }
    }

    pub(super) fn pack(&self, chunk: Vec<u8>) -> Result<Packed, Refusal> {
        let (chunk, crc) = if self.gzip {
            gzip::deflate(&chunk).map_err(|_| internal())?
        } else {
            (chunk, Crc::new())
        };
        Ok((self.lease.hold(chunk)?, crc))
    }

    pub(super) fn respond_whole(
        &self,
        media_type: &'static str,
        body: Vec<u8>,
    ) -> Result<Response, Refusal> {
        Ok(self.respond(media_type, vec![self.pack(body)?]))
    }

    pub(super) fn respond(&self, media_type: &'static str, packed: Vec<Packed>) -> Response {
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
        let headers = response.headers_mut();
        match self.code {
            Code::Overloaded => headers.insert(RETRY_AFTER, HeaderValue::from_static("1")),
            Code::Unauthorized => {
                headers.insert(WWW_AUTHENTICATE, HeaderValue::from_static("Bearer"))
            }
            _ => None,
        };
        response
    }
}

/// The cause is in the log, where the panic hook put it.
pub(super) fn internal() -> Refusal {
    Refusal::new(
        Code::Internal,
        "The server failed on this request, which is a bug. Its log has the cause, \
         under the id in the `X-Request-Id` header.",
    )
}

pub(super) fn shutting_down() -> Refusal {
    Refusal::new(
        Code::Overloaded,
        "The server is shutting down. Send the request again, to reach another.",
    )
}
