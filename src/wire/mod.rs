//! The JSON that the service and the command line speak.
//!
//! [`read`] turns bytes into a [`Request`], a [`Verification`] or a [`Drawing`], [`write`] turns
//! a schedule into bytes, and [`schema`] describes both. Whatever goes wrong becomes a [`Refusal`].

mod labels;
mod limits;
mod machine_ids;
mod names;
mod overload;
mod pointers;
mod read;
mod refusal;
mod rendering;
mod request;
pub(crate) mod schema;
mod verification;
mod weight;
mod write;

use std::io;
use std::time::Instant;

use crate::Stop;
pub(crate) use limits::Limits;
pub(crate) use read::{
    Draft, Fragment, JobCost, LabelledCost, did_you_mean, peek_time_limit, read_choice, read_cost,
    read_cost_profiles, read_drawing, read_problem, read_verification, to_utf8, utf16_of,
};
pub(crate) use refusal::Refusal;
pub(crate) use rendering::{Drawing, read_view};
pub(crate) use request::Request;
pub(crate) use schema::{Code, FieldError};
pub(crate) use verification::Verification;
pub(crate) use write::{json, name_of, problem_json};

/// Answers a JSON problem as `POST /v1/solve` does, under the default limits.
///
/// Writes the schedule or the error document to `answer`, and returns the HTTP status.
///
/// ```
/// let problem = br#"{"machines": 1, "jobs": [{"id": "a", "release": 0, "deadline": 2, "work": 0}]}"#;
/// let mut answer = Vec::new();
/// assert_eq!(slackwatt::solve_json(problem, &mut answer)?, 422);
/// assert!(String::from_utf8_lossy(&answer).contains("/jobs/0/work"));
/// # Ok::<(), std::io::Error>(())
/// ```
///
/// # Errors
///
/// Only those of writing to `answer`.
pub fn solve_json(request: &[u8], answer: &mut impl io::Write) -> io::Result<u16> {
    let solved = read_problem(request, &Limits::default(), &Stop::new(), Instant::now())
        .and_then(|request| request.answer(&request.solve()?));
    let (status, chunks) = match solved {
        Ok(chunks) => (200, chunks),
        Err(refusal) => (refusal.code.status(), vec![refusal.to_json()]),
    };
    for chunk in chunks {
        answer.write_all(&chunk)?;
    }
    Ok(status)
}
