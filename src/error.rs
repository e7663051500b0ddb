//! Why a problem got no schedule.

use crate::{CostId, Dropped};

/// Why a problem got no schedule.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Values that are out of range, contradict each other, or that `f64` cannot carry through.
    #[error("invalid problem: {}", list(.0))]
    Invalid(Vec<Fault>),
    /// Some jobs cannot meet their deadlines even at top speed.
    #[error(
        "{} job(s) need {} of machine time at top speed, but their windows hold {}",
        .0.jobs.len(), .0.required_time, .0.available_time
    )]
    Infeasible(Conflict),
    /// Solving would pass a limit set in [`Options`](crate::Options).
    #[error("the problem needs more than {allowed} {limit}")]
    #[non_exhaustive]
    TooLarge {
        /// Which limit.
        limit: Limit,
        /// Its value.
        allowed: usize,
    },
    /// The [`Stop`](crate::Stop) signal was raised or its deadline passed.
    #[error("stopped before a schedule was found")]
    Stopped,
    /// The search for a plan without preemption could not place these jobs. A plan may exist.
    #[error("no plan without preemption was found for {} job(s)", .0.len())]
    NoPlanFound(Vec<Dropped>),
    /// The solver's own check of its result failed, which is a bug. Says what was wrong.
    #[error("the solver's result failed its own check: {0}")]
    Unsound(String),
}

fn list(faults: &[Fault]) -> String {
    let lines: Vec<String> = faults.iter().map(Fault::to_string).collect();
    lines.join("; ")
}

/// One bad value.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{subject:?} {field}: {message}")]
#[non_exhaustive]
pub struct Fault {
    /// What holds the value.
    pub subject: Subject,
    /// Its path within the subject, such as `deadline` or `levels/2/speed`; empty for the whole.
    pub field: String,
    /// What is wrong, and where it helps, what to do.
    pub message: String,
}

impl Fault {
    pub(crate) const MOST_REPORTED: usize = 100;

    pub(crate) fn new(
        subject: Subject,
        field: impl Into<String>,
        message: impl Into<String>,
    ) -> Self {
        Self {
            subject,
            field: field.into(),
            message: message.into(),
        }
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        Self::Invalid(vec![fault])
    }
}

/// The part of a problem that a [`Fault`] is in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Subject {
    /// The problem itself or its options.
    Problem,
    /// The job at this position.
    Job(usize),
    /// This cost function.
    Cost(CostId),
    /// The machine group at this position.
    Machines(usize),
}

/// A size that only shows while solving.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Limit {
    /// Arcs of one job–interval network.
    #[error("network arcs")]
    NetworkArcs,
    /// Segments of the schedule.
    #[error("segments")]
    Segments,
    /// Pairs of a job and a step of the energy prices within its window.
    #[error("pairs of a job and a price step in its window")]
    PricePairs,
}

/// One connected group of jobs that need more machine time than their windows hold.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Conflict {
    /// Positions of the jobs, ascending.
    pub jobs: Vec<usize>,
    /// Machine time they need at top speed.
    pub required_time: f64,
    /// Machine time they could get if no other job existed.
    pub available_time: f64,
    /// Their first release.
    pub start: f64,
    /// Their last deadline.
    pub end: f64,
    /// The least factor on all top speeds that makes the whole problem feasible;
    /// `None` where no speed helps, because a job has no machine in its window.
    pub speedup_needed: Option<f64>,
}
