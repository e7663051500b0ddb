//! Names a group of jobs that cannot fit.
//!
//! Past the top speeds the decomposition shares out the overload evenly, so it ends with the
//! least factor by which each job would have to be faster. The jobs with the largest factor
//! fill their windows on their own, which makes them the conflict and it the speed-up needed.

use crate::solver::exact::part::{Part, PartJob};
use crate::solver::exact::time_market::Allocation;
use crate::solver::restate::instance::Instance;
use crate::solver::restate::range;
use crate::solver::tolerance::{NEGLIGIBLE, PROMISED};
use crate::support::{Meter, sum};
use crate::{Conflict, Error};

/// Fails with [`Error::Infeasible`] unless every job got the time it needs.
pub fn check(instance: &Instance, allocation: &Allocation, meter: &mut Meter) -> Result<(), Error> {
    let (jobs, grants) = (&instance.jobs, &allocation.grants);
    let speedup = |job: usize| instance.least_time(&jobs[job]) / grants[job].time;
    let is_short = |&job: &usize| {
        let least = instance.least_time(&jobs[job]);
        let lacking = least - grants[job].time;
        lacking > 0.0 && lacking > instance.forgivable_time(&jobs[job], least)
    };
    let worst = (0..jobs.len())
        .filter(is_short)
        .map(speedup)
        .reduce(f64::max);
    let starved = (0..jobs.len()).find(|&job| grants[job].time == 0.0);
    let stranded =
        starved.and_then(|_| instance.has_machine().position(|has_machine| !has_machine));

    let (group, speedup_needed) = match (stranded, worst, starved) {
        (Some(job), _, _) => (groups(instance, |other| other == job, meter)?.pop(), None),
        (_, Some(factor), _) => {
            // Any threshold gives a tight set; this one is just wide enough to survive rounding.
            let groups = groups(
                instance,
                |job| speedup(job) >= factor * (1.0 - NEGLIGIBLE),
                meter,
            )?;
            let tightest = groups
                .into_iter()
                .rev()
                .max_by(|a, b| load(a).total_cmp(&load(b)));
            let is_telling = |group: &Conflict| load(group) > 1.0 && factor.is_finite();
            (tightest.filter(is_telling), Some(factor))
        }
        // A job without a top speed needs next to no time, but the others leave it none at all.
        (_, _, Some(job)) => {
            let is_suspect = |other: usize| other == job || grants[other].rent == f64::INFINITY;
            let is_around = |group: &Conflict| {
                group.jobs.contains(&(jobs[job].position as usize)) && load(group) >= 1.0 - PROMISED
            };
            let group = groups(instance, is_suspect, meter)?
                .into_iter()
                .find(is_around);
            let group = group.ok_or_else(|| range::run_too_short(instance, &jobs[job]))?;
            (Some(group), Some(1.0 + PROMISED))
        }
        (None, None, None) => return Ok(()),
    };
    match group.filter(|group| group.required_time.is_finite()) {
        Some(group) => Err(Error::Infeasible(Conflict {
            speedup_needed,
            ..group
        })),
        None => Err(range::overload_overflows()),
    }
}

fn load(group: &Conflict) -> f64 {
    group.required_time / group.available_time
}

/// The chosen jobs in groups that compete for the same machines.
fn groups(
    instance: &Instance,
    chosen: impl Fn(usize) -> bool,
    meter: &mut Meter,
) -> Result<Vec<Conflict>, Error> {
    let pieces = Part::whole(instance).shrink(chosen, |_| {}, meter)?;
    let loners = pieces.loners.iter();
    let alone = loners.map(|job| describe(instance, std::slice::from_ref(job), 0.0));
    let together = pieces.parts.iter().map(|part| {
        let slots = part
            .slots
            .iter()
            .map(|slot| slot.length * f64::from(slot.machines));
        describe(instance, &part.jobs, sum(slots))
    });
    Ok(alone.chain(together).collect())
}

fn describe(instance: &Instance, jobs: &[PartJob], shared_time: f64) -> Conflict {
    let group = || jobs.iter().map(|job| &instance.jobs[job.index as usize]);
    let mut positions: Vec<usize> = group().map(|job| job.position as usize).collect();
    positions.sort_unstable();
    Conflict {
        jobs: positions,
        required_time: sum(group().map(|job| instance.least_time(job))),
        available_time: shared_time + sum(jobs.iter().map(|job| job.owned)),
        start: group()
            .map(|job| instance.window(job).0)
            .fold(f64::MAX, f64::min),
        end: group()
            .map(|job| instance.window(job).1)
            .fold(f64::MIN, f64::max),
        speedup_needed: None,
    }
}
