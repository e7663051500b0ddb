//! Gives each request an id, a line in the log and a place in the metrics.

use std::time::Instant;

use axum::extract::{MatchedPath, Request as HttpRequest};
use axum::http::{HeaderMap, HeaderName, HeaderValue};
use axum::middleware::Next;
use axum::response::Response;
use tracing::Instrument;
use uuid::Uuid;

use super::metrics;
use super::timing::millis;
use crate::wire::{self, Code};

pub const REQUEST_ID: HeaderName = HeaderName::from_static("x-request-id");

/// nginx's status for a client that hung up before its answer.
const HUNG_UP: u16 = 499;

pub async fn record(request: HttpRequest, next: Next) -> Response {
    let id = request_id(request.headers());
    // At the level of errors, so that a panic's line has the id at any log level.
    let span = tracing::error_span!("request", id = id.as_str());
    let mut record = Record {
        span: span.clone(),
        method: request.method().clone(),
        route: request.extensions().get::<MatchedPath>().cloned(),
        started: Instant::now(),
        status: HUNG_UP,
        code: None,
    };
    let mut response = next.run(request).instrument(span).await;
    record.status = response.status().as_u16();
    record.code = response.extensions().get().copied();
    let id = HeaderValue::try_from(id).ok();
    response.headers_mut().extend(id.map(|id| (REQUEST_ID, id)));
    response
}

/// The client's own, if it is short and harmless in a log; otherwise a new one.
fn request_id(headers: &HeaderMap) -> String {
    let harmless = |byte: u8| byte.is_ascii_alphanumeric() || b"-_.:/=+".contains(&byte);
    let given = headers.get(REQUEST_ID).and_then(|id| id.to_str().ok());
    match given {
        Some(id) if (1..=128).contains(&id.len()) && id.bytes().all(harmless) => id.to_owned(),
        _ => Uuid::new_v4().to_string(),
    }
}

/// Reports when dropped, which is all that a request sees of a hang-up.
struct Record {
    span: tracing::Span,
    method: axum::http::Method,
    route: Option<MatchedPath>,
    started: Instant,
    status: u16,
    code: Option<Code>,
}

impl Drop for Record {
    fn drop(&mut self) {
        let (status, took) = (self.status, self.started.elapsed());
        let route = self.route.as_ref().map_or("unmatched", MatchedPath::as_str);
        metrics::count_request(route, status, took);
        if let Some(code) = self.code {
            metrics::count_refusal(code);
        }

        let _entered = self.span.enter();
        let (method, ms) = (self.method.as_str(), millis(took));
        let code = self.code.map(wire::name_of);
        match (status, route) {
            (200, "/healthz" | "/readyz" | "/metrics") => {
                tracing::debug!(method, route, status, ms)
            }
            (..500, _) => tracing::info!(method, route, status, code, ms),
            _ => tracing::warn!(method, route, status, code, ms),
        }
    }
}
