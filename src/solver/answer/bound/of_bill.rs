//! The bound on the bill that prices θ of work prove.

use super::Bound;
use super::auction::{self, Bid};
use crate::solver::restate::instance::Instance;
use crate::solver::restate::response::Response;
use crate::solver::tolerance::NEGLIGIBLE;
use crate::support::{Meter, Sum};
use crate::tariff::Tariff;
use crate::{Error, Problem};

/// Each job pays θ for its work, and in each price step bids for machines the profit π(θ, c) that
/// they would make on it. `prices` is by job of the instance.
pub fn of_work_prices(
    problem: &Problem,
    instance: &Instance,
    tariff: &Tariff,
    prices: &[f64],
    meter: &mut Meter,
) -> Result<Bound, Error> {
    let (jobs, times) = (&instance.jobs, &instance.times);
    let (mut value, mut magnitude) = (Sum::default(), 0.0);
    for (job, price) in jobs.iter().zip(prices) {
        value.add(price * job.work);
        magnitude += price.abs() * job.work;
    }
    let mut responses: Vec<Option<Response>> = instance.curves.iter().map(|_| None).collect();
    let (mut open, mut bids, mut step_times) = (Vec::new(), Vec::new(), Vec::new());
    let (mut released, mut first) = (0, 0);
    for (step, &energy_price) in tariff.prices().iter().enumerate() {
        // The step meets the intervals `first..last`.
        let (start, end) = tariff.bounds(step);
        first += times[first..]
            .iter()
            .skip(1)
            .take_while(|&&time| time <= start)
            .count();
        let within = times[first..]
            .iter()
            .take_while(|&&time| time < end)
            .count();
        let last = (first + within).min(instance.machines.len());
        while jobs
            .get(released)
            .is_some_and(|job| (job.from as usize) < last)
        {
            open.push(released);
            released += 1;
        }
        open.retain(|&index| jobs[index].to as usize > first);

        bids.clear();
        for &index in &open {
            let job = &jobs[index];
            let response = responses[job.curve as usize].get_or_insert_with(|| {
                let cost = &problem.costs[problem.jobs[job.position as usize].cost.0];
                Response::new(cost, problem.idle_power)
            });
            let price = response.profit(prices[index], energy_price);
            meter.spend(instance.effort(index))?;
            bids.extend((price > 0.0).then(|| Bid {
                from: job.from.saturating_sub(first as u32),
                to: job.to.min(last as u32) - first as u32,
                width: job.width,
                price,
            }));
        }
        meter.spend(1)?;
        if bids.is_empty() {
            continue;
        }
        step_times.clear();
        step_times.extend(
            times[first..=last]
                .iter()
                .map(|time| time.clamp(start, end)),
        );
        let sold = auction::time_sold(&step_times, &instance.machines[first..last], &bids, meter)?;
        for (bid, sold) in bids.iter().zip(sold).filter(|&(_, sold)| sold > 0.0) {
            value.add(-bid.price * sold);
            magnitude += bid.price * sold;
        }
    }
    Ok(Bound {
        value: value.value(),
        rounding: NEGLIGIBLE * magnitude,
    })
}
