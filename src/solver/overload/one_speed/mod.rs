//! Gives every table job a single level.
//!
//! The best such choice is a knapsack problem, so this rounds the optimum instead: each job
//! takes the cheapest level that is no slower than it ran, which frees time, and then jobs step
//! down a level wherever that fits, the best saving per unit of time first. Freed time is worth
//! most to jobs at about the same price, so each of the optimum's bands keeps its own.
//!
//! Where that loses much, a second try first holds some jobs to their slower level ([`slowing`])
//! and solves for the others again. The cheaper result is taken.

mod ladder;
mod slowing;

use std::cmp::Reverse;

use super::admission::{Claim, admit};
use super::conflict;
use crate::solver::exact::bands::Bands;
use crate::solver::exact::engine::Method;
use crate::solver::exact::part::Part;
use crate::solver::exact::time_market::{Allocation, decompose, decompose_in};
use crate::solver::restate::curve::SpeedMix;
use crate::solver::restate::instance::Instance;
use crate::solver::tolerance::NEGLIGIBLE;
use crate::support::{Meter, parallel, sort_key, sum};
use crate::{Error, Stop};
use ladder::{Choice, Ladder, with_levels};

/// The share of the energy that rounding may lose without a second try, which takes as long again.
const SMALL_LOSS: f64 = 3e-5;

/// The instance with each table job held to one level, and its allocation; `None` if no job mixes
/// two levels in the `optimum`.
pub fn fix_levels(
    instance: &Instance,
    optimum: &Allocation,
    method: &Method,
    stop: &Stop,
) -> Result<Option<(Instance, Allocation)>, Error> {
    let jobs = 0..instance.jobs.len();
    if (jobs.clone()).all(|job| speeds(instance, optimum, job).boost.is_none()) {
        return Ok(None);
    }
    let method = &method.clone().job_dependent();
    let mut best = round(instance, optimum, method, stop)?;
    let mut takeovers = optimum.takeovers + best.takeovers;
    let small_loss = SMALL_LOSS * sum(jobs.map(|job| speeds(instance, optimum, job).energy()));
    let loss = best.added_energy - added_energy(instance, |job| optimum.grants[job].time);
    // A second try is worth its time only if it should win back most of the loss.
    if loss > small_loss
        && let Some(second) = second_try(instance, optimum, loss / 2.0, method, stop)?
    {
        takeovers += second.takeovers;
        if second.added_energy < best.added_energy {
            best = second;
        }
    }
    let mut allocation = decompose_in(&best.fixed, Some(&best.bands), method.clone(), stop)?;
    conflict::check(&best.fixed, &allocation, &mut Meter::new(stop))?;
    allocation.takeovers += takeovers;
    Ok(Some((best.fixed, allocation)))
}

/// `None` if no more than `least_gain` is to be had, or the slower levels do not fit together.
fn second_try(
    instance: &Instance,
    optimum: &Allocation,
    least_gain: f64,
    method: &Method,
    stop: &Stop,
) -> Result<Option<Rounded>, Error> {
    let (choices, gain) = slowing::slower_levels(instance, optimum, stop)?;
    if gain <= least_gain {
        return Ok(None);
    }
    let slowed = with_levels(instance, &choices);
    let again = decompose(&slowed, method.clone(), stop)?;
    if again.grants.iter().any(|grant| grant.rent == f64::INFINITY) {
        return Ok(None);
    }
    let mut rounded = round(&slowed, &again, method, stop)?;
    rounded.takeovers += again.takeovers;
    Ok(Some(rounded))
}

/// An instance with each table job held to one level, at which all fit.
struct Rounded {
    fixed: Instance,
    bands: Bands,
    added_energy: f64,
    takeovers: usize,
}

fn round(
    instance: &Instance,
    optimum: &Allocation,
    method: &Method,
    stop: &Stop,
) -> Result<Rounded, Error> {
    let jobs = 0..instance.jobs.len();
    let mut choices = parallel::map(jobs.len(), jobs.collect(), |job| {
        Ladder::of(instance, job).within(speeds(instance, optimum, job).time())
    });
    // A job that is rounded up goes down the ranks, and so leaves the dearest of its time to others.
    let (mut ranks, meter) = (Vec::with_capacity(choices.len()), &mut Meter::new(stop));
    for (job, choice) in choices.iter().enumerate() {
        ranks.push(match speeds(instance, optimum, job).boost {
            Some(_) => optimum.least_rank(instance, job, choice.time, meter)?,
            None => optimum.rank(job),
        });
    }
    let bands = Bands(ranks);
    let stepped = bands.map(Part::whole(instance), stop, &|band| {
        step_down(instance, band, &choices, method, &mut Meter::new(stop))
    })?;
    let mut takeovers = 0;
    for band in stepped {
        takeovers += band.takeovers;
        for (job, choice) in band.steps {
            choices[job] = choice;
        }
    }
    let fixed = with_levels(instance, &choices);
    Ok(Rounded {
        added_energy: added_energy(&fixed, |job| choices[job].time / (1.0 - NEGLIGIBLE)),
        fixed,
        bands,
        takeovers,
    })
}

fn speeds(instance: &Instance, allocation: &Allocation, job: usize) -> SpeedMix {
    instance.speeds(&instance.jobs[job], allocation.grants[job].time)
}

/// What the jobs draw beyond idle machines, if each has `time`.
fn added_energy(instance: &Instance, time: impl Fn(usize) -> f64) -> f64 {
    sum(instance.jobs.iter().enumerate().map(|(index, job)| {
        let speeds = instance.speeds(job, time(index));
        speeds.energy() - instance.idle_power * speeds.time()
    }))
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
