//! The least energy that a checked schedule is compared with.

use crate::{Error, OnInfeasible, Options, Problem, solve};

/// Least energy of all jobs but the ascending `unscheduled`; `None` where they do not fit, or
/// where `f64` cannot carry their optimum through.
pub(super) fn least_energy(
    problem: &Problem,
    unscheduled: &[usize],
    options: &Options,
) -> Result<Option<f64>, Error> {
    let jobs = problem.jobs.iter().enumerate();
    let kept = jobs.filter(|(position, _)| unscheduled.binary_search(position).is_err());
    let rest = Problem {
        machines: problem.machines.clone(),
        costs: problem.costs.clone(),
        jobs: kept.map(|(_, &job)| job).collect(),
        idle_power: problem.idle_power,
        ..Problem::new()
    };
    // Only the optimum that may mix levels is provable, so that is the yardstick.
    let exact = options
        .clone()
        .with_on_infeasible(OnInfeasible::Reject)
        .with_one_speed_per_job(false);
    match solve(&rest, &exact) {
        Ok(schedule) => {
            // Machines also idle through the windows of the jobs left out.
            let idle_time = problem.machine_time() - rest.machine_time();
            Ok(Some(schedule.energy + problem.idle_power * idle_time))
        }
        Err(Error::Infeasible(_)) => Ok(None),
        // The values are valid, so any fault but the choice of solver is one of range.
        Err(Error::Invalid(faults)) if faults.iter().all(|fault| fault.field != "solver") => {
            Ok(None)
        }
        Err(other) => Err(other),
    }
}
