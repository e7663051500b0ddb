//! Plans for machines that may sleep.
//!
//! The planners know nothing of rests. They are given the problem in which a free machine draws
//! only the sleep's power, whose bound holds here too. Seating then finds the plan's rests, each
//! is slept through where that is cheaper ([`rests`]) and the [`caps`] allow it, and [`answer`]
//! works out the true figures.
//!
//! That plan races to sleep, which is wrong where waking is dear, and it leaves no room under a cap
//! for machines that stay awake. Both are cured by planning again with a higher idle power.

mod answer;
mod caps;
#[cfg(feature = "server")]
mod load;
mod ranking;
mod rests;
mod waking;

use super::tolerance::PROMISED;
use crate::{Error, OnInfeasible, Options, Problem, Schedule, Sleep};
use answer::{Outcome, Proof};
#[cfg(feature = "server")]
pub(crate) use load::{rests_of_load, saved};

/// The share of the effort, and of the time that is left, for each plan after the first.
const RIVAL_EFFORT: f64 = 0.25;
const RIVAL_TIME: f64 = 0.5;

/// The plans that are tried when the first passes a cap. They find the least idle power that keeps
/// the caps to within a sixteenth of its range.
const TRIES_UNDER_CAPS: usize = 5;

/// A `min_gain` that no move can reach.
const PROHIBITIVE_GAIN: f64 = 1e30;

/// The problem must be valid.
pub fn solve(problem: &Problem, sleep: &Sleep, options: &Options) -> Result<Schedule, Error> {
    let relaxed = waking::at_sleep_power(problem, sleep);
    let first = if problem.power_caps.is_empty() {
        super::plan(&relaxed, options)?
    } else {
        // This plan may be of no use, so it must leave time for others.
        let stop = options.stop.share_of_the_time(RIVAL_TIME);
        super::plan(&relaxed, &options.clone().with_stop(stop))?
    };
    let (first_gap, proof) = (first.gap, Proof::of(&first));
    let mut search = Search {
        problem,
        sleep,
        options,
        has_stopped_early: first.summary.stopped_early,
        outcome: answer::with_sleeps(problem, sleep, first, &proof, options)?,
        proof,
    };
    match &search.outcome {
        // No rest draws more than the planner took it to.
        Outcome::Valid(schedule) if schedule.gap <= first_gap + PROMISED => {}
        Outcome::Valid(_) => {
            search.try_idle_power(problem.idle_power)?;
            search.try_without_hints(relaxed)?;
            search.try_hints()?;
        }
        Outcome::OverCap(_) => {
            search.make_room_under_caps()?;
            search.try_hints()?;
        }
    }
    search.finish()
}

/// The best plan so far, and what it takes to try another.
struct Search<'a> {
    problem: &'a Problem,
    sleep: &'a Sleep,
    options: &'a Options,
    proof: Proof,
    outcome: Outcome,
    has_stopped_early: bool,
}

/// What came of planning with some idle power.
enum Trial {
    KeptCaps,
    OverCap,
    NoPlan,
}

impl Search<'_> {
    /// A higher idle power leaves more room under the caps for free machines, and less for jobs.
    /// This bisects for the least that is enough.
    fn make_room_under_caps(&mut self) -> Result<(), Error> {
        let (mut low, mut high) = (self.sleep.power, self.problem.idle_power);
        match self.try_idle_power(high)? {
            // Machines that begin asleep have to come up, which may draw more than idling.
            Trial::OverCap => {
                (low, high) = (high, self.sleep.highest_power(high));
                self.try_idle_power(high)?;
            }
            Trial::KeptCaps | Trial::NoPlan => {}
        }
        for _ in 1..TRIES_UNDER_CAPS {
            let middle = low.midpoint(high);
            match self.try_idle_power(middle)? {
                Trial::OverCap => low = middle,
                Trial::KeptCaps | Trial::NoPlan => high = middle,
            }
        }
        Ok(())
    }

    /// An answer is no worse than valid hints, and that must hold of the true bill.
    fn try_hints(&mut self) -> Result<(), Error> {
        let Problem { hints, running, .. } = self.problem;
        let has_place = |job| hints.contains_key(&job) || running.contains_key(&job);
        if !self.options.preemption && (0..self.problem.jobs.len()).all(has_place) {
            let options = self.rival_options().with_min_gain(PROHIBITIVE_GAIN);
            let restated = waking::at_idle_power(self.problem, self.sleep, self.sleep.power);
            self.try_plan(&restated, options)?;
        }
        Ok(())
    }

    /// At one price any start is as good as another to the planner, so jobs stay at their hints.
    /// Without hints they start as early as they can, which closes many rests. That is not tried
    /// where a hint is a promise, or names machines.
    fn try_without_hints(&mut self, mut relaxed: Problem) -> Result<(), Error> {
        let may_ignore_hints = !self.options.preemption
            && self.options.on_infeasible != OnInfeasible::Late
            && relaxed.now.is_none()
            && relaxed.hint_machines.is_empty();
        if may_ignore_hints && relaxed.energy_prices.is_none() && !relaxed.hints.is_empty() {
            relaxed.hints.clear();
            self.try_plan(&relaxed, self.rival_options())?;
        }
        Ok(())
    }

    /// Plans as if every free machine drew `idle_power`.
    fn try_idle_power(&mut self, idle_power: f64) -> Result<Trial, Error> {
        let restated = waking::at_idle_power(self.problem, self.sleep, idle_power);
        self.try_plan(&restated, self.rival_options())
    }

    fn rival_options(&self) -> Options {
        let stop = self.options.stop.share_of_the_time(RIVAL_TIME);
        let effort = RIVAL_EFFORT * self.options.effort;
        self.options.clone().with_stop(stop).with_effort(effort)
    }

    /// Plans a `restated` problem, and keeps the plan if it is the best yet.
    fn try_plan(&mut self, restated: &Problem, options: Options) -> Result<Trial, Error> {
        let (problem, sleep) = (self.problem, self.sleep);
        let outcome = super::plan(restated, &options)
            .and_then(|plan| answer::with_sleeps(problem, sleep, plan, &self.proof, &options));
        match outcome {
            Ok(Outcome::Valid(schedule)) => {
                self.has_stopped_early |= schedule.summary.stopped_early;
                let wins = match &self.outcome {
                    Outcome::Valid(best) => ranking::beats(&schedule, best, problem, self.options),
                    Outcome::OverCap(_) => true,
                };
                if wins {
                    self.outcome = Outcome::Valid(schedule);
                }
                Ok(Trial::KeptCaps)
            }
            Ok(Outcome::OverCap(_)) => Ok(Trial::OverCap),
            Err(Error::Stopped) => {
                self.has_stopped_early = true;
                options.stop.without_deadline().check()?;
                Ok(Trial::NoPlan)
            }
            Err(unsound @ Error::Unsound(_)) => Err(unsound),
            Err(_) => Ok(Trial::NoPlan),
        }
    }

    fn finish(self) -> Result<Schedule, Error> {
        let mut schedule = match self.outcome {
            Outcome::Valid(schedule) => *schedule,
            Outcome::OverCap(_) if self.has_stopped_early => return Err(Error::Stopped),
            Outcome::OverCap(overdraft) => return Err(overdraft.refusal(self.problem)),
        };
        schedule.summary.stopped_early = self.has_stopped_early;
        answer::list_sleeps(&mut schedule, self.options)?;
        Ok(schedule)
    }
}
