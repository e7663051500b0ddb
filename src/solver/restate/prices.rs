//! What energy prices ask of a problem beyond valid values.

use super::instance::Instance;
use crate::tariff::Tariff;
use crate::{Error, Fault, Limit, Options, Problem, Subject};

/// Refuses a job without a top speed whose window holds a price of zero or less: there a faster
/// run would always be at least as good.
pub fn check_top_speeds(
    problem: &Problem,
    instance: &Instance,
    tariff: &Tariff,
) -> Result<(), Error> {
    let prices = tariff.prices();
    let free_steps: Vec<usize> = (0..prices.len()).filter(|&s| prices[s] <= 0.0).collect();
    if free_steps.is_empty() {
        return Ok(());
    }
    for job in (instance.jobs.iter()).filter(|job| instance.least_time(job) == 0.0) {
        let (release, deadline) = instance.window(job);
        let steps = tariff.steps(release, deadline);
        let next = free_steps.get(free_steps.partition_point(|&step| step < steps.start));
        if let Some(&step) = next.filter(|step| steps.contains(step)) {
            let message = format!(
                "is needed, since energy costs {:?} at {:?}: without a top speed no schedule has \
                 the least bill",
                prices[step],
                tariff.bounds(step).0.max(release)
            );
            let cost = Subject::Cost(problem.jobs[job.position as usize].cost);
            return Err(Fault::new(cost, "max_speed", message).into());
        }
    }
    Ok(())
}

/// The work of the exact solver and of the bound grows with the price steps in each job's window.
pub fn check_pairs(instance: &Instance, tariff: &Tariff, options: &Options) -> Result<(), Error> {
    let allowed = options.max_price_pairs;
    if instance.jobs.len().saturating_mul(tariff.prices().len()) <= allowed {
        return Ok(());
    }
    let windows = instance.jobs.iter().map(|job| instance.window(job));
    let pairs = windows.map(|(release, deadline)| tariff.steps(release, deadline).len());
    if pairs.sum::<usize>() > allowed {
        let limit = Limit::PricePairs;
        return Err(Error::TooLarge { limit, allowed });
    }
    Ok(())
}

/// The exact solver needs all jobs to pick the same speed at the same prices.
pub fn check_one_cost(instance: &Instance) -> Result<(), Error> {
    match instance.curves.len() {
        0 | 1 => Ok(()),
        costs => {
            let message = format!(
                "need one cost function for all jobs, but they use {costs}; a plan with \
                 `preemption: false` takes any mix"
            );
            Err(Fault::new(Subject::Problem, "energy_prices", message).into())
        }
    }
}

/// The refusal of a job that would lower the bill by running at speed 0 at `time`.
pub fn crawl(problem: &Problem, job: usize, time: f64, price: f64) -> Error {
    let message = format!(
        "must be above 0, since at {time:?}, where energy costs {price:?}, a job would lower the \
         bill by running ever more slowly instead of leaving its machine idle"
    );
    Fault::new(Subject::Cost(problem.jobs[job].cost), "min_speed", message).into()
}
