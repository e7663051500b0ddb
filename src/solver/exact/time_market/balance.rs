//! Step 1 of the decomposition: the rent at which a part's demand meets its supply, when only
//! the total and each job's own window count.
//!
//! Jobs that would take more than their window holds, or less than they own, are pinned to that
//! bound by the variable-fixing method of Bitran and Hax. The paper leaves such jobs to the
//! flow; pinning them here saves a level of flows for each round. A round takes linear time and
//! is a Newton step on a piecewise-linear function, so their number is bounded by the width of
//! a float rather than by the number of jobs.

use super::demand::{CurveDemand, Demand};
use super::{clearing, ties};
use crate::Error;
use crate::solver::exact::part::Part;
use crate::solver::exact::ticks::Grid;
use crate::solver::restate::curve::Curve;
use crate::solver::tolerance::ROUNDING;
use crate::support::{Meter, Sum};

pub struct Balance {
    /// Infinite where even top speeds need more than the supply.
    pub rent: f64,
    /// The machine time each job would take at that rent if it had no bounds.
    pub wishes: Vec<f64>,
}

/// A job as the market sees it.
#[derive(Clone, Copy)]
struct MarketJob {
    curve: u32,
    work: f64,
    owned: f64,
    /// The time its window holds in the part.
    room: f64,
}

impl MarketJob {
    /// What it wishes for beyond the time it owns.
    fn extra(&self, curves: &[CurveDemand]) -> f64 {
        self.work * curves[self.curve as usize].pace - self.owned
    }
}

pub fn balance(
    part: &Part,
    grid: &Grid,
    curves: &[Curve],
    mut rent_floor: f64,
    meter: &mut Meter,
) -> Result<Balance, Error> {
    let mut demand = Demand::new(part.curves.iter().map(|&curve| &curves[curve as usize]));
    let jobs = part.jobs.iter().zip(&grid.flow.jobs);
    // The jobs that are not pinned.
    let mut free: Vec<MarketJob> = jobs
        .map(|(job, ticked)| MarketJob {
            curve: job.curve,
            work: job.work,
            owned: job.owned,
            room: grid.time(ticked.room()),
        })
        .collect();
    let mut supply = Sum::default();
    supply.add(grid.time(grid.supply));

    let rent = loop {
        meter.spend(free.len())?;
        let total = gather(&free, &mut demand.curves, supply);
        let rent = clearing::clear(&mut demand, total, rent_floor, meter)?;
        let excess = excess_demand(&free, &demand.curves, supply);
        if excess == 0.0 {
            break rent;
        }
        // The rent must rise if there is excess and fall if not, and the jobs that this takes
        // further past a bound stay there.
        let before = free.len();
        if excess > 0.0 {
            free.retain(|job| job.extra(&demand.curves) >= 0.0);
            rent_floor = rent;
        } else {
            let pinned = free.extract_if(.., |job| job.extra(&demand.curves) > job.room);
            pinned.for_each(|job| supply.add(-job.room));
        }
        if free.is_empty() || free.len() == before {
            break rent;
        }
    };

    let wishes = part.jobs.iter();
    let wishes = wishes.map(|job| job.work * demand.curves[job.curve as usize].pace);
    let mut wishes: Vec<f64> = wishes.collect();
    ties::round_to_levels(part, grid, &demand.curves, &mut wishes);
    Ok(Balance { rent, wishes })
}

/// Sums the free work by curve, and returns the time there is for it.
fn gather(free: &[MarketJob], curves: &mut [CurveDemand], mut total: Sum) -> f64 {
    let mut work = vec![Sum::default(); curves.len()];
    for job in free {
        work[job.curve as usize].add(job.work);
        total.add(job.owned);
    }
    for (curve, work) in curves.iter_mut().zip(work) {
        curve.work = work.value();
    }
    total.value().max(0.0)
}

/// Demand within the bounds less supply; 0 if that is only rounding. Jobs at a bound add no
/// rounding, which keeps this exact where the supply is tiny beside what they own.
fn excess_demand(free: &[MarketJob], curves: &[CurveDemand], supply: Sum) -> f64 {
    let (mut unsold, mut magnitude) = (supply, supply.value());
    for job in free {
        let extra = job.extra(curves);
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
