//! The schedule of least energy.

use super::attempt::{Attempt, seat};
use crate::solver::answer::{bound, figures};
use crate::solver::exact::engine::Method;
use crate::solver::exact::layout;
use crate::solver::exact::time_market::{Allocation, decompose};
use crate::solver::overload::{conflict, dropping, one_speed};
use crate::solver::restate::instance::Instance;
use crate::support::{Meter, parallel};
use crate::{Error, OnInfeasible, Options, Problem, Schedule, Solver, Stop};

pub fn plan(
    problem: &Problem,
    mut instance: Instance,
    method: Method,
    solver: Solver,
    options: &Options,
) -> Result<Attempt, Error> {
    let stop = &options.stop;
    let (mut allocation, unscheduled) = match options.on_infeasible {
        OnInfeasible::Reject => (allocate(&instance, &method, stop)?, Vec::new()),
        OnInfeasible::Drop => dropping::keep_what_fits(problem, &mut instance, &method, stop)?,
    };
    // The prices stay those of the unrestricted optimum, so the gap shows what one speed costs.
    let prices = time_prices(&instance, &allocation);
    let mut restricted = None;
    if options.one_speed_per_job
        && let Some((fixed, anew)) = one_speed::fix_levels(&instance, &allocation, &method, stop)?
    {
        (restricted, allocation) = (Some(fixed), anew);
    }

    let allocated = restricted.as_ref().unwrap_or(&instance);
    let plan = || {
        let layouts = layout::all_jobs(allocated, options, |job, held, spans, meter| {
            layout::energy::job(allocated, &allocation, job, prices[job], held, spans, meter)
        })?;
        seat(problem, layouts, options)
    };
    let bound = || bound::of_time_prices(&instance, &prices, &mut Meter::new(stop));
    let (plan, bound) = parallel::join(instance.jobs.len(), plan, bound);
    let (plan, forgiven) = plan?;
    let schedule = figures::schedule(problem, None, solver, plan, bound?.forgiving(forgiven))?;
    Ok(Attempt {
        schedule: Schedule {
            unscheduled,
            engine_takeovers: allocation.takeovers,
            ..schedule
        },
        is_restricted: restricted.is_some(),
    })
}

/// Every job's optimal time, or the conflict that prevents it.
pub fn allocate(instance: &Instance, method: &Method, stop: &Stop) -> Result<Allocation, Error> {
    let allocation = decompose(instance, method.clone(), stop)?;
    conflict::check(instance, &allocation, &mut Meter::new(stop))?;
    Ok(allocation)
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
