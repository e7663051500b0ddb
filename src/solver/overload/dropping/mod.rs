//! Chooses the jobs to leave out of an overloaded problem.
//!
//! Jobs are admitted at top speed by falling priority, and within a priority shortest first,
//! which tends to keep more. So a job is dropped only if it does not fit beside the kept jobs of
//! its own or higher priority.

mod needs;
#[cfg(test)]
mod tests;

use super::admission::{Claim, admit};
use super::conflict;
use crate::solver::exact::engine::Method;
use crate::solver::exact::part::Part;
use crate::solver::exact::time_market::{Allocation, decompose};
use crate::solver::restate::instance::{Instance, InstanceJob};
use crate::support::{Meter, parallel, sort_key};
use crate::{DropReason, Dropped, Error, Problem, Stop};
use needs::{make_room_for_starved, needed_time};

/// Removes the dropped jobs from `instance`, and solves for the rest.
pub fn keep_what_fits(
    problem: &Problem,
    instance: &mut Instance,
    method: &Method,
    stop: &Stop,
) -> Result<(Allocation, Vec<Dropped>), Error> {
    keep(claims_in_turn(problem, instance), instance, method, stop)
}

/// A job that admission let in, but that the solver's rounding has no room for.
struct Veto {
    job: usize,
    /// Jobs of earlier turns beside which it does not fit. The veto lapses if one of them goes.
    rivals: Vec<usize>,
}

/// Admits `claims` and solves, until the solver agrees that the jobs fit. A job's fate depends only
/// on those of earlier turns, so they settle one after the other.
fn keep(
    mut claims: Vec<Claim>,
    instance: &mut Instance,
    method: &Method,
    stop: &Stop,
) -> Result<(Allocation, Vec<Dropped>), Error> {
    let (whole, all) = (Part::whole(instance), instance.jobs.clone());
    let (flows, meter) = (method.clone().job_dependent(), &mut Meter::new(stop));
    let (mut vetoes, mut takeovers) = (Vec::<Veto>::new(), 0);
    loop {
        let mut is_kept = vec![true; all.len()];
        vetoes.iter().for_each(|veto| is_kept[veto.job] = false);
        let standing: Vec<Claim> = claims
            .iter()
            .copied()
            .filter(|claim| is_kept[claim.job])
            .collect();
        let admitted = admit(&whole, &mut vec![0.0; all.len()], &standing, &flows, meter)?;
        takeovers += admitted.takeovers;
        is_kept.fill(false);
        for (claim, granted) in standing.iter().zip(admitted.granted) {
            is_kept[claim.job] = granted;
        }
        let has_lapsed = |veto: &Veto| veto.rivals.iter().any(|&rival| !is_kept[rival]);
        if vetoes.iter().any(has_lapsed) {
            vetoes.retain(|veto| !has_lapsed(veto));
            continue;
        }

        let (kept, dropped): (Vec<usize>, Vec<usize>) =
            (0..all.len()).partition(|&job| is_kept[job]);
        instance.jobs = kept.iter().map(|&job| all[job]).collect();
        let mut allocation = decompose(instance, method.clone(), stop)?;
        takeovers += allocation.takeovers;
        let conflict = match conflict::check(instance, &allocation, meter) {
            Ok(()) => {
                allocation.takeovers = takeovers;
                let dropped = dropped.iter().map(|&job| &all[job]);
                return Ok((allocation, explain(instance, dropped, meter)?));
            }
            Err(Error::Infeasible(conflict)) => conflict,
            Err(error) => return Err(error),
        };
        if !make_room_for_starved(instance, &kept, &allocation, &mut claims) {
            let is_named = |&job: &usize| {
                conflict
                    .jobs
                    .binary_search(&(all[job].position as usize))
                    .is_ok()
            };
            let mut rivals: Vec<usize> = claims
                .iter()
                .map(|claim| claim.job)
                .filter(is_named)
                .collect();
            let job = rivals.pop().ok_or(Error::Infeasible(conflict))?;
            vetoes.push(Veto { job, rivals });
        }
    }
}

fn claims_in_turn(problem: &Problem, instance: &Instance) -> Vec<Claim> {
    let jobs = instance.jobs.iter().enumerate().zip(instance.has_machine());
    let turns = jobs
        .filter(|&(_, has_machine)| has_machine)
        .map(|((index, job), _)| {
            let priority = problem.jobs[job.position as usize].priority;
            (
                !sort_key(priority),
                sort_key(instance.least_time(job)),
                index,
            )
        });
    let mut turns: Vec<_> = turns.collect();
    parallel::sort_by_key(&mut turns, |&turn| turn);
    let claims = turns.into_iter().map(|(_, _, job)| Claim {
        job,
        time: needed_time(instance, &instance.jobs[job]),
    });
    claims.collect()
}

fn explain<'a>(
    instance: &Instance,
    dropped: impl ExactSizeIterator<Item = &'a InstanceJob>,
    meter: &mut Meter,
) -> Result<Vec<Dropped>, Error> {
    // Stretches of time with the same machines: start, end and count.
    let mut stretches: Vec<(f64, f64, u32)> = Vec::new();
    for (times, &machines) in instance.times.windows(2).zip(&instance.machines) {
        match stretches.last_mut() {
            Some(last) if last.2 == machines => last.1 = times[1],
            _ => stretches.push((times[0], times[1], machines)),
        }
    }
    let mut explained = Vec::with_capacity(dropped.len());
    for job in dropped {
        let (release, deadline) = instance.window(job);
        let later = &stretches[stretches.partition_point(|stretch| stretch.1 <= release)..];
        let within = &later[..later.partition_point(|stretch| stretch.0 < deadline)];
        let mut time_alone = 0.0;
        for &(start, end, up) in within {
            meter.spend(1)?;
            time_alone += (end.min(deadline) - start.max(release)) * f64::from(up.min(job.width));
            if time_alone > instance.least_time(job) {
                break;
            }
        }
        let reason = if time_alone == 0.0 {
            DropReason::NoMachine
        } else if time_alone < needed_time(instance, job) {
            DropReason::WindowTooShort
        } else {
            DropReason::Crowded
        };
        let position = job.position as usize;
        explained.push(Dropped {
            job: position,
            reason,
        });
    }
    explained.sort_unstable_by_key(|dropped| dropped.job);
    Ok(explained)
}
