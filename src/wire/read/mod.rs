//! From JSON bytes to the library's types, in one pass and with no tree in between.
//!
//! A value of the wrong type is noted and replaced by a placeholder, so that one answer can list
//! every fault. Only broken syntax, a size limit or the time limit ends the reading early.
//!
//! A new field is declared in [`schema`](super::schema), and listed and read where its object is
//! read here. A test fails if either is left out.

mod answer;
mod assemble;
mod cost;
mod draft;
mod drawing;
mod encoding;
mod errors;
mod fragment;
mod jobs;
mod machines;
mod mentions;
mod object;
mod overview;
mod problem;
mod reader;
mod segments;
mod sleep;
mod steps;
mod syntax;
#[cfg(test)]
mod tests;
mod time;
mod unique;
mod values;

use std::time::Instant;

use super::pointers::At;
use super::{Limits, Refusal, Request, Verification};
use crate::Stop;
pub(crate) use cost::LabelledCost;
pub(crate) use draft::{Draft, JobCost};
pub(crate) use drawing::read_drawing;
pub(crate) use encoding::{to_utf8, utf16_of};
pub(crate) use fragment::{Fragment, read_choice, read_cost, read_cost_profiles};
use object::Fields;
pub(crate) use problem::peek_time_limit;
use reader::Reader;
use segments::NamedSchedule;
pub(super) use syntax::malformed;
pub(crate) use values::did_you_mean;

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
    let fields = Fields {
        required: &["problem", "machines"],
        optional: &[],
    };
    reader.document(|reader| {
        reader.object(&At::Root, fields, |reader, name, at| {
            match name {
                "problem" => draft = reader.problem(at)?,
                "machines" => schedule = reader.named_schedule(at)?,
                _ => reader.skip()?,
            }
            Ok(())
        })
    })?;
    schedule.resolve(draft.assemble(At::Key(&At::Root, "problem"), reader)?)
}
