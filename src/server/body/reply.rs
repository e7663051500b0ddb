//! Answers and refusals as HTTP responses.

use std::convert::Infallible;
use std::io::Write;
use std::sync::Arc;

use axum::body::Body;
use axum::http::header::{CONTENT_ENCODING, CONTENT_LENGTH, CONTENT_TYPE, RETRY_AFTER, VARY};
use axum::http::{HeaderValue, StatusCode};
use axum::response::{IntoResponse, Response};
use bytes::Bytes;
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::Stop;
use crate::server::admission::{Budget, Lease};
use crate::server::refusals;
use crate::wire::{Code, Refusal};

pub const JSON: &str = "application/json";
pub const SVG: &str = "image/svg+xml";
pub const PROBLEM_JSON: &str = "application/problem+json";

/// Readies the chunks of one answer for sending, without copying them together.
pub struct Packer {
    lease: Arc<Lease>,
    /// If the client takes gzip. Apart from `lease`, which is then given back before sending.
    gzip_lease: Option<Arc<Lease>>,
    stop: Stop,
}

impl Packer {
    /// For a request that holds `beside` bytes for its body.
    pub fn new(budget: &Arc<Budget>, beside: usize, gzip: bool, stop: &Stop) -> Self {
        let lease = || Arc::new(budget.lease(beside));
        Self {
            lease: lease(),
            gzip_lease: gzip.then(lease),
            // An answer that is ready is worth sending, however late.
            stop: stop.without_deadline(),
        }
    }

    /// Charges a chunk to the budget.
    pub fn pack(&self, chunk: Vec<u8>) -> Result<Bytes, Refusal> {
        self.lease.hold(chunk)
    }

    pub fn respond_whole(
        &self,
        media_type: &'static str,
        body: Vec<u8>,
    ) -> Result<Response, Refusal> {
        self.respond(media_type, vec![self.pack(body)?])
    }

    pub fn respond(
        &self,
        media_type: &'static str,
        chunks: Vec<Bytes>,
    ) -> Result<Response, Refusal> {
        let chunks = match &self.gzip_lease {
            Some(lease) => vec![lease.hold(self.gzipped(chunks)?)?],
            None => chunks,
        };
        let length: usize = chunks.iter().map(Bytes::len).sum();
        let stream = futures_util::stream::iter(chunks.into_iter().map(Ok::<_, Infallible>));
        let mut response = Response::new(Body::from_stream(stream));
        let headers = response.headers_mut();
        headers.insert(CONTENT_TYPE, HeaderValue::from_static(media_type));
        headers.insert(CONTENT_LENGTH, length.into());
        headers.insert(VARY, HeaderValue::from_static("accept-encoding"));
        if self.gzip_lease.is_some() {
            headers.insert(CONTENT_ENCODING, HeaderValue::from_static("gzip"));
        }
        Ok(response)
    }

    /// Here on the solver's thread, since middleware would compress on a thread of the runtime.
    fn gzipped(&self, chunks: Vec<Bytes>) -> Result<Vec<u8>, Refusal> {
        let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
        for chunk in chunks {
            Refusal::if_stopped(&self.stop)?;
            encoder
                .write_all(&chunk)
                .map_err(|_| refusals::internal())?;
        }
        let mut gzipped = encoder.finish().map_err(|_| refusals::internal())?;
        gzipped.shrink_to_fit();
        Ok(gzipped)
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
