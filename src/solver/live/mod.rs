//! Restates a cluster that is running as a problem that the planners take.
//!
//! The plan begins at `now`. Without preemption the running jobs are facts: each gets its [`runs`],
//! and the outages and caps [`give_way`] to those. Deadlines stay as they were given, since the
//! planners decide which jobs end late.

mod give_way;
mod runs;

use std::borrow::Cow;

use crate::support::Meter;
use crate::{Error, Options, Problem, Stop};

/// Jobs and machines keep their numbers. Fails if the running jobs contradict each other.
pub fn restate<'a>(
    problem: &'a Problem,
    options: &Options,
    stop: &Stop,
) -> Result<Cow<'a, Problem>, Error> {
    let mut left = problem.left_at_now();
    if options.preemption || problem.running.is_empty() {
        return Ok(left);
    }
    let runs = runs::at_top_speed(&left);
    runs::check_machines(&left, &runs)?;
    if problem.takes_running_as_fact(options) {
        let left = left.to_mut();
        runs::avoid_outages(left, &runs, &mut Meter::new(stop))?;
        give_way::outages(left, &runs);
        give_way::caps(left, &runs);
    }
    Ok(left)
}

/// The plain problem that `schedule` solves: [restated](restate), with each late job due at its
/// finish. It is what a plan is drawn and compared in.
#[cfg(feature = "server")]
pub fn as_planned<'a>(
    problem: &'a Problem,
    options: &Options,
    schedule: &crate::Schedule,
) -> Cow<'a, Problem> {
    // A schedule that is read back may come with running jobs that no plan could hold.
    let left = restate(problem, options, &Stop::new()).unwrap_or_else(|_| problem.left_at_now());
    match left.due_at(&schedule.jobs) {
        Cow::Owned(due) => Cow::Owned(due),
        Cow::Borrowed(_) => left,
    }
}
