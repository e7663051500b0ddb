//! The schedule with the least bill under energy prices.

use super::attempt::{Attempt, seat};
use super::energy;
use crate::solver::answer::{bound, figures};
use crate::solver::exact::decompose::decompose;
use crate::solver::exact::engine::Method;
use crate::solver::exact::layout::{self, Layouts};
use crate::solver::exact::priced::layout::Layout;
use crate::solver::exact::priced::market::WorkMarket;
use crate::solver::exact::priced::one_speed;
use crate::solver::overload::dropping;
use crate::solver::restate::instance::Instance;
use crate::solver::restate::prices;
use crate::solver::restate::response::Response;
use crate::support::{Meter, parallel, sum};
use crate::tariff::Tariff;
use crate::{CostId, Error, OnInfeasible, Options, Problem, Schedule, Solver};

pub fn plan(
    problem: &Problem,
    tariff: &Tariff,
    mut instance: Instance,
    method: Method,
    solver: Solver,
    options: &Options,
) -> Result<Attempt, Error> {
    let stop = &options.stop;
    prices::check_one_cost(&instance)?;
    prices::check_top_speeds(problem, &instance, tariff)?;
    prices::check_pairs(&instance, tariff, options)?;
    // Prices change nothing about which jobs fit.
    let (mut engine_takeovers, mut unscheduled) = (0, Vec::new());
    if options.on_infeasible == OnInfeasible::Drop {
        let (kept, dropped) = dropping::keep_what_fits(problem, &mut instance, &method, stop)?;
        (engine_takeovers, unscheduled) = (kept.takeovers, dropped);
    }
    instance.cut_at(tariff.edges());
    let (layouts, takeovers) =
        lay_out(problem, tariff, &instance, &method, options).or_else(|error| {
            // A job that lacks time shows as one that cannot be laid out. Name the conflict instead.
            if let Error::Invalid(_) = error {
                energy::allocate(&instance, &method, stop)?;
            }
            Err(error)
        })?;

    let work_prices: Vec<f64> = layouts
        .plans
        .iter()
        .filter_map(|job| job.work_price)
        .collect();
    let (plan, bound) = parallel::join(
        instance.jobs.len(),
        || seat(problem, layouts, options),
        || {
            bound::of_work_prices(
                problem,
                &instance,
                tariff,
                &work_prices,
                &mut Meter::new(stop),
            )
        },
    );
    let (plan, forgiven) = plan?;
    let bound = bound?.forgiving(forgiven);
    let due = problem.due_at(&plan.jobs);
    let schedule = figures::schedule(&due, Some(tariff), solver, plan, bound)?;
    Ok(Attempt {
        schedule: Schedule {
            unscheduled,
            engine_takeovers: engine_takeovers + takeovers,
            ..schedule
        },
        is_restricted: options.one_speed_per_job,
    })
}

/// Also returns the engine's takeovers.
fn lay_out(
    problem: &Problem,
    tariff: &Tariff,
    instance: &Instance,
    method: &Method,
    options: &Options,
) -> Result<(Layouts, usize), Error> {
    let first_job = instance
        .jobs
        .first()
        .map(|job| &problem.jobs[job.position as usize]);
    let cost = &problem.costs[first_job.map_or(CostId::DEFAULT, |job| job.cost).0];
    let response = Response::new(cost, problem.idle_power);
    let market = WorkMarket::new(instance, tariff, &response);
    // The intervals stretch differently from part to part, so no flow can be carried.
    let allocation = decompose(
        instance,
        &market,
        method.clone().job_dependent(),
        &options.stop,
    )?;
    drop(market);

    let one_speed = (options.one_speed_per_job)
        .then(|| one_speed::Candidates::new(cost, &response, problem.idle_power));
    let layout = Layout::new(
        problem,
        instance,
        (tariff, &response),
        &allocation,
        one_speed,
    );
    let layouts = layout::all_jobs(instance, options, |job, held, spans, meter| {
        layout.job(job, held, spans, meter)
    })?;
    if !options.one_speed_per_job {
        return Ok((layouts, allocation.takeovers));
    }

    // Where prices vary little within the windows, the plan that ignores them rounds better.
    let (unpriced, takeovers) = energy::lay_out(instance, method, options)?;
    let takeovers = allocation.takeovers + takeovers;
    let unpriced = layout.of_spans(unpriced.spans, &layouts.plans);
    let is_cheaper = added_bill(problem, tariff, &unpriced) < added_bill(problem, tariff, &layouts);
    Ok((if is_cheaper { unpriced } else { layouts }, takeovers))
}

/// What the jobs add to the bill of idle machines.
fn added_bill(problem: &Problem, tariff: &Tariff, layouts: &Layouts) -> f64 {
    sum(layouts.spans.iter().map(|span| {
        let added = f64::from(span.machines) * (span.power - problem.idle_power);
        added * tariff.over(span.start, span.end)
    }))
}
