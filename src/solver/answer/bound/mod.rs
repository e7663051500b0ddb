//! The lower bound that a price for each job proves, by weak duality.
//!
//! Let every job buy whatever suits it at its own price, and take back the most that the machines
//! could earn by selling each moment to the open jobs that pay best. No schedule costs less, and
//! at the right prices the best one costs exactly that. Any prices will do, with any mix of cost
//! functions, so the bound also holds for plans without preemption.

pub mod auction;
mod of_bill;

use crate::Error;
pub(crate) use crate::schedule::Bound;
use crate::solver::restate::instance::Instance;
use crate::solver::tolerance::NEGLIGIBLE;
use crate::support::{Meter, Sum};
use auction::Bid;
pub use of_bill::of_work_prices;

/// The bound on energy that prices λ of machine time prove; `prices` is by job of the instance.
pub fn of_time_prices(
    instance: &Instance,
    prices: &[f64],
    meter: &mut Meter,
) -> Result<Bound, Error> {
    let bids = instance.jobs.iter().zip(prices).map(|(job, &price)| Bid {
        from: job.from,
        to: job.to,
        width: job.width,
        price,
    });
    let bids: Vec<Bid> = bids.collect();
    let sold = auction::time_sold(&instance.times, &instance.machines, &bids, meter)?;
    let (mut value, mut rounding) = (Sum::default(), 0.0);
    for ((job, &price), sold) in instance.jobs.iter().zip(prices).zip(sold) {
        meter.spend(instance.curve(job).effort())?;
        let (curve, (release, deadline)) = (instance.curve(job), instance.window(job));
        let rent = price - instance.idle_power;
        let room = (deadline - release) * f64::from(job.width);
        let speeds = curve.speeds(job.work, room.min(job.work * curve.pace(rent)));
        let time = speeds.time();
        value.add(speeds.energy() - instance.idle_power * time + price * (time - sold));
        rounding += NEGLIGIBLE * (speeds.energy() + price * time);
    }
    Ok(Bound {
        value: value.value(),
        rounding,
    })
}
