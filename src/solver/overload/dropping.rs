//! Chooses the jobs to leave out of an overloaded problem.
//!
//! Jobs are admitted at top speed by falling priority, and within a priority shortest first,
//! which tends to keep more. So a job is dropped only if it does not fit beside the kept jobs of
//! its own or higher priority.

use super::admission::{Request, admit};
use super::conflict;
use crate::solver::exact::engine::Method;
use crate::solver::exact::time_market::{Allocation, decompose};
use crate::solver::restate::instance::{Instance, InstanceJob};
use crate::solver::tolerance::{MOST_ROUNDING, NEGLIGIBLE};
use crate::support::{Meter, sort_key, sum};
use crate::{DropReason, Dropped, Error, Problem, Stop};

/// Removes the dropped jobs from `instance`, and solves for the rest.
pub fn keep_what_fits(
    problem: &Problem,
    instance: &mut Instance,
    method: &Method,
    stop: &Stop,
) -> Result<(Allocation, Vec<Dropped>), Error> {
    let whole = instance.clone();
    let mut meter = Meter::new(stop);
    let mut requests = requests_in_turn(problem, &whole);
    loop {
        let mut times = vec![0.0; whole.jobs.len()];
        let flows = method.clone().job_dependent();
        let granted = admit(&whole, &mut times, &requests, &flows, &mut meter)?;
        let mut is_kept = vec![false; problem.jobs.len()];
        for (request, granted) in requests.iter().zip(granted) {
            is_kept[whole.jobs[request.job].position as usize] = granted;
        }
        let (kept, dropped): (_, Vec<InstanceJob>) =
            (whole.jobs.iter()).partition(|job| is_kept[job.position as usize]);
        instance.jobs = kept;

        let allocation = decompose(instance, method.clone(), stop)?;
        let Err(error) = conflict::check(instance, &allocation, &mut meter) else {
            return Ok((allocation, explain(&whole, &dropped, &mut meter)?));
        };
        let Error::Infeasible(conflict) = &error else {
            return Err(error);
        };
        if make_room_for_starved(problem, instance, &allocation, &whole, &mut requests) {
            continue;
        }
        // What admission and the solver still see differently is a matter of rounding.
        let is_named = |request: &Request| {
            let job = whole.jobs[request.job].position as usize;
            conflict.jobs.binary_search(&job).is_ok()
        };
        let last = requests.iter().rposition(is_named);
        requests.remove(last.ok_or(error)?);
    }
}

fn requests_in_turn(problem: &Problem, instance: &Instance) -> Vec<Request> {
    let jobs = instance.jobs.iter().enumerate().zip(instance.has_machine());
    let mut requests: Vec<Request> = jobs
        .filter(|&(_, has_machine)| has_machine)
        .map(|((index, job), _)| Request {
            job: index,
            time: needed_time(instance, job),
        })
        .collect();
    requests.sort_by_cached_key(|request| {
        let job = &instance.jobs[request.job];
        let priority = problem.jobs[job.position as usize].priority;
        (!sort_key(priority), sort_key(instance.least_time(job)))
    });
    requests
}

/// A job without a top speed asks for no time, but it needs some, and others may fill its window
/// exactly. Has those ask for all they take, and it for a moment; false if nothing changes.
fn make_room_for_starved(
    problem: &Problem,
    kept: &Instance,
    allocation: &Allocation,
    whole: &Instance,
    requests: &mut [Request],
) -> bool {
    let granted = || kept.jobs.iter().zip(&allocation.grants);
    let fillers = || granted().filter(|(_, grant)| grant.rent == f64::INFINITY);
    let moment = 2.0 * NEGLIGIBLE * sum(fillers().map(|(_, grant)| grant.time));
    let mut needs = vec![0.0; problem.jobs.len()];
    for (job, grant) in fillers() {
        needs[job.position as usize] = kept.least_time(job).min(grant.time) * (1.0 - NEGLIGIBLE);
    }
    for (job, _) in granted().filter(|(_, grant)| grant.time == 0.0) {
        let (release, deadline) = kept.window(job);
        needs[job.position as usize] = moment.min(MOST_ROUNDING * (deadline - release));
    }
    let mut any_raised = false;
    for request in requests {
        let need = needs[whole.jobs[request.job].position as usize];
        any_raised |= need > request.time * (1.0 + NEGLIGIBLE);
        request.time = request.time.max(need);
    }
    any_raised
}

/// A little more than the least that counts as fitting, so that what is admitted is sure to pass.
fn needed_time(instance: &Instance, job: &InstanceJob) -> f64 {
    let least = instance.least_time(job);
    (least - 0.99 * instance.forgivable_time(job, least)).max(least / 2.0)
}

fn explain(
    instance: &Instance,
    dropped: &[InstanceJob],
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
