//! Settles the window of each job, so that the rest of the planner has deadlines that it must keep.

use std::borrow::Cow;

use super::budget::Budget;
use super::late;
use super::model::gang::holds;
use super::model::pools::Partition;
use super::model::{Plan, links};
use crate::{Dropped, Error, OnInfeasible, Options, Problem};

pub struct Windows<'a> {
    /// The problem with each job that has to be late due when it can end.
    pub due: Cow<'a, Problem>,
    pub partition: Partition,
    /// The jobs that are already known not to run, by position.
    pub dropped: Vec<Dropped>,
    /// Where jobs may be late: a plan that keeps these deadlines, and the hints that fit. Both
    /// are by position in the problem. Otherwise they are empty.
    pub plan: Plan,
    pub hinted: Plan,
}

impl<'a> Windows<'a> {
    pub fn new(given: &'a Problem, options: &Options, budget: &mut Budget) -> Result<Self, Error> {
        if options.on_infeasible == OnInfeasible::Late {
            return late::line_up(given, budget);
        }
        let mut due = Cow::Borrowed(given);
        if given.takes_running_as_fact(options) {
            for &position in given.running.keys() {
                let (job, duration) = (&given.jobs[position], given.least_duration(position));
                if !(job.has_window() && holds(job.release, job.deadline, duration)) {
                    due.to_mut().jobs[position].deadline = job.release + duration;
                }
            }
        }
        Ok(Self {
            partition: Partition::of(&due),
            dropped: due.empty_windows().collect(),
            due,
            plan: Vec::new(),
            hinted: Vec::new(),
        })
    }
}

/// The problem with the windows that `after` leaves at top speed, which gives a better bound.
/// Adds the jobs that cannot run to `dropped`, and sorts that.
pub fn narrowed<'a>(
    due: &'a Problem,
    plan: &Plan,
    dropped: &mut Vec<Dropped>,
    options: &Options,
) -> Cow<'a, Problem> {
    let mut narrowed = Cow::Borrowed(due);
    links::delay_releases(&mut narrowed, plan, dropped);
    // A job must not be hurried, or even dropped, for a follower that is then dropped itself.
    let are_all_kept = options.on_infeasible == OnInfeasible::Reject && dropped.is_empty();
    if are_all_kept || options.on_infeasible == OnInfeasible::Late {
        links::advance_deadlines(&mut narrowed, plan);
    }
    links::drop_followers(due, dropped);
    dropped.sort_by_key(|dropped| dropped.job);
    narrowed
}
