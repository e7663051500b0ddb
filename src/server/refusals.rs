//! The refusals that come from the server and not from a problem. The spec quotes them.

use std::time::Duration;

use crate::wire::{Code, Refusal};

pub(super) fn missing_token() -> Refusal {
    Refusal::new(
        Code::Unauthorized,
        "The token is missing or wrong. Send the server's as `Authorization: Bearer <token>`.",
    )
}

pub(super) fn not_found() -> Refusal {
    Refusal::new(
        Code::NotFound,
        "There is nothing at this path. /docs lists the routes.",
    )
}

pub(super) fn too_slow(timeout: Duration) -> Refusal {
    let detail = format!("The body did not arrive within {timeout:?} (--body-timeout).");
    Refusal::new(Code::RequestTimeout, detail)
}

pub(super) fn not_json(media_type: &str) -> Refusal {
    let detail = format!(
        "The body must be application/json, not {media_type:?}. /v1/convert takes other files."
    );
    Refusal::new(Code::UnsupportedMediaType, detail)
}

pub(super) fn no_boundary() -> Refusal {
    Refusal::new(
        Code::UnsupportedMediaType,
        "The Content-Type of a multipart form must name its boundary.",
    )
}

pub(super) fn unreadable_file() -> Refusal {
    Refusal::new(
        Code::InvalidRequest,
        "jobs.csv: a job list does not say how many machines there are; give `machines`",
    )
}

pub(super) fn queue_full() -> Refusal {
    Refusal::new(
        Code::Overloaded,
        "All solvers are busy and the queue is full (--max-queue). Try again shortly.",
    )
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
