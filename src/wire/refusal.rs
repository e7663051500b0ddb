//! Why a request got no answer.

use super::schema::{ApiError, Code, Conflict, ExceededLimit, FieldError, Unscheduled};
use crate::{Fault, Stop};

/// Why a request got no answer; sent as an [`ApiError`].
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{detail}")]
pub(crate) struct Refusal {
    pub code: Code,
    pub detail: String,
    pub errors: Vec<FieldError>,
    pub conflict: Option<Box<Conflict>>,
    pub limit: Option<Box<ExceededLimit>>,
    pub unplaced: Vec<Unscheduled>,
}

impl Refusal {
    pub(crate) fn new(code: Code, detail: impl Into<String>) -> Self {
        Self {
            code,
            detail: detail.into(),
            errors: Vec::new(),
            conflict: None,
            limit: None,
            unplaced: Vec::new(),
        }
    }

    /// Lists the errors by pointer, with `/jobs/2` before `/jobs/10`.
    pub(crate) fn invalid(mut errors: Vec<FieldError>) -> Self {
        errors.truncate(Fault::MOST_REPORTED);
        errors.sort_by_cached_key(|error| -> Vec<_> {
            let steps = error.pointer.split('/');
            steps
                .map(|step| step.parse::<usize>().map_err(|_| step.to_owned()))
                .collect()
        });
        let first = errors.first().map(FieldError::to_string);
        let first = first.unwrap_or_default();
        let detail = match errors.len() {
            0 | 1 => first,
            Fault::MOST_REPORTED => {
                format!("{first} (and more; `errors` stops at {})", errors.len())
            }
            count => format!("{first} (and {} more in `errors`)", count - 1),
        };
        Self {
            errors,
            ..Self::new(Code::InvalidRequest, detail)
        }
    }

    /// `flag` is the setting that raises the limit, without its dashes.
    pub(crate) fn too_large(counted: &str, allowed: usize, flag: &str) -> Self {
        let setting = format!("SLACKWATT_{}", flag.to_uppercase().replace('-', "_"));
        let detail = format!(
            "The request exceeds the limit of {allowed} {counted}. \
             Raise it with --{flag} or {setting}."
        );
        Self {
            limit: Some(Box::new(ExceededLimit {
                setting,
                allowed,
                needed: None,
            })),
            ..Self::new(Code::TooLarge, detail)
        }
    }

    pub(crate) fn out_of_time() -> Self {
        Self::new(
            Code::TimeLimitExceeded,
            "No answer was ready within the time limit: the request's `time_limit_ms` \
             or the server's --time-limit, whichever is lower.",
        )
    }

    /// Fails once `stop` is raised or past its deadline.
    pub(crate) fn if_stopped(stop: &Stop) -> Result<(), Self> {
        stop.check().map_err(|_| Self::out_of_time())
    }

    pub(crate) fn to_json(&self) -> Vec<u8> {
        super::write::json(&ApiError::from(self.clone()))
    }
}

impl From<Refusal> for ApiError {
    fn from(refusal: Refusal) -> Self {
        Self {
            title: refusal.code.title().to_owned(),
            status: refusal.code.status(),
            code: refusal.code,
            detail: refusal.detail,
            errors: Some(refusal.errors).filter(|errors| !errors.is_empty()),
            conflict: refusal.conflict.map(|conflict| *conflict),
            limit: refusal.limit.map(|limit| *limit),
            unplaced: Some(refusal.unplaced).filter(|jobs| !jobs.is_empty()),
        }
    }
}
