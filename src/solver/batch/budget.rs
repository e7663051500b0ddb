//! How many steps each stage may take, and when the time limit ends them.
//!
//! A step is a unit of work that the stages count for themselves, a few nanoseconds' worth. Only
//! the time limit reads the clock, so without it a problem always gets the same answer.

use std::time::{Duration, Instant};

use crate::{Error, Options, Problem, Stop};

/// Steps that take a few milliseconds, and about a second.
const FEWEST: f64 = 1e6;
const QUICK: f64 = 1.8e8;

/// The shares of the steps for the annealing, for raising the bound and for moving handovers.
const ANNEALING_SHARE: f64 = 0.3;
const BOUND_SHARE: f64 = 0.1;
const HANDOVER_SHARE: f64 = 0.125;

/// The efforts at which the cycles up to the default end; beyond it the effort doubles. Much of a
/// cycle's work is lost when the next heats the plan again, so these few lie far apart.
const FIRST_EFFORTS: [f64; 4] = [1.0 / 64.0, 1.0 / 16.0, 1.0 / 4.0, 1.0];

/// With fewer steps of annealing for each gang, a cycle would be spent on setting itself up.
const FEWEST_FOR_A_GANG: f64 = 600.0;

/// A narrower gap gets a share of the steps in proportion, down to the least.
const WIDE_GAP: f64 = 0.025;
const LEAST_SHARE: f64 = 0.35;

/// What each hinted job of a live queue adds: earlier plans have done most of its search.
const STEPS_FOR_A_HINTED_JOB: f64 = 5e3;

/// The search for a less late plan has this share of the steps besides, and enough for a few jobs.
const LATENESS_SHARE: f64 = 0.25;
const FEWEST_FOR_LATENESS: f64 = 2e5;

pub struct Budget {
    /// What a problem of this size gets at an effort of 1.
    steps: f64,
    effort: f64,
    /// Whether the problem has a `now`, and so will be planned again soon.
    is_live: bool,
    /// Also ends early enough before the time limit for the answer to be made.
    pub stop: Stop,
    /// Ends only when it is raised: a plan that was found in time is handed over.
    pub finishing: Stop,
    pub has_stopped_early: bool,
}

/// One run of a search. It takes the effort that has been spent from `from` to `to`.
#[derive(Clone, Copy)]
pub struct Cycle {
    from: f64,
    to: f64,
}

impl Cycle {
    /// The steps of this cycle, for a stage that has `steps` at an effort of 1.
    pub fn own(self, steps: f64) -> u64 {
        ((self.to - self.from) * steps) as u64
    }

    /// The steps of this cycle and all before it.
    pub fn in_all(self, steps: f64) -> u64 {
        (self.to * steps) as u64
    }
}

impl Budget {
    pub fn new(problem: &Problem, options: &Options) -> Self {
        let mut stop = options.stop.clone();
        if let Some(deadline) = stop.deadline() {
            let left = deadline.saturating_duration_since(Instant::now());
            stop = stop.with_deadline(deadline - finishing_time(problem, options).min(left / 2));
        }
        Self {
            steps: steps_for(problem),
            is_live: problem.now.is_some(),
            effort: options.effort,
            stop,
            finishing: options.stop.without_deadline(),
            has_stopped_early: false,
        }
    }

    /// The cycles of the search for a cheaper plan. The effort decides only how many there are.
    pub fn cycles(&self, gangs: usize) -> Vec<Cycle> {
        self.cycles_from(FEWEST_FOR_A_GANG * gangs as f64 / self.steps_for_annealing(0.0))
    }

    /// The first cycle ends at an effort of at least `least`, or at 1. The last ends at the effort
    /// that is nearest to the one asked for, by ratio.
    fn cycles_from(&self, least: f64) -> Vec<Cycle> {
        let first = FIRST_EFFORTS.into_iter().filter(|&to| to >= least.min(1.0));
        let later = std::iter::successors(Some(2.0), |to| Some(2.0 * to));
        let (mut cycles, mut from) = (Vec::new(), 0.0);
        for to in first.chain(later) {
            if self.effort <= f64::sqrt(from) * f64::sqrt(to) {
                break;
            }
            cycles.push(Cycle { from, to });
            from = to;
        }
        cycles
    }

    /// At an effort of 1, as are the next two. A tiny problem gets enough to find its optimum.
    pub fn steps_for_annealing(&self, gap: f64) -> f64 {
        (ANNEALING_SHARE * self.steps_at_gap(gap)).max(self.steps.min(FEWEST))
    }

    pub fn steps_for_the_bound(&self, gap: f64) -> f64 {
        BOUND_SHARE * self.steps_at_gap(gap)
    }

    pub fn steps_for_handovers(&self) -> f64 {
        (HANDOVER_SHARE * self.steps).max(QUICK / 100.0)
    }

    /// Where little is left to gain, a large problem gets less.
    fn steps_at_gap(&self, gap: f64) -> f64 {
        let share = (gap / WIDE_GAP).clamp(LEAST_SHARE, 1.0);
        (share * self.steps).max(self.steps.min(QUICK))
    }

    /// The steps of each try at finding any plan. A low effort does not cut the first short.
    pub fn tries_for_a_plan(&self) -> Vec<u64> {
        let least = self.least_for_a_plan();
        let steps = self.steps.max(least);
        let cycles = self.cycles_from(least / steps);
        cycles.into_iter().map(|cycle| cycle.own(steps)).collect()
    }

    fn least_for_a_plan(&self) -> f64 {
        (64.0 * (self.steps - FEWEST)).clamp(FEWEST, QUICK)
    }

    /// For finding machines for the hints. All that follows rests on them, so they know no effort.
    pub fn steps_for_hints(&self) -> u64 {
        match self.is_live {
            true => self.steps.max(FEWEST) as u64,
            false => self.steps.max(self.least_for_a_plan()) as u64,
        }
    }

    /// For making the plan less late. Only an effort above 1 changes them.
    pub fn steps_for_lateness(&self) -> u64 {
        (self.effort.max(1.0) * (LATENESS_SHARE * self.steps).max(FEWEST_FOR_LATENESS)) as u64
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

/// About the steps that planning a problem takes, at a few nanoseconds each; 0 with preemption.
/// It can take more if a first plan is hard to find.
#[cfg(feature = "server")]
pub fn search_steps(problem: &Problem, options: &Options) -> u64 {
    /// For the passes that every job goes through, whatever the budget.
    const STEPS_FOR_ANY_JOB: f64 = 2e4;
    if options.preemption {
        return 0;
    }
    let searching = options.effort * steps_for(problem) * (1.0 + LATENESS_SHARE);
    (searching + STEPS_FOR_ANY_JOB * problem.jobs.len() as f64) as u64
}

/// With `now`, hints are the last plan, so the steps follow the waiting jobs that have none.
fn steps_for(problem: &Problem) -> f64 {
    if problem.now.is_none() {
        return steps(problem.jobs.len());
    }
    let waiting = problem
        .jobs
        .len()
        .saturating_sub(problem.running.len())
        .max(1);
    let is_waiting = |job: &&usize| !problem.running.contains_key(job);
    let hinted = problem.hints.keys().filter(is_waiting).count();
    let new_share = waiting.saturating_sub(hinted) as f64 / waiting as f64;
    new_share * steps(waiting) + STEPS_FOR_A_HINTED_JOB * hinted as f64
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
