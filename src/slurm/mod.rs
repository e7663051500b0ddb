//! A client that plans a live Slurm queue and carries the plan out.
//!
//! A pass goes one way: [`read`] takes a picture of the cluster, [`plan`] gives each marked job a
//! setting, [`change`] turns that into calls of `scontrol`, and [`apply`] makes them. All that one
//! pass leaves for the next is a [`record`] in each job, so the process may end at any time.

mod apply;
mod change;
mod pass;
mod plan;
mod read;
mod record;
mod report;
mod solver;
#[cfg(test)]
mod tests;
mod tools;

pub(crate) use apply::apply;
pub(crate) use pass::{Pass, Scope};
pub(crate) use plan::{LEAST_MARGIN, Planning, Why};
pub(crate) use report::{Outcome, Report, Row, Saving};
pub(crate) use solver::{Server, Solver};
pub(crate) use tools::Installed;

/// Unix seconds, or a number of seconds.
pub(crate) type Time = i64;

const MINUTE: Time = 60;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Error {
    /// A flag, or a file that one names.
    #[error("{0}")]
    BadInput(String),
    /// Slurm or the server.
    #[error("{0}")]
    Failed(String),
    /// One of Slurm's programs, which hung.
    #[error("{0}")]
    Hung(String),
}
