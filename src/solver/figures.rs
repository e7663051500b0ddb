//! Totals over a finished schedule, and the last check that `f64` carried them.

use super::assemble::Roster;
use super::instance::Instance;
use super::range;
use super::support::{Sum, sum};
use super::tolerance::ROUNDING;
use crate::{Error, JobPlan, Problem, Schedule, Solver, Summary};

/// `plans` is in the instance's order, and `busy_bound` leaves out the idle draw.
pub fn schedule(
    problem: &Problem,
    instance: &Instance,
    solver: Solver,
    plans: Vec<JobPlan>,
    roster: Roster,
    busy_bound: f64,
) -> Result<Schedule, Error> {
    let is_finite = |plan: &JobPlan| {
        [plan.speed, plan.energy, plan.time_price]
            .iter()
            .all(|x| x.is_finite())
    };
    if let Some(plan) = plans.iter().find(|plan| !is_finite(plan)) {
        return Err(range::job_overflows(plan.job));
    }
    let machine_time = problem.machine_time();
    // Work that fits only to rounding is a hair more than the machine time.
    let idle_energy_at = |busy_time: f64| problem.idle_power * (machine_time - busy_time).max(0.0);
    let busy_time = sum(plans.iter().map(|plan| plan.processing_time));
    let idle_energy = idle_energy_at(busy_time);
    let energy = sum(plans.iter().map(|plan| plan.energy)) + idle_energy;
    let lower_bound = busy_bound + idle_energy_at(0.0);
    if ![energy, lower_bound, roster.summary.peak_power]
        .iter()
        .all(|x| x.is_finite())
    {
        return Err(range::total_overflows());
    }
    // A continuous curve draws some power at any speed, so no energy at all is an underflow too.
    let draws_power = || {
        instance
            .tasks
            .iter()
            .any(|task| instance.curve(task).table().is_none())
    };
    if energy.is_subnormal() || (energy == 0.0 && draws_power()) {
        return Err(range::total_underflows());
    }
    // The bound adds the idle draw of all machine time and takes most of it off again. Where
    // that dwarfs the energy, what is left of it is rounding, not a gap.
    let is_met = energy - lower_bound <= ROUNDING * idle_energy_at(0.0);
    let lower_bound = if is_met { energy } else { lower_bound.max(0.0) };

    let energy_at_max_speed = flat_out(instance)
        .map(|(energy, busy_time)| energy + idle_energy_at(busy_time))
        .filter(|energy| energy.is_finite());
    let summary = Summary {
        utilization: share(busy_time, machine_time).min(1.0),
        energy_at_max_speed,
        savings: energy_at_max_speed.map(|flat_out| share(flat_out - energy, flat_out).max(0.0)),
        ..roster.summary
    };
    Ok(Schedule {
        solver,
        energy,
        idle_energy,
        lower_bound,
        gap: share(energy - lower_bound, energy),
        jobs: in_problem_order(plans, problem.jobs.len()),
        machines: roster.machines,
        unscheduled: Vec::new(),
        summary,
        engine_takeovers: 0,
    })
}

fn share(part: f64, whole: f64) -> f64 {
    if whole > 0.0 { part / whole } else { 0.0 }
}

/// The jobs' energy and machine time at top speed, if there are jobs and all have one.
fn flat_out(instance: &Instance) -> Option<(f64, f64)> {
    let (mut energy, mut time) = (Sum::default(), Sum::default());
    for task in &instance.tasks {
        let gears = instance.curve(task).flat_out(task.work)?;
        energy.add(gears.energy());
        time.add(gears.time());
    }
    (!instance.tasks.is_empty()).then(|| (energy.value(), time.value()))
}

fn in_problem_order(plans: Vec<JobPlan>, jobs: usize) -> Vec<JobPlan> {
    let mut position = vec![u32::MAX; jobs];
    for (plan, index) in plans.iter().zip(0..) {
        position[plan.job] = index;
    }
    let mut ordered = Vec::with_capacity(plans.len());
    ordered.extend(
        position
            .iter()
            .filter_map(|&index| plans.get(index as usize)),
    );
    ordered
}
