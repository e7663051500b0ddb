//! Settles the window of each job, so that the rest of the planner has deadlines that it must keep.

use std::borrow::Cow;

use super::budget::Budget;
use super::late::{self, LineUp};
use super::model::gang::holds;
use super::model::pools::Partition;
use super::model::{Plan, links};
use crate::{Dropped, Error, OnInfeasible, Options, Problem, Stop};

pub struct Windows<'a> {
    /// The problem with each job that has to be late due when it can end.
    pub due: Cow<'a, Problem>,
    /// `due` with the windows that `after` leaves at top speed; `None` if they are the same.
    narrowed: Option<Problem>,
    pub partition: Partition,
    /// The jobs that are already known not to run, in the order of their positions.
    pub dropped: Vec<Dropped>,
    /// Where jobs may be late: a plan that keeps these deadlines, and the hints that fit. Both
    /// are by position in the problem. Otherwise they are empty.
    pub plan: Plan,
    pub hinted: Plan,
}

impl<'a> Windows<'a> {
    pub fn new(given: &'a Problem, options: &Options, budget: &mut Budget) -> Result<Self, Error> {
        let mut windows = match options.on_infeasible {
            OnInfeasible::Late => Self::of_line_up(late::line_up(given, options, budget)?),
            OnInfeasible::Reject | OnInfeasible::Drop => Self::as_given(given, options),
        };
        windows.narrow(options);
        Ok(windows)
    }

    fn of_line_up(line_up: LineUp) -> Self {
        Self {
            due: Cow::Owned(line_up.due),
            narrowed: None,
            partition: line_up.partition,
            dropped: line_up.dropped,
            plan: line_up.plan,
            hinted: line_up.hinted,
        }
    }

    /// Only a running job can be late here.
    fn as_given(given: &'a Problem, options: &Options) -> Self {
        let mut due = Cow::Borrowed(given);
        if given.takes_running_as_fact(options) {
            for &position in given.running.keys() {
                let (job, duration) = (&given.jobs[position], given.least_duration(position));
                if !(job.has_window() && holds(job.release, job.deadline, duration)) {
                    due.to_mut().jobs[position].deadline = job.release + duration;
                }
            }
        }
        Self {
            partition: Partition::of(&due),
            dropped: due.empty_windows().collect(),
            due,
            narrowed: None,
            plan: Vec::new(),
            hinted: Vec::new(),
        }
    }

    /// Narrower windows give a better bound, and show which jobs their chains leave no time.
    fn narrow(&mut self, options: &Options) {
        if !self.due.after.is_empty() {
            let mut narrowed = self.due.clone().into_owned();
            links::delay_releases(&mut narrowed, &self.plan, &mut self.dropped);
            // No job should be hurried, or even dropped, for a follower that is then dropped itself.
            let may_drop_more = match options.on_infeasible {
                OnInfeasible::Reject => !self.dropped.is_empty(),
                OnInfeasible::Drop => true,
                OnInfeasible::Late => false,
            };
            if !may_drop_more {
                links::advance_deadlines(&mut narrowed, &self.plan);
            }
            links::drop_followers(&narrowed, &mut self.dropped);
            self.narrowed = Some(narrowed);
        }
        self.dropped.sort_by_key(|dropped| dropped.job);
    }

    /// The problem that the search and the proof work on.
    pub fn narrowed(&self) -> &Problem {
        self.narrowed.as_ref().unwrap_or(&self.due)
    }

    /// When to give up. Once there is a plan, the time limit no longer withholds it.
    pub fn stop(&self, options: &Options) -> Stop {
        if self.plan.is_empty() {
            options.stop.clone()
        } else {
            options.stop.without_deadline()
        }
    }
}

/// `dropped` must be sorted by job.
pub fn is_among(dropped: &[Dropped], position: u32) -> bool {
    let found = dropped.binary_search_by_key(&(position as usize), |dropped| dropped.job);
    found.is_ok()
}
