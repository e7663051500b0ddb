//! The levels that a job may be held to.

use crate::problem::Level;
use crate::solver::restate::curve::{Curve, tie_between};
use crate::solver::restate::instance::Instance;
use crate::solver::tolerance::NEGLIGIBLE;

/// What a job has for now.
#[derive(Clone, Copy)]
pub struct Choice {
    /// Index into its table's levels; `None` if it is not held to one.
    level: Option<usize>,
    pub time: f64,
}

impl Choice {
    /// Exact fits stay fits although each time is rounded.
    pub fn new(level: Option<usize>, time: f64) -> Self {
        let time = time * (1.0 - NEGLIGIBLE);
        Self { level, time }
    }
}

/// A job's levels that beat every faster one. Levels off the convex hull count here, since a job
/// may no longer mix its way around them.
pub struct Ladder<'a> {
    /// Slowest first, those that are beaten included; none on a continuous curve.
    levels: &'a [Level],
    work: f64,
    idle_power: f64,
}

impl<'a> Ladder<'a> {
    pub fn of(instance: &'a Instance, job: usize) -> Self {
        let job = &instance.jobs[job];
        Self {
            levels: instance.curve(job).levels(),
            work: job.work,
            idle_power: instance.idle_power,
        }
    }

    /// The cheapest choice that takes at most `time`, or else the fastest.
    pub fn within(&self, time: f64) -> Choice {
        let Some(top) = self.levels.len().checked_sub(1) else {
            return Choice::new(None, time);
        };
        let mut choice = self.at(top);
        while let Some((slower, _)) = self.below(choice).filter(|(slower, _)| slower.time <= time) {
            choice = slower;
        }
        choice
    }

    /// The next choice down, and the energy it saves for each unit of time that it adds.
    pub fn below(&self, choice: Choice) -> Option<(Choice, f64)> {
        let energy_per_work = |level: &Level| (level.power - self.idle_power) / level.speed;
        let (current, slower) = self.levels[..=choice.level?].split_last()?;
        let next =
            (slower.iter()).rposition(|level| energy_per_work(level) < energy_per_work(current))?;
        Some((self.at(next), tie_between(slower[next], *current)))
    }

    fn at(&self, level: usize) -> Choice {
        Choice::new(Some(level), self.work / self.levels[level].speed)
    }
}

/// The instance with each job held to the level of its choice, if that has one.
pub fn with_levels(instance: &Instance, choices: &[Choice]) -> Instance {
    // One place for each level of a table, and one for the whole curve.
    let mut first_place = vec![0];
    for curve in &instance.curves {
        first_place.push(first_place[first_place.len() - 1] + curve.levels().len() + 1);
    }
    let mut places = vec![None; first_place[instance.curves.len()]];
    let (mut jobs, mut curves) = (instance.jobs.clone(), Vec::new());
    for (job, choice) in jobs.iter_mut().zip(choices) {
        let curve = instance.curve(job);
        let place = first_place[job.curve as usize] + choice.level.map_or(0, |level| level + 1);
        job.curve = *places[place].get_or_insert_with(|| {
            let level = choice.level.map(|level| curve.levels()[level]);
            curves.push(level.map_or_else(
                || curve.clone(),
                |level| Curve::of_level(level, instance.idle_power),
            ));
            curves.len() as u32 - 1
        });
    }
    Instance {
        jobs,
        curves,
        times: instance.times.clone(),
        machines: instance.machines.clone(),
        idle_power: instance.idle_power,
    }
}
