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
const ANNEALING_SHARE: f64 = 0.26;
const BOUND_SHARE: f64 = 0.07;
const HANDOVER_SHARE: f64 = 0.125;

/// The efforts at which a first cycle may end.
const FIRST_EFFORTS: [f64; 3] = [1.0 / 64.0, 1.0 / 16.0, 1.0 / 4.0];

/// With fewer steps of annealing for each gang, a cycle would be spent on setting itself up.
const FEWEST_FOR_A_GANG: f64 = 1000.0;

/// At this gap a search gets all its steps. At another it gets a share in proportion, within these
/// limits: steps are worth more where more is left to gain.
const USUAL_GAP: f64 = 0.025;
const LEAST_SHARE: f64 = 0.25;
const MOST_SHARE: f64 = 1.25;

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

    /// The cycles of the search for a cheaper plan, of which a low effort may leave none.
    pub fn cycles(&self, gangs: usize, gap: f64) -> Vec<Cycle> {
        cycles(self.first_effort(gangs, gap), self.effort)
    }

    /// The effort at which the first of those cycles would end.
    pub fn first_effort(&self, gangs: usize, gap: f64) -> f64 {
        lowest_effort(FEWEST_FOR_A_GANG * gangs as f64 / self.steps_for_annealing(gap))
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
        let share = (gap / USUAL_GAP).clamp(LEAST_SHARE, MOST_SHARE);
        (share * self.steps).max(self.steps.min(QUICK))
    }

    /// The steps of each try at finding any plan. A low effort does not cut the first short.
    pub fn tries_for_a_plan(&self) -> Vec<u64> {
        let least = self.least_for_a_plan();
        let steps = self.steps.max(least);
        let first = lowest_effort(least / steps);
        let cycles = cycles(first, self.effort.max(first));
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

/// The effort decides only how many cycles there are: it is rounded to the nearest at which one
/// ends, by ratio. The first ends at the effort `first`.
fn cycles(first: f64, effort: f64) -> Vec<Cycle> {
    let mut cycles = Vec::new();
    let mut next = Cycle {
        from: 0.0,
        to: first,
    };
    // The first cycle is due at half its effort, like those after it that grow by 4.
    let mut due_at = first / 2.0;
    while effort > due_at {
        cycles.push(next);
        // Much of a cycle's work is lost when the next heats the plan again, so few lead up to
        // the default effort. Beyond it, doubling the effort always adds one.
        let growth = if next.to < 1.0 { 4.0 } else { 2.0 };
        due_at = next.to * f64::sqrt(growth);
        next = Cycle {
            from: next.to,
            to: next.to * growth,
        };
    }
    cycles
}

/// The lowest of the [`FIRST_EFFORTS`] that is at least `least`, or else 1.
fn lowest_effort(least: f64) -> f64 {
    FIRST_EFFORTS
        .into_iter()
        .find(|&effort| effort >= least)
        .unwrap_or(1.0)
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
