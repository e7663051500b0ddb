//! What any route answers when it fails.

use std::fmt;

use serde::Serialize;
use utoipa::ToSchema;

use super::Unscheduled;

/// An error, as `application/problem+json` (RFC 9457).
#[derive(Debug, Serialize, ToSchema)]
pub(crate) struct ApiError {
    /// A short name for this kind of error.
    #[schema(examples("Invalid request"))]
    pub title: String,
    /// The HTTP status.
    #[schema(minimum = 400, maximum = 599, examples(422))]
    pub status: u16,
    pub code: Code,
    /// What went wrong, for a person to read. The wording may change.
    #[schema(examples("/jobs/0/work: must be greater than 0, but is -1.0"))]
    pub detail: String,
    /// With `invalid_request`: every bad field, up to 100.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, max_items = 100)]
    pub errors: Option<Vec<FieldError>>,
    /// With `infeasible`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub conflict: Option<Conflict>,
    /// With `too_large`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub limit: Option<ExceededLimit>,
    /// With `no_plan_found`: the jobs that the search could not place.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, min_items = 1)]
    pub unplaced: Option<Vec<Unscheduled>>,
}

/// The kind of error, for a program to act on. A code never changes its meaning.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(as = ErrorCode, examples("invalid_request"))]
pub(crate) enum Code {
    MalformedJson,
    Unauthorized,
    NotFound,
    MethodNotAllowed,
    RequestTimeout,
    TooLarge,
    UnsupportedMediaType,
    InvalidRequest,
    Infeasible,
    Internal,
    Overloaded,
    TimeLimitExceeded,
    NoPlanFound,
}

impl Code {
    pub(crate) fn status(self) -> u16 {
        self.status_and_title().0
    }

    pub(crate) fn title(self) -> &'static str {
        self.status_and_title().1
    }

    fn status_and_title(self) -> (u16, &'static str) {
        match self {
            Self::MalformedJson => (400, "Malformed JSON"),
            Self::Unauthorized => (401, "Unauthorized"),
            Self::NotFound => (404, "Not found"),
            Self::MethodNotAllowed => (405, "Method not allowed"),
            Self::RequestTimeout => (408, "Request timeout"),
            Self::TooLarge => (413, "Too large"),
            Self::UnsupportedMediaType => (415, "Unsupported media type"),
            Self::InvalidRequest => (422, "Invalid request"),
            Self::Infeasible => (422, "Not every job fits"),
            Self::NoPlanFound => (422, "No plan found"),
            Self::Internal => (500, "Internal error"),
            Self::Overloaded => (503, "Overloaded"),
            Self::TimeLimitExceeded => (504, "Time limit exceeded"),
        }
    }
}

/// One bad field.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, ToSchema)]
pub(crate) struct FieldError {
    /// A JSON Pointer (RFC 6901) into the request; empty for the whole.
    #[schema(examples("/jobs/0/work"))]
    pub pointer: String,
    /// What is wrong with it.
    #[schema(examples("must be greater than 0, but is -1.0"))]
    pub message: String,
}

impl fmt::Display for FieldError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.pointer.as_str() {
            "" => write!(f, "The request {}", self.message),
            pointer => write!(f, "{pointer}: {}", self.message),
        }
    }
}

/// One connected group of jobs that at top speed need more machine time than their windows hold,
/// or get none.
#[derive(Debug, Clone, PartialEq, Serialize, ToSchema)]
pub(crate) struct Conflict {
    /// Their ids, in the request's order.
    #[schema(min_items = 1, examples("backup"))]
    pub jobs: Vec<String>,
    /// Machine time they need at top speed.
    #[schema(minimum = 0, examples(5))]
    pub required_time: f64,
    /// Machine time they could get if no other job existed.
    #[schema(minimum = 0, examples(4))]
    pub available_time: f64,
    /// Their first release.
    #[schema(examples(0))]
    pub start: f64,
    /// Their last deadline.
    #[schema(examples(4))]
    pub end: f64,
    /// The least factor on all top speeds that makes the whole problem feasible. Absent where no
    /// speed helps, because a job has no machine in its window.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, minimum = 1, examples(1.25))]
    pub speedup_needed: Option<f64>,
}

/// The limit that a request went past.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, ToSchema)]
pub(crate) struct ExceededLimit {
    /// The server's environment variable that raises it.
    #[schema(examples("SLACKWATT_MAX_JOBS"))]
    pub setting: String,
    /// Its present value.
    #[schema(format = Int64, examples(2_000_000))]
    pub allowed: usize,
    /// What `allowed` would have to be for this request, where that is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, format = Int64, examples(2_500_000))]
    pub needed: Option<usize>,
}
