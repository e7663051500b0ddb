//! The planner for schedules with preemption: for least [`energy`], or for the least [`bill`].
//! Where jobs may be [`late`], it first finds deadlines that they can keep.

mod attempt;
mod bill;
mod energy;
mod late;
mod second_try;

use super::exact::engine::Method;
use super::restate::instance::Instance;
use super::restate::range;
use crate::support::Meter;
use crate::tariff::Tariff;
use crate::{Engine, Error, Fault, OnInfeasible, Options, Problem, Schedule, Solver, Subject};
#[cfg(test)]
pub(super) use energy::plan as plan_for_energy;

/// The problem must be valid.
pub fn solve(problem: &Problem, options: &Options) -> Result<Schedule, Error> {
    if options.on_infeasible == OnInfeasible::Late {
        let due = late::with_deadlines_that_fit(problem, options)?;
        return solve_within(problem, &due, options);
    }
    let mut schedule = solve_within(problem, problem, options)?;
    schedule.unscheduled.extend(problem.empty_windows());
    Ok(schedule)
}

/// Plans the jobs of `problem` in the windows that they have in `due`.
fn solve_within(problem: &Problem, due: &Problem, options: &Options) -> Result<Schedule, Error> {
    let tariff = Tariff::of(due);
    second_try::if_unproved(due, options, |options, is_second| {
        let instance = Instance::new(due, &mut Meter::new(&options.stop))?;
        range::check_totals(&instance, problem.machine_count())?;
        let solver = choose_solver(problem, &instance, options)?;
        let method = match solver {
            // One machine has a single algorithm, whatever the engine.
            Solver::SingleMachine if is_second => {
                let fast = options.clone().with_engine(Engine::Auto);
                Method::new(Solver::ParallelJobDependent, &fast)
            }
            _ => Method::new(solver, options),
        };
        match &tariff {
            Some(tariff) => bill::plan(problem, tariff, instance, method, solver, options),
            None => energy::plan(problem, instance, method, solver, options),
        }
    })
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
