//! From a problem to its best schedule, in stages.
//!
//! [`live`] cuts off the past and settles the running jobs. [`restate`] puts the problem in the solvers' terms. The [`exact`] decomposition finds each
//! job's time and price, and [`overload`] deals with demand that does not fit; [`preemptive`] puts
//! these together, and [`batch`] searches for plans without preemption. Whatever the planner,
//! [`answer`] names the machines and checks the proof. Where machines may [`sleep`], that stage
//! calls the planners.

mod answer;
mod batch;
mod exact;
mod live;
mod overload;
mod preemptive;
mod restate;
pub(crate) mod sleep;
#[cfg(test)]
mod takeover_tests;
pub(crate) mod tolerance;

use crate::{Error, Options, Problem, Schedule};
#[cfg(feature = "server")]
pub(crate) use {batch::search_steps, live::as_planned};

/// Finds the schedule that meets every deadline on the least energy, or with
/// [energy prices](Problem::set_energy_prices) for the least bill.
///
/// # Errors
///
/// See [`Error`]: bad values, jobs that cannot fit, a limit passed, or a stop.
pub fn solve(problem: &Problem, options: &Options) -> Result<Schedule, Error> {
    let faults = problem.faults(options);
    if !faults.is_empty() {
        return Err(Error::Invalid(faults));
    }
    solve_valid(problem, options)
}

/// [`solve`] for a problem that is known to have no faults.
pub(crate) fn solve_valid(problem: &Problem, options: &Options) -> Result<Schedule, Error> {
    options.stop.check()?;
    let problem = &*live::restate(problem, options, &options.stop)?;
    match &problem.sleep {
        Some(sleep) => sleep::solve(problem, sleep, options),
        None => plan(problem, options),
    }
}

/// The plan of a [restated](live::restate) problem, for machines that stay awake.
fn plan(problem: &Problem, options: &Options) -> Result<Schedule, Error> {
    let mut schedule = match options.preemption {
        true => preemptive::solve(problem, options)?,
        false => batch::solve(problem, options)?,
    };
    schedule.unscheduled.sort_by_key(|dropped| dropped.job);
    for job in &mut schedule.jobs {
        let deadline = problem.jobs[job.job].deadline;
        job.lateness = (job.finish > deadline).then_some(job.finish - deadline);
    }
    Ok(schedule)
}
