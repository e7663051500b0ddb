//! How many steps each stage may take, and when the time limit ends them.
//!
//! A step is a unit of work that the stages count for themselves, a few nanoseconds' worth. Only
//! the time limit reads the clock, so without it a problem always gets the same answer.

use std::time::{Duration, Instant};

use crate::{Error, Options, Problem, Stop};

pub struct Budget {
    /// The steps of the search for a cheaper plan; other stages have a share of as many.
    pub steps: u64,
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
            steps: (options.effort * steps(problem.jobs.len())) as u64,
            stop,
            finishing: options.stop.without_deadline(),
            has_stopped_early: false,
        }
    }

    /// For a stage that must leave most of the time to those after it.
    pub fn third_of_the_time(&self) -> Stop {
        let (stop, now) = (self.stop.clone(), Instant::now());
        match stop.deadline() {
            Some(deadline) => stop.with_deadline(now + deadline.saturating_duration_since(now) / 3),
            None => stop,
        }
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
    let (few, some, many) = (1e4 * jobs * jobs, 6e5 * jobs, 1e7 * jobs.sqrt());
    1.0 * few.min(some).min(many)
}

/// A generous guess at the time to check, seat and write a plan.
fn finishing_time(problem: &Problem, options: &Options) -> Duration {
    let widths = problem.jobs.iter().map(|job| job.max_parallelism as f64);
    let segments = if options.segments { widths.sum() } else { 0.0 };
    let seconds = 5e-3 + 4e-6 * problem.jobs.len() as f64 + 2e-7 * segments;
    Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)
}
