//! A picture of one pool of equal machines, such as a Slurm partition, and of its jobs.
//!
//! Machines are counted, not named. At no time do the running jobs and the outages together take
//! more machines than the pool has.

use super::Time;
use super::decision::{Backstop, Plan};

#[derive(Debug, Clone, Default)]
pub(crate) struct Queue {
    pub now: Time,
    /// All of them, also those that are down. A power cap counts each as drawing idle power.
    pub machines: usize,
    pub outages: Vec<Outage>,
    pub running: Vec<RunningJob>,
    /// In the order in which the scheduler serves them, as far as that is known. Held jobs, which
    /// will not start by themselves, are left out.
    pub waiting: Vec<WaitingJob>,
    /// Whether a deferred job returns to the line with the priority that waiting would have earned.
    pub keeps_age: bool,
    /// The latest [`Search::current`] that the driver has stored with a plan that it changed.
    pub last_search: Option<Search>,
}

/// When the queue was planned as a whole, and a hash of the prices and power that were used.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Search {
    pub time: Time,
    pub inputs: u32,
}

/// Machines that no waiting job can have, because they are down or reserved for others. Outages
/// that overlap add up. Backstops are not among them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Outage {
    pub start: Time,
    /// `None` if nobody knows when the machines return.
    pub end: Option<Time>,
    pub machines: usize,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct RunningJob {
    /// At least 1.
    pub machines: usize,
    pub start: Time,
    /// When its time limit ends, which is after `now`. `None` if it has no limit.
    pub end: Option<Time>,
    /// A position in [`Site::levels`](super::Site::levels).
    pub level: usize,
    /// Whether its owner had opted in.
    pub is_marked: bool,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct WaitingJob {
    /// At least 1, and perhaps more than the pool has.
    pub machines: usize,
    /// The time limit that its owner gave, which counts as its run time at the top level. It is a
    /// whole number of minutes, in seconds. A marked job always has one.
    pub own_limit: Option<Time>,
    /// It cannot start sooner: this is `now`, its owner's begin time, or the end of a running job
    /// that it depends on. A start that the policy has set does not count.
    pub earliest: Time,
    /// When the scheduler expects to start it, if it says.
    pub expected_start: Option<Time>,
    /// The scheduler removes the job once its time limit no longer ends by then. Unmarked jobs
    /// have deadlines too, so a job that they follow must not be delayed past them.
    pub deadline: Option<Time>,
    /// The positions in [`Queue::waiting`] of jobs that must end first. They form no circle. The
    /// tasks of an array that may run only n at a time each follow the task n places before them.
    pub after: Vec<usize>,
    /// `None` for a job that is only load: it is unmarked, or was left to the scheduler for good.
    pub mark: Option<Mark>,
    /// The backstop that it holds. A job keeps it even when it is left to the scheduler.
    pub backstop: Option<Backstop>,
}

/// An owner's consent, and what may be done with it. The job has a delay, a deadline or both.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Mark {
    /// When the job was submitted, or its owner's begin time. No pass changes it.
    pub since: Time,
    /// The job is to end at most this much later than if it had started at `since`, at the top
    /// level.
    pub delay: Option<Time>,
    /// The longest time limit that the job can be given. `None` if it may not be slowed at all.
    pub longest_limit: Option<Time>,
    /// Whether the driver can ask for a backstop for it.
    pub may_have_backstop: bool,
    /// The earlier decision, if it still stands as it was made. Once its start has passed, the job
    /// is in the scheduler's line.
    pub plan: Option<Plan>,
}
