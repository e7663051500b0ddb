//! The schedule of least energy.

use super::attempt::{Attempt, seat};
use crate::solver::answer::{bound, figures};
use crate::solver::exact::engine::Method;
use crate::solver::exact::layout::{self, Layouts};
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
    let (allocation, unscheduled) = match options.on_infeasible {
        OnInfeasible::Reject | OnInfeasible::Late => {
            (allocate(&instance, &method, stop)?, Vec::new())
        }
        OnInfeasible::Drop => dropping::keep_what_fits(problem, &mut instance, &method, stop)?,
    };
    let times = Times::new(&instance, allocation, &method, options)?;
    let prices = &times.prices;
    let plan = || seat(problem, times.lay_out(options)?, options);
    let bound = || bound::of_time_prices(&instance, prices, &mut Meter::new(stop));
    let (plan, bound) = parallel::join(instance.jobs.len(), plan, bound);
    let (plan, forgiven) = plan?;
    let due = problem.due_at(&plan.jobs);
    let schedule = figures::schedule(&due, None, solver, plan, bound?.forgiving(forgiven))?;
    Ok(Attempt {
        schedule: Schedule {
            unscheduled,
            engine_takeovers: times.allocation.takeovers,
            ..schedule
        },
        is_restricted: times.restricted.is_some(),
    })
}

/// The jobs of that schedule before they are seated or proved, and the engine's takeovers.
pub fn lay_out(
    instance: &Instance,
    method: &Method,
    options: &Options,
) -> Result<(Layouts, usize), Error> {
    let optimum = allocate(instance, method, &options.stop)?;
    let times = Times::new(instance, optimum, method, options)?;
    Ok((times.lay_out(options)?, times.allocation.takeovers))
}

/// Every job's time under the options, and its price.
struct Times<'a> {
    instance: &'a Instance,
    /// The instance with jobs held to one level, if any had to be.
    restricted: Option<Instance>,
    allocation: Allocation,
    /// Those of the unrestricted optimum, so that the gap shows what one speed costs.
    prices: Vec<f64>,
}

impl<'a> Times<'a> {
    fn new(
        instance: &'a Instance,
        optimum: Allocation,
        method: &Method,
        options: &Options,
    ) -> Result<Self, Error> {
        let prices = time_prices(instance, &optimum);
        let (mut restricted, mut allocation) = (None, optimum);
        if options.one_speed_per_job
            && let Some((fixed, anew)) =
                one_speed::fix_levels(instance, &allocation, method, &options.stop)?
        {
            (restricted, allocation) = (Some(fixed), anew);
        }
        Ok(Self {
            instance,
            restricted,
            allocation,
            prices,
        })
    }

    fn lay_out(&self, options: &Options) -> Result<Layouts, Error> {
        let instance = self.restricted.as_ref().unwrap_or(self.instance);
        layout::all_jobs(instance, options, |job, held, spans, meter| {
            let price = self.prices[job];
            layout::energy::job(instance, &self.allocation, job, price, held, spans, meter)
        })
    }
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
