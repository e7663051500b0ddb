//! How many steps each stage may take, and when the time limit ends them.
//!
//! A step is a unit of work that the stages count for themselves, a few nanoseconds' worth. Only
//! the time limit reads the clock, so without it a problem always gets the same answer.

use std::time::{Duration, Instant};

use crate::{Error, Options, Problem, Stop};

/// Steps that take a few milliseconds, and about a second.
const FEWEST: f64 = 1e6;
const QUICK: f64 = 1.8e8;

/// A narrower gap gets a share of the steps in proportion, down to the least.
const WIDE_GAP: f64 = 0.025;
const LEAST_SHARE: f64 = 0.35;

pub struct Budget {
    /// What a problem of this size gets at an effort of 1.
    steps: f64,
    effort: f64,
    /// Also ends early enough before the time limit for the answer to be made.
    pub stop: Stop,
    /// Ends only when it is raised: a plan that was found in time is handed over.
    pub finishing: Stop,
    pub has_stopped_early: bool,
}

impl Budget {
    pub fn new(problem: &Problem, options: &Options) -> Self {
        let mut stop = options.stop.clone();
        if let Some(deadline) = stop.deadline() {
            let left = deadline.saturating_duration_since(Instant::now());
            stop = stop.with_deadline(deadline - finishing_time(problem, options).min(left / 2));
        }
        Self {
            steps: steps(problem.jobs.len()),
            effort: options.effort,
            stop,
            finishing: options.stop.without_deadline(),
            has_stopped_early: false,
        }
    }

    /// For the search for a cheaper plan. Where little is left to gain, a large problem gets less.
    pub fn steps_at_gap(&self, gap: f64) -> u64 {
        let share = (gap / WIDE_GAP).clamp(LEAST_SHARE, 1.0);
        self.scaled((share * self.steps).max(self.steps.min(QUICK)))
    }

    /// For finding any plan, which a low effort does not cut short.
    pub fn steps_for_a_plan(&self) -> u64 {
        let least = (64.0 * (self.steps - FEWEST)).clamp(FEWEST, QUICK);
        self.scaled(self.steps.max(least)).max(least as u64)
    }

    pub fn steps_for_seams(&self) -> u64 {
        self.scaled((self.steps / 8.0).max(QUICK / 100.0))
    }

    fn scaled(&self, steps: f64) -> u64 {
        (self.effort * steps) as u64
    }

    /// For a stage that must leave the rest of the time to those after it.
    pub fn share_of_the_time(&self, share: f64) -> Stop {
        self.stop.share_of_the_time(share)
    }

    pub fn is_out_of_time(&mut self) -> Result<bool, Error> {
        self.spare(self.stop.check())
            .map(|in_time| in_time.is_none())
    }

    /// The result of a stage that the plan can do without; `None` if the time limit ended it.
    pub fn spare<T>(&mut self, result: Result<T, Error>) -> Result<Option<T>, Error> {
        match result {
            Err(Error::Stopped) => {
                self.has_stopped_early = true;
                self.finishing.check().map(|()| None)
            }
            result => result.map(Some),
        }
    }
}

/// A few jobs have few plans, and of very many each gets less.
fn steps(jobs: usize) -> f64 {
    let jobs = jobs as f64;
    let (few, some, many) = (FEWEST + 1e4 * jobs * jobs, 6e5 * jobs, 1.2e7 * jobs.sqrt());
    few.min(some).min(many)
}

/// A generous guess at the time to check, seat and write a plan.
fn finishing_time(problem: &Problem, options: &Options) -> Duration {
    let widths = problem.jobs.iter().map(|job| job.max_parallelism as f64);
    let segments = if options.segments { widths.sum() } else { 0.0 };
    let seconds = 5e-3 + 4e-6 * problem.jobs.len() as f64 + 2e-7 * segments;
    Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)
}
