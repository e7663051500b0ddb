//! The least energy that a checked schedule is compared with.

use crate::{Error, OnInfeasible, Options, Problem, Subject, solve};

/// Least energy of all jobs but the ascending `unscheduled`; `None` where they do not fit.
pub(super) fn least_energy(
    problem: &Problem,
    unscheduled: &[usize],
    options: &Options,
) -> Result<Option<f64>, Error> {
    let kept: Vec<usize> = (0..problem.jobs.len())
        .filter(|job| unscheduled.binary_search(job).is_err())
        .collect();
    let rest = Problem {
        machines: problem.machines.clone(),
        costs: problem.costs.clone(),
        jobs: kept.iter().map(|&job| problem.jobs[job]).collect(),
        idle_power: problem.idle_power,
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
        Err(Error::Invalid(mut faults)) => {
            for fault in &mut faults {
                if let Subject::Job(job) = &mut fault.subject {
                    *job = kept[*job];
                }
            }
            Err(Error::Invalid(faults))
        }
        Err(other) => Err(other),
    }
}
