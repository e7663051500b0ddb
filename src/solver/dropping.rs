//! Chooses the jobs to leave out of an overloaded problem.
//!
//! Jobs are admitted at top speed by falling priority, and within a priority shortest first,
//! which tends to keep more. So a job is dropped only if it does not fit beside the kept jobs of
//! its own or higher priority.

use super::admission::{Request, admit};
use super::conflict;
use super::decompose::{Allocation, decompose};
use super::engine::Method;
use super::instance::{Instance, Task};
use super::support::{Meter, sort_key, sum};
use super::tolerance::{MOST_ROUNDING, NEGLIGIBLE};
use crate::{DropReason, Dropped, Error, Problem, Stop};

/// Removes the dropped tasks from `instance`, and solves for the rest.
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
        let mut times = vec![0.0; whole.tasks.len()];
        let flows = method.clone().job_dependent();
        let granted = admit(&whole, &mut times, &requests, &flows, &mut meter)?;
        let mut is_kept = vec![false; problem.jobs.len()];
        for (request, granted) in requests.iter().zip(granted) {
            is_kept[whole.tasks[request.task].job as usize] = granted;
        }
        let (kept, dropped): (_, Vec<Task>) =
            (whole.tasks.iter()).partition(|task| is_kept[task.job as usize]);
        instance.tasks = kept;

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
            let job = whole.tasks[request.task].job as usize;
            conflict.jobs.binary_search(&job).is_ok()
        };
        let last = requests.iter().rposition(is_named);
        requests.remove(last.ok_or(error)?);
    }
}

fn requests_in_turn(problem: &Problem, instance: &Instance) -> Vec<Request> {
    let tasks = instance
        .tasks
        .iter()
        .enumerate()
        .zip(instance.has_machine());
    let mut requests: Vec<Request> = tasks
        .filter(|&(_, has_machine)| has_machine)
        .map(|((index, task), _)| Request {
            task: index,
            time: needed_time(instance, task),
        })
        .collect();
    requests.sort_by_cached_key(|request| {
        let task = &instance.tasks[request.task];
        let priority = problem.jobs[task.job as usize].priority;
        (!sort_key(priority), sort_key(instance.least_time(task)))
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
    let granted = || kept.tasks.iter().zip(&allocation.grants);
    let fillers = || granted().filter(|(_, grant)| grant.rent == f64::INFINITY);
    let moment = 2.0 * NEGLIGIBLE * sum(fillers().map(|(_, grant)| grant.time));
    let mut needs = vec![0.0; problem.jobs.len()];
    for (task, grant) in fillers() {
        needs[task.job as usize] = kept.least_time(task).min(grant.time) * (1.0 - NEGLIGIBLE);
    }
    for (task, _) in granted().filter(|(_, grant)| grant.time == 0.0) {
        let (release, deadline) = kept.window(task);
        needs[task.job as usize] = moment.min(MOST_ROUNDING * (deadline - release));
    }
    let mut any_raised = false;
    for request in requests {
        let need = needs[whole.tasks[request.task].job as usize];
        any_raised |= need > request.time * (1.0 + NEGLIGIBLE);
        request.time = request.time.max(need);
    }
    any_raised
}

/// A little more than the least that counts as fitting, so that what is admitted is sure to pass.
fn needed_time(instance: &Instance, task: &Task) -> f64 {
    let least = instance.least_time(task);
    (least - 0.99 * instance.forgivable_time(task)).max(least / 2.0)
}

fn explain(
    instance: &Instance,
    dropped: &[Task],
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
    for task in dropped {
        let (release, deadline) = instance.window(task);
        let later = &stretches[stretches.partition_point(|stretch| stretch.1 <= release)..];
        let within = &later[..later.partition_point(|stretch| stretch.0 < deadline)];
        let mut time_alone = 0.0;
        for &(start, end, up) in within {
            meter.spend(1)?;
            time_alone += (end.min(deadline) - start.max(release)) * f64::from(up.min(task.width));
            if time_alone > instance.least_time(task) {
                break;
            }
        }
        let reason = if time_alone == 0.0 {
            DropReason::NoMachine
        } else if time_alone < needed_time(instance, task) {
            DropReason::WindowTooShort
        } else {
            DropReason::Crowded
        };
        let job = task.job as usize;
        explained.push(Dropped { job, reason });
    }
    explained.sort_unstable_by_key(|dropped| dropped.job);
    Ok(explained)
}
