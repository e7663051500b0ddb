//! Decides when the marked jobs of a queue start, and how fast they run.
//!
//! The policy sits beside a scheduler that it does not control. It is given a [`Queue`] and a
//! [`Site`], and returns a [`Decision`] for each marked job. It keeps nothing between passes: the
//! driver shows it the earlier decisions as part of the next queue.

mod decision;
mod planner;
mod queue;
mod site;

pub(crate) use decision::{Backstop, Decision, Plan, Reason, Saving};
pub(crate) use planner::{Planner, Run};
pub(crate) use queue::{Mark, Outage, Queue, RunningJob, WaitingJob};
pub(crate) use site::{Level, PriceStep, Site};

/// Unix seconds, or a number of seconds.
pub(crate) type Time = i64;

pub(crate) const MINUTE: Time = 60;
/// The least time that is kept free before a deadline. A scheduler starts a job up to a minute
/// late, and it takes one more pass to speed that job up.
pub(crate) const LEAST_MARGIN: Time = 2 * MINUTE;

/// The operator's choices.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Settings {
    /// The time to keep free before a deadline. By default it is a tenth of the time from
    /// [`Mark::since`] to the deadline, and it is never less than [`LEAST_MARGIN`].
    pub margin: Option<Time>,
    /// Whether a job with only a delay needs a backstop too, as one with a deadline always does.
    pub backstops_for_delays: bool,
    /// The effort of a search. By default a long queue gets less than a short one.
    pub effort: Option<f64>,
}
