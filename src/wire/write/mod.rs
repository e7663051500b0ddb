//! From results to JSON bytes.
//!
//! A schedule can be hundreds of megabytes, so it is written by hand, in chunks, on several
//! threads. The bytes are those that serde would write for [`schema::Schedule`](super::schema).
//! This takes half the CPU time of `serde_json` with derived, borrowing types, which for 100,000
//! plain jobs or more is 12 to 15% of a whole request, before a second thread halves it again.

mod answer;
mod chunks;
mod output;
mod problem;

use rayon::prelude::*;
use serde::Serialize;

use super::{Refusal, Request};
use crate::{Schedule, Stop};
use answer::Answer;
pub(crate) use problem::problem_json;

/// A whole document, with the newline that ends it on a terminal.
pub(crate) fn json(value: &impl Serialize) -> Vec<u8> {
    let mut output = output::Output::with_capacity(256);
    output.value(value).raw("\n");
    output.into_bytes()
}

/// What a variant of one of the schema's enums is called in JSON.
pub(crate) fn name_of(variant: impl Serialize) -> String {
    match serde_json::to_value(variant) {
        Ok(serde_json::Value::String(name)) => name,
        _ => String::new(),
    }
}

pub(super) fn schedule<T: Send>(
    request: &Request,
    schedule: &Schedule,
    stop: &Stop,
    finish: impl Fn(Vec<u8>) -> Result<T, Refusal> + Sync,
) -> Result<Vec<T>, Refusal> {
    let answer = Answer::new(request, schedule);
    let chunks = chunks::chunks(schedule);
    let write = |sections: &Vec<chunks::Section>| {
        Refusal::if_stopped(stop)?;
        finish(answer.write(sections))
    };
    match &chunks[..] {
        // A small answer must not wake a thread pool.
        [only] => Ok(vec![write(only)?]),
        _ => chunks.par_iter().map(write).collect(),
    }
}
