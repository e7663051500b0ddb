//! Decides when the marked jobs of a queue start, and how fast they run.
//!
//! The policy sits beside a scheduler that it does not control. It is given a [`Queue`] and a
//! [`Site`], and returns a [`Decision`] for each marked job. It keeps nothing between passes: the
//! driver shows it the earlier decisions as part of the next queue.
//!
//! A [`pass`] finds the [`terms`] of each job, and [`line`]s the jobs up as the scheduler would.
//! The [`search`] asks the solver for cheaper starts and levels, the more warily the higher the
//! [`pressure`] on the machines is. The scheduler will not follow that plan, since it starts
//! whatever is in line and fits. So the [`guard`] lines the jobs up again, and takes back every
//! choice that would make one of them late.

mod backstops;
mod decide;
mod decision;
mod freshness;
mod guard;
mod line;
mod pass;
mod planner;
mod pressure;
mod prices;
mod queue;
mod request;
mod room;
mod search;
mod site;
mod terms;
#[cfg(test)]
mod tests;

pub(crate) use decide::decide;
pub(crate) use decision::{Backstop, Decision, Plan, Reason, Saving};
pub(crate) use planner::{InProcess, Planner, Run};
pub(crate) use prices::{FORECAST_HISTORY, tariff, within};
pub(crate) use queue::{Mark, Outage, Queue, RunningJob, Search, WaitingJob};
pub(crate) use request::{Movable, Request};
pub(crate) use room::Room;
pub(crate) use site::{Level, PriceStep, Site};

/// Unix seconds, or a number of seconds.
pub(crate) type Time = i64;

pub(crate) const MINUTE: Time = 60;
pub(crate) const HOUR: Time = 60 * MINUTE;
pub(crate) const DAY: Time = 24 * HOUR;
/// No job is deferred or slowed to end later than this from now.
pub(crate) const HORIZON: Time = 28 * DAY;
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
    /// The effort of a search, if not the solver's default.
    pub effort: Option<f64>,
}
