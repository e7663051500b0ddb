//! Step 1 of the decomposition: the rent at which a part's demand meets its supply, when only
//! the total and each job's own window count.
//!
//! Jobs that would take more than their window holds, or less than they own, are pinned to that
//! bound by the variable-fixing method of Bitran and Hax. The paper leaves such jobs to the
//! flow; pinning them here saves a level of flows for each round. A round takes linear time and
//! is a Newton step on a piecewise-linear function, so their number is bounded by the width of
//! a float rather than by the number of jobs.

mod clearing;
mod root;
mod ties;

use super::part::Part;
use super::ticks::Grid;
use crate::Error;
use crate::solver::restate::curve::Curve;
use crate::solver::tolerance::ROUNDING;
use crate::support::{Meter, Sum};
use clearing::Buyer;

pub struct Balance {
    /// Infinite where even top speeds need more than the supply.
    pub rent: f64,
    /// The machine time each job would take at that rent if it had no bounds.
    pub wishes: Vec<f64>,
}

/// A job that is not pinned.
#[derive(Clone, Copy)]
struct FreeJob {
    curve: u32,
    work: f64,
    owned: f64,
    /// The time its window holds in the part.
    room: f64,
}

impl FreeJob {
    /// What it wishes for beyond the time it owns.
    fn extra(&self, buyers: &[Buyer]) -> f64 {
        self.work * buyers[self.curve as usize].pace - self.owned
    }
}

pub fn balance(
    part: &Part,
    grid: &Grid,
    curves: &[Curve],
    mut rent_floor: f64,
    meter: &mut Meter,
) -> Result<Balance, Error> {
    let buyers = part.curves.iter().map(|&curve| &curves[curve as usize]);
    let mut buyers: Vec<Buyer> = buyers.map(Buyer::new).collect();
    let jobs = part.jobs.iter().zip(&grid.flow.jobs);
    let mut free: Vec<FreeJob> = jobs
        .map(|(job, demand)| FreeJob {
            curve: job.curve,
            work: job.work,
            owned: job.owned,
            room: grid.time(demand.room()),
        })
        .collect();
    let mut supply = Sum::default();
    supply.add(grid.time(grid.supply));

    let rent = loop {
        meter.spend(free.len())?;
        let total = gather(&free, &mut buyers, supply);
        let rent = clearing::clear(&mut buyers, total, rent_floor, meter)?;
        let excess = excess_demand(&free, &buyers, supply);
        if excess == 0.0 {
            break rent;
        }
        // The rent must rise if there is excess and fall if not, and the jobs that this takes
        // further past a bound stay there.
        let before = free.len();
        if excess > 0.0 {
            free.retain(|job| job.extra(&buyers) >= 0.0);
            rent_floor = rent;
        } else {
            free.retain(|job| {
                let is_free = job.extra(&buyers) <= job.room;
                if !is_free {
                    supply.add(-job.room);
                }
                is_free
            });
        }
        if free.is_empty() || free.len() == before {
            break rent;
        }
    };

    let wishes = part.jobs.iter();
    let wishes = wishes.map(|job| job.work * buyers[job.curve as usize].pace);
    let mut wishes: Vec<f64> = wishes.collect();
    ties::round_to_levels(part, grid, &buyers, &mut wishes);
    Ok(Balance { rent, wishes })
}

/// Sums the free work by curve, and returns the time there is for it.
fn gather(free: &[FreeJob], buyers: &mut [Buyer], mut total: Sum) -> f64 {
    let mut work = vec![Sum::default(); buyers.len()];
    for job in free {
        work[job.curve as usize].add(job.work);
        total.add(job.owned);
    }
    for (buyer, work) in buyers.iter_mut().zip(work) {
        buyer.work = work.value();
    }
    total.value().max(0.0)
}

/// FlowJob within the bounds less supply; 0 if that is only rounding. Jobs at a bound add no
/// rounding, which keeps this exact where the supply is tiny beside what they own.
fn excess_demand(free: &[FreeJob], buyers: &[Buyer], supply: Sum) -> f64 {
    let (mut unsold, mut magnitude) = (supply, supply.value());
    for job in free {
        let extra = job.extra(buyers);
        let bounded = extra.max(0.0).min(job.room);
        unsold.add(-bounded);
        magnitude += if bounded == extra { job.owned } else { 0.0 };
    }
    let excess = -unsold.value();
    if excess.abs() > ROUNDING * magnitude {
        excess
    } else {
        0.0
    }
}
