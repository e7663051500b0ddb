//! The lower bound that a set of prices proves, by weak duality.
//!
//! Let every job buy whatever time suits it at its own price, and take back the most that the
//! machines could earn by selling each moment to the open jobs that pay best. No schedule
//! costs less, and at the right prices the best one costs exactly that.

use super::instance::Instance;
use super::support::{Meter, RankSet, parallel, sum};
use crate::Error;

/// The bound without the energy of idle machines; `prices` is by task.
pub fn lower_bound(instance: &Instance, prices: &[f64], meter: &mut Meter) -> Result<f64, Error> {
    let sold = time_sold(instance, prices, meter)?;
    let mut terms = Vec::with_capacity(prices.len());
    for ((task, &price), sold) in instance.tasks.iter().zip(prices).zip(sold) {
        meter.spend(instance.curve(task).effort())?;
        let (curve, (release, deadline)) = (instance.curve(task), instance.window(task));
        let rent = price - instance.idle_power;
        let room = (deadline - release) * f64::from(task.width);
        let gears = curve.gears(task.work, room.min(task.work * curve.pace(rent)));
        let time = gears.time();
        terms.push(gears.energy() - instance.idle_power * time + price * (time - sold));
    }
    Ok(sum(terms))
}

#[derive(Clone, Copy, Default)]
struct Bidder {
    width: u32,
    machines: u32,
    since: f64,
    /// Kept per job, since a running total of prices would lose the small ones.
    sold: f64,
}

/// Bidders are numbered by rank, highest price first.
struct Auction {
    bidders: Vec<Bidder>,
    wanting: RankSet,
    holding: RankSet,
    free: i64,
    now: f64,
}

/// The machine time that goes to each task when the highest bids win.
fn time_sold(instance: &Instance, prices: &[f64], meter: &mut Meter) -> Result<Vec<f64>, Error> {
    let tasks = &instance.tasks;
    let by_price = parallel::order_by(prices.iter().map(|price| -price));
    let mut rank = vec![0_u32; tasks.len()];
    for (position, &(_, task)) in by_price.iter().enumerate() {
        rank[task as usize] = position as u32;
    }
    meter.spend(tasks.len())?;
    let mut by_deadline: Vec<u64> = (tasks.iter().zip(&rank))
        .map(|(task, &rank)| u64::from(task.to) << 32 | u64::from(rank))
        .collect();
    parallel::sort_by_key(&mut by_deadline, |&key| key);

    let mut auction = Auction {
        bidders: vec![Bidder::default(); tasks.len()],
        wanting: RankSet::new(tasks.len()),
        holding: RankSet::new(tasks.len()),
        free: 0,
        now: 0.0,
    };
    let mut releases = tasks.iter().zip(&rank).peekable();
    let mut deadlines = by_deadline.into_iter().peekable();
    let mut machines = 0;
    for (interval, &now) in instance.times.iter().enumerate() {
        auction.now = now;
        while let Some(due) = deadlines.next_if(|due| (due >> 32) as usize == interval) {
            auction.set_width(due as u32 as usize, 0);
        }
        while let Some((task, &rank)) = releases.next_if(|(task, _)| task.from as usize == interval)
        {
            auction.set_width(rank as usize, task.width);
        }
        let up = i64::from(instance.machines.get(interval).copied().unwrap_or(0));
        auction.free += up - machines;
        machines = up;
        auction.settle(meter)?;
    }
    Ok(rank
        .iter()
        .map(|&rank| auction.bidders[rank as usize].sold)
        .collect())
}

impl Auction {
    fn set_width(&mut self, rank: usize, width: u32) {
        self.bidders[rank].width = width;
        self.adjust(rank, i64::MIN / 2);
    }

    /// Moves machines until no bidder is left wanting above one that holds some.
    fn settle(&mut self, meter: &mut Meter) -> Result<(), Error> {
        loop {
            meter.spend(1)?;
            match (self.wanting.first(), self.holding.last()) {
                (_, Some(lowest)) if self.free < 0 => self.adjust(lowest, self.free),
                (Some(highest), _) if self.free > 0 => self.adjust(highest, self.free),
                (Some(highest), Some(lowest)) if highest < lowest => {
                    let held = self.bidders[lowest].machines;
                    self.adjust(highest, i64::from(held));
                }
                _ => return Ok(()),
            }
        }
    }

    /// Changes a bidder's machines by as much of `change` as its width allows.
    fn adjust(&mut self, rank: usize, change: i64) {
        let bidder = &mut self.bidders[rank];
        if bidder.machines > 0 {
            bidder.sold += f64::from(bidder.machines) * (self.now - bidder.since);
        }
        let machines = (i64::from(bidder.machines) + change).clamp(0, i64::from(bidder.width));
        self.free += i64::from(bidder.machines) - machines;
        (bidder.machines, bidder.since) = (machines as u32, self.now);
        self.wanting.set(rank, bidder.machines < bidder.width);
        self.holding.set(rank, bidder.machines > 0);
    }
}
