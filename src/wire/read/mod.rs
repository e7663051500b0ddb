//! From JSON bytes to the library's types, in one pass and with no tree in between.
//!
//! A value of the wrong type is noted and replaced by a placeholder, so that one answer can list
//! every fault. Only broken syntax, a size limit or the time limit ends the reading early.

mod assemble;
mod cost;
mod encoding;
mod jobs;
mod machines;
mod problem;
mod reader;
mod segments;
mod shape;
mod split;
mod syntax;
#[cfg(test)]
mod tests;
mod values;

use std::time::Instant;

use super::pointers::At;
use super::{Limits, Refusal, Request, Verification};
use crate::Stop;
pub(crate) use encoding::{to_utf8, utf16_of};
use problem::Draft;
pub(crate) use problem::peek_time_limit;
use reader::Reader;
use segments::NamedSchedule;
use shape::Shape;
pub(super) use syntax::malformed;

const VERIFICATION: Shape = Shape {
    required: &["problem", "machines"],
    optional: &[],
};

/// Reads the body of `/v1/solve`. Its `time_limit_ms` counts from `started`.
pub(crate) fn read_problem(
    json: &[u8],
    limits: &Limits,
    stop: &Stop,
    started: Instant,
) -> Result<Request, Refusal> {
    let json = to_utf8(json)?;
    let mut reader = Reader::new(&json, limits, stop.clone(), started);
    let draft = reader.document(|reader| reader.problem(&At::Root))?;
    draft.assemble(At::Root, reader)
}

/// Reads the body of `/v1/verify`, as [`read_problem`] does.
pub(crate) fn read_verification(
    json: &[u8],
    limits: &Limits,
    stop: &Stop,
    started: Instant,
) -> Result<Verification, Refusal> {
    let json = to_utf8(json)?;
    let mut reader = Reader::new(&json, limits, stop.clone(), started);
    let (mut draft, mut schedule) = (Draft::default(), NamedSchedule::default());
    reader.document(|reader| {
        reader.object(&At::Root, &VERIFICATION, |reader, field, at| {
            match field {
                "problem" => draft = reader.problem(at)?,
                "machines" => schedule = reader.named_schedule(at)?,
                _ => unreachable!("not in the shape"),
            }
            Ok(())
        })
    })?;
    schedule.resolve(draft.assemble(At::Key(&At::Root, "problem"), reader)?)
}
