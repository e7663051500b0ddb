//! The documents of the API as plain types: the source of the OpenAPI schemas.
//!
//! Their comments are what users read in the spec. Objects are flat and named, and optional fields
//! are not marked nullable, because that is what client generators turn into pleasant code.
//! A new optional field goes last, since generated Python takes fields by position too.

mod cost;
mod drawing;
mod error;
pub(crate) mod examples;
mod in_units;
mod job;
mod machines;
mod problem;
mod schedule;
mod sleep;
mod steps;
mod summary;
mod verdict;

pub(crate) use cost::*;
pub(crate) use drawing::*;
pub(crate) use error::*;
pub(crate) use in_units::*;
pub(crate) use job::*;
pub(crate) use machines::*;
pub(crate) use problem::*;
pub(crate) use schedule::*;
pub(crate) use sleep::*;
pub(crate) use steps::*;
pub(crate) use summary::*;
pub(crate) use verdict::*;
