//! The planner for schedules with preemption.

use super::answer::bound;
use super::answer::figures::{self, Plan};
use super::answer::seating::{self, Pools};
use super::exact::decompose::{Allocation, decompose};
use super::exact::engine::Method;
use super::exact::layout;
use super::overload::{conflict, dropping, one_speed};
use super::restate::instance::Instance;
use super::restate::range;
use crate::support::{Meter, parallel};
use crate::{
    Error, Fault, OnInfeasible, Options, Problem, Schedule, Solver, Status, Stop, Subject,
};

/// The problem must be valid.
pub fn solve(problem: &Problem, options: &Options) -> Result<Schedule, Error> {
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

pub(super) fn plan(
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
    let plan = || {
        let (jobs, spans) = layout::all_jobs(allocated, options, |job, held, spans| {
            layout::for_energy(allocated, &allocation, job, prices[job], held, spans)
        })?;
        let seating = seating::seat(problem, &spans, &Pools::default(), options)?;
        Ok::<_, Error>(Plan {
            jobs,
            spans,
            seating,
        })
    };
    let bound = || bound::of_time_prices(&instance, &prices, &mut Meter::new(stop));
    let (plan, bound) = parallel::join(instance.jobs.len(), plan, bound);
    let plan = plan?;
    let lacking = (plan.jobs.iter().zip(&allocation.grants))
        .map(|(job, grant)| job.time_price * (job.processing_time - grant.time).max(0.0));
    let bound = bound?.forgiving(lacking.sum());
    let schedule = figures::schedule(problem, None, solver, plan, bound)?;
    if schedule.status != Status::Optimal && restricted.is_none() {
        return Err(range::unproved(schedule.gap));
    }
    Ok(Schedule {
        unscheduled,
        engine_takeovers,
        ..schedule
    })
}

/// Every job's optimal time, or the conflict that prevents it.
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
        Some(Solver::Batch) => misfit("batch plans only with `preemption` false".to_owned()),
        Some(solver) => Ok(solver),
        None if machines == 1 => Ok(Solver::SingleMachine),
        None if costs > 1 => Ok(Solver::ParallelJobDependent),
        None => Ok(Solver::ParallelCommonCost),
    }
}

/// Jobs that fit only by the tolerance have an infinite rent. Any price that is at least every
/// other job's, and keeps them at top speed, proves as much.
fn time_prices(instance: &Instance, allocation: &Allocation) -> Vec<f64> {
    let grants = || instance.jobs.iter().zip(&allocation.grants);
    let finite_rents = grants().map(|(job, grant)| match grant.rent {
        f64::INFINITY => instance.curve(job).rent(grant.time / job.work),
        rent => rent,
    });
    let highest = finite_rents.fold(f64::NEG_INFINITY, f64::max);
    let prices = grants().map(|(_, grant)| grant.rent.min(highest) + instance.idle_power);
    prices.collect()
}
