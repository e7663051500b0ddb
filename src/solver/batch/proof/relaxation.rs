//! The same jobs with free preemption and no caps, solved exactly.

use crate::solver::preemptive;
use crate::{Error, JobPlan, OnInfeasible, Options, Problem, Stop};

/// By position in `positions`, how each of those jobs runs. `None` where the exact solver refuses
/// the problem, which it does for some that have a plan without preemption.
///
/// With `is_priced` false the energy prices are left out, and only conflict and speeds mean anything.
pub fn solve(
    problem: &Problem,
    positions: &[usize],
    is_priced: bool,
    (options, stop): (&Options, &Stop),
) -> Result<Option<Vec<JobPlan>>, Error> {
    let relaxed = Problem {
        machines: problem.machines.clone(),
        costs: problem.costs.clone(),
        jobs: positions.iter().map(|&job| problem.jobs[job]).collect(),
        idle_power: problem.idle_power,
        energy_prices: problem.energy_prices.clone().filter(|_| is_priced),
        ..Problem::new()
    };
    let options = Options {
        solver: None,
        on_infeasible: OnInfeasible::Reject,
        one_speed_per_job: false,
        preemption: true,
        segments: false,
        stop: stop.clone(),
        ..options.clone()
    };
    match preemptive::solve(&relaxed, &options) {
        Ok(schedule) => Ok(Some(schedule.jobs)),
        Err(Error::Infeasible(mut conflict)) => {
            conflict
                .jobs
                .iter_mut()
                .for_each(|job| *job = positions[*job]);
            conflict.jobs.sort_unstable();
            Err(Error::Infeasible(conflict))
        }
        Err(Error::Stopped) => Err(Error::Stopped),
        Err(_) => Ok(None),
    }
}
