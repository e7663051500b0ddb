//! Problems that are valid but that `f64` cannot carry through, and how to rescale them.

use super::instance::{Instance, InstanceJob};
use crate::solver::tolerance::ROUNDING;
use crate::support::spacing;
use crate::{Error, Fault, JobPlan, Problem, Schedule, Subject};

/// Refuses sums of time or work that overflow, before anything is computed from them.
pub fn check_totals(instance: &Instance, machines: usize) -> Result<(), Error> {
    let (Some(first), Some(last)) = (instance.times.first(), instance.times.last()) else {
        return Ok(());
    };
    let work: f64 = instance.jobs.iter().map(|job| job.work).sum();
    if ((last - first) * machines as f64 * 4.0).is_finite() && (4.0 * work).is_finite() {
        return Ok(());
    }
    Err(whole_problem(
        "the total machine time or work overflows a 64-bit float; \
         rescale times and work to a larger unit",
    ))
}

pub fn run_too_short(instance: &Instance, job: &InstanceJob) -> Error {
    let (release, deadline) = instance.window(job);
    run_too_short_at(job.position as usize, release, deadline)
}

pub fn run_too_short_at(job: usize, release: f64, deadline: f64) -> Error {
    let message = format!(
        "the job's run is too short to be written in 64-bit floats, whose spacing in its window \
         is up to {:e}; move the time origin nearer to its window, or leave out jobs that are \
         many orders of magnitude smaller than the others",
        spacing(release, deadline)
    );
    Fault::new(Subject::Job(job), "work", message).into()
}

pub fn job_overflows(job: usize) -> Error {
    let message = "the job's speed, energy or time price is beyond the range of a 64-bit float; \
                   rescale the units of work and power so that speeds and powers are nearer to 1";
    Fault::new(Subject::Job(job), "work", message).into()
}

pub fn total_overflows() -> Error {
    whole_problem(
        "the total energy or power overflows a 64-bit float; rescale power to a larger unit",
    )
}

pub fn total_underflows() -> Error {
    whole_problem("the energy is too small for a 64-bit float; rescale power to a smaller unit")
}

pub fn overload_overflows() -> Error {
    whole_problem(
        "the jobs do not fit at top speed, by a factor that 64-bit floats cannot hold; \
         check that work, times and speeds are in matching units",
    )
}

/// Whether a gap can be put down to `f64`: a job's time vanishes in the rounding of its timestamps,
/// one time, energy or price in that of another, or a value is too small to keep its digits.
pub fn is_too_spread(problem: &Problem, schedule: &Schedule) -> bool {
    fn is_spread(values: impl Iterator<Item = f64> + Clone) -> bool {
        values.clone().fold(f64::MAX, f64::min) < ROUNDING * values.fold(0.0, f64::max)
    }
    let is_lost = |plan: &JobPlan| {
        let (job, time) = (&problem.jobs[plan.job], plan.processing_time);
        time < ROUNDING * job.release.abs().max(job.deadline.abs())
            || plan.time_price.is_subnormal()
            || (plan.energy / time).is_subnormal()
    };
    let prices = problem
        .energy_prices
        .iter()
        .flatten()
        .map(|step| step.value.abs());
    let jobs = schedule.jobs.iter();
    jobs.clone().any(is_lost)
        || is_spread(jobs.clone().map(|job| job.processing_time))
        || is_spread(jobs.map(|job| job.energy.max(f64::MIN_POSITIVE)))
        || is_spread(prices.filter(|&price| price > 0.0))
}

pub fn unproved(gap: f64) -> Error {
    whole_problem(format!(
        "the values are too many orders of magnitude apart for 64-bit floats to prove a schedule \
         optimal (gap {gap:e}); rescale the units so that speeds and powers are nearer to 1, or \
         plan jobs of very different scale separately"
    ))
}

fn whole_problem(message: impl Into<String>) -> Error {
    Fault::new(Subject::Problem, "jobs", message).into()
}
