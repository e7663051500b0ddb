//! Gives every table job a single level.
//!
//! The best such choice is a knapsack problem, so this rounds the optimum instead: each job
//! takes the cheapest level that is no slower than it ran, which frees time, and then jobs step
//! down a level wherever that fits, the best saving per unit of time first. Freed time is worth
//! most to jobs at about the same price, so each of the optimum's bands keeps its own.

use std::cmp::Reverse;

use super::admission::{Claim, admit};
use super::conflict;
use crate::problem::Level;
use crate::solver::exact::bands::Bands;
use crate::solver::exact::engine::Method;
use crate::solver::exact::part::Part;
use crate::solver::exact::time_market::{Allocation, decompose_in};
use crate::solver::restate::curve::{Curve, tie_between};
use crate::solver::restate::instance::Instance;
use crate::solver::tolerance::NEGLIGIBLE;
use crate::support::{Meter, parallel, sort_key};
use crate::{Error, Stop};

/// What a job has for now.
#[derive(Clone, Copy)]
struct Choice {
    /// Index into its table's levels; `None` on a continuous curve.
    level: Option<usize>,
    time: f64,
}

/// The instance with each table job held to one level, and its allocation; `None` if no job mixes
/// two levels in the `optimum`.
pub fn fix_levels(
    instance: &Instance,
    optimum: &Allocation,
    method: &Method,
    stop: &Stop,
) -> Result<Option<(Instance, Allocation)>, Error> {
    let speeds = |job: usize| instance.speeds(&instance.jobs[job], optimum.grants[job].time);
    let jobs = 0..instance.jobs.len();
    let mixes: Vec<bool> = jobs
        .clone()
        .map(|job| speeds(job).boost.is_some())
        .collect();
    if !mixes.contains(&true) {
        return Ok(None);
    }
    let mut choices = parallel::map(jobs.len(), jobs.collect(), |job| {
        Ladder::of(instance, job).within(speeds(job).time())
    });
    // A job that is rounded up goes down the ranks, and so leaves the dearest of its time to others.
    let meter = &mut Meter::new(stop);
    let ranks = choices
        .iter()
        .enumerate()
        .map(|(job, choice)| match mixes[job] {
            true => optimum.least_rank(instance, job, choice.time, meter),
            false => Ok(optimum.rank(job)),
        });
    let bands = Bands(ranks.collect::<Result<_, _>>()?);
    let method = method.clone().job_dependent();
    let stepped = bands.map(Part::whole(instance), stop, &|band| {
        step_down(instance, band, &choices, &method, &mut Meter::new(stop))
    })?;
    let mut takeovers = 0;
    for band in stepped {
        takeovers += band.takeovers;
        for (job, choice) in band.steps {
            choices[job] = choice;
        }
    }

    let fixed = with_levels(instance, &choices);
    let mut allocation = decompose_in(&fixed, Some(&bands), method, stop)?;
    conflict::check(&fixed, &allocation, meter)?;
    allocation.takeovers += optimum.takeovers + takeovers;
    Ok(Some((fixed, allocation)))
}

#[derive(Default)]
struct Stepped {
    /// With each job's index in the instance, in the order taken.
    steps: Vec<(usize, Choice)>,
    takeovers: usize,
}

/// Lets the jobs of a band step down in rounds, one level each.
fn step_down(
    instance: &Instance,
    band: &Part,
    choices: &[Choice],
    method: &Method,
    meter: &mut Meter,
) -> Result<Stepped, Error> {
    let index = |job: usize| band.jobs[job].index as usize;
    let jobs = 0..band.jobs.len();
    let mut times: Vec<f64> = jobs.clone().map(|job| choices[index(job)].time).collect();
    let mut movable: Vec<(usize, Choice)> = jobs.map(|job| (job, choices[index(job)])).collect();
    let mut stepped = Stepped::default();
    loop {
        let next = movable.iter().filter_map(|&(job, choice)| {
            let (slower, saving) = Ladder::of(instance, index(job)).below(choice)?;
            Some((Reverse(sort_key(saving)), job, slower))
        });
        let mut next: Vec<_> = next.collect();
        if next.is_empty() {
            return Ok(stepped);
        }
        next.sort_unstable_by_key(|&(saving, job, _)| (saving, job));
        let claims = next
            .iter()
            .map(|&(_, job, Choice { time, .. })| Claim { job, time });
        let admitted = admit(band, &mut times, &claims.collect::<Vec<_>>(), method, meter)?;
        stepped.takeovers += admitted.takeovers;
        // A job that cannot take one step cannot take two.
        let granted = next
            .iter()
            .zip(admitted.granted)
            .filter(|&(_, granted)| granted);
        movable = granted
            .map(|(&(_, job, slower), _)| (job, slower))
            .collect();
        (stepped.steps).extend(movable.iter().map(|&(job, choice)| (index(job), choice)));
    }
}

/// A job's levels that beat every faster one. Levels off the convex hull count here, since a job
/// may no longer mix its way around them.
struct Ladder<'a> {
    /// Slowest first, those that are beaten included; none on a continuous curve.
    levels: &'a [Level],
    work: f64,
    idle_power: f64,
}

impl<'a> Ladder<'a> {
    fn of(instance: &'a Instance, job: usize) -> Self {
        let job = &instance.jobs[job];
        Self {
            levels: instance.curve(job).levels(),
            work: job.work,
            idle_power: instance.idle_power,
        }
    }

    /// The cheapest choice that takes at most `time`, or else the fastest.
    fn within(&self, time: f64) -> Choice {
        let Some(top) = self.levels.len().checked_sub(1) else {
            return Self::choice(None, time);
        };
        let mut choice = self.at(top);
        while let Some((slower, _)) = self.below(choice).filter(|(slower, _)| slower.time <= time) {
            choice = slower;
        }
        choice
    }

    /// The next choice down, and the energy it saves for each unit of time that it adds.
    fn below(&self, choice: Choice) -> Option<(Choice, f64)> {
        let energy_per_work = |level: &Level| (level.power - self.idle_power) / level.speed;
        let (current, slower) = self.levels[..=choice.level?].split_last()?;
        let next =
            (slower.iter()).rposition(|level| energy_per_work(level) < energy_per_work(current))?;
        Some((self.at(next), tie_between(slower[next], *current)))
    }

    fn at(&self, level: usize) -> Choice {
        Self::choice(Some(level), self.work / self.levels[level].speed)
    }

    /// Exact fits stay fits although each time is rounded.
    fn choice(level: Option<usize>, time: f64) -> Choice {
        let time = time * (1.0 - NEGLIGIBLE);
        Choice { level, time }
    }
}

fn with_levels(instance: &Instance, choices: &[Choice]) -> Instance {
    // One place for each level of a table, and one for a continuous curve.
    let mut first_place = vec![0];
    for curve in &instance.curves {
        first_place.push(first_place[first_place.len() - 1] + curve.levels().len().max(1));
    }
    let mut places = vec![None; first_place[instance.curves.len()]];
    let (mut jobs, mut curves) = (instance.jobs.clone(), Vec::new());
    for (job, choice) in jobs.iter_mut().zip(choices) {
        let curve = instance.curve(job);
        let place = first_place[job.curve as usize] + choice.level.unwrap_or(0);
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
