//! From a problem to its least-energy schedule.
//!
//! [`instance`] restates the problem, [`decompose`] finds each job's time and price with the
//! help of [`market`] and the [`flow`] algorithms, [`assemble`] puts the jobs on machines, and
//! [`proof`] checks the prices.

mod admission;
mod assemble;
mod conflict;
mod curve;
mod decompose;
mod dropping;
mod engine;
mod figures;
mod flow;
mod instance;
mod market;
mod one_speed;
mod outages;
mod part;
mod proof;
mod range;
mod support;
#[cfg(test)]
mod takeover_tests;
mod ticks;
mod tolerance;

use crate::{Error, Fault, OnInfeasible, Options, Problem, Schedule, Solver, Stop, Subject};
use decompose::{Allocation, decompose};
use engine::Method;
use instance::Instance;
use support::{Meter, parallel};

/// Finds the schedule that meets every deadline on the least energy.
///
/// # Errors
///
/// See [`Error`]: bad values, jobs that cannot fit, a limit passed, or a stop.
pub fn solve(problem: &Problem, options: &Options) -> Result<Schedule, Error> {
    let faults = problem.faults();
    if !faults.is_empty() {
        return Err(Error::Invalid(faults));
    }
    options.stop.check()?;
    let instance = Instance::new(problem, &mut Meter::new(&options.stop))?;
    range::check_totals(&instance, problem.machine_count())?;
    let solver = choose_solver(problem, &instance, options)?;
    plan(
        problem,
        instance,
        Method::new(solver, options),
        solver,
        options,
    )
}

fn plan(
    problem: &Problem,
    mut instance: Instance,
    method: Method,
    solver: Solver,
    options: &Options,
) -> Result<Schedule, Error> {
    let stop = &options.stop;
    let (mut allocation, unscheduled) = match options.on_infeasible {
        OnInfeasible::Reject => (allocate(&instance, &method, stop)?, Vec::new()),
        OnInfeasible::Drop => dropping::keep_what_fits(problem, &mut instance, &method, stop)?,
    };
    // The prices stay those of the unrestricted optimum, so the gap shows what one speed costs.
    let prices = time_prices(&instance, &allocation);
    let mut engine_takeovers = allocation.takeovers;
    let method = method.job_dependent();
    let mut restricted = None;
    if options.one_speed_per_job {
        restricted = one_speed::fix_levels(&instance, &allocation, &method, &mut Meter::new(stop))?;
    }
    if let Some(restricted) = &restricted {
        allocation = allocate(restricted, &method, stop)?;
        engine_takeovers += allocation.takeovers;
    }

    let allocated = restricted.as_ref().unwrap_or(&instance);
    let (assembled, bound) = parallel::join(
        instance.tasks.len(),
        || assemble::assemble(problem, allocated, &allocation, &prices, options),
        || proof::lower_bound(&instance, &prices, &mut Meter::new(stop)),
    );
    let (plans, roster) = assembled?;
    let schedule = figures::schedule(problem, &instance, solver, plans, roster, bound?)?;
    if schedule.gap > tolerance::PROMISED && restricted.is_none() {
        return Err(range::unproved(schedule.gap));
    }
    Ok(Schedule {
        unscheduled,
        engine_takeovers,
        ..schedule
    })
}

/// Every task's optimal time, or the conflict that prevents it.
fn allocate(instance: &Instance, method: &Method, stop: &Stop) -> Result<Allocation, Error> {
    let allocation = decompose(instance, method.clone(), stop)?;
    conflict::check(instance, &allocation, &mut Meter::new(stop))?;
    Ok(allocation)
}

fn choose_solver(
    problem: &Problem,
    instance: &Instance,
    options: &Options,
) -> Result<Solver, Error> {
    let (machines, costs) = (problem.machine_count(), instance.curves.len());
    let misfit = |message: String| Err(Fault::new(Subject::Problem, "solver", message).into());
    match options.solver {
        Some(Solver::SingleMachine) if machines > 1 => misfit(format!(
            "single_machine needs exactly one machine, but there are {machines}"
        )),
        Some(Solver::ParallelCommonCost) if costs > 1 => misfit(format!(
            "parallel_common_cost needs one cost function for all jobs, but they use {costs}"
        )),
        Some(solver) => Ok(solver),
        None if machines == 1 => Ok(Solver::SingleMachine),
        None if costs > 1 => Ok(Solver::ParallelJobDependent),
        None => Ok(Solver::ParallelCommonCost),
    }
}

/// Jobs that fit only by the tolerance have an infinite rent. Any price that is at least every
/// other job's, and keeps them at top speed, proves as much.
fn time_prices(instance: &Instance, allocation: &Allocation) -> Vec<f64> {
    let grants = || instance.tasks.iter().zip(&allocation.grants);
    let finite_rents = grants().map(|(task, grant)| match grant.rent {
        f64::INFINITY => instance.curve(task).rent(grant.time / task.work),
        rent => rent,
    });
    let highest = finite_rents.fold(f64::NEG_INFINITY, f64::max);
    let prices = grants().map(|(_, grant)| grant.rent.min(highest) + instance.idle_power);
    prices.collect()
}
