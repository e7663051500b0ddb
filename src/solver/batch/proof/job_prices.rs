//! A price for each job, which proves a bound with any mix of cost functions.

use super::grid::{Pair, ShadowGrid};
use crate::solver::answer::bound::{self, Bound};
use crate::solver::batch::model::gang::{AllowedSpeeds, Gang};
use crate::solver::batch::model::rates::{Cells, Rates};
use crate::solver::batch::model::{Kept, Placement};
use crate::solver::restate::response::Response;
use crate::solver::tolerance::NEGLIGIBLE;
use crate::support::{Meter, sort_key};
use crate::{Error, JobPlan};

/// By gang: the price of its work if energy has prices, and else that of its time.
pub struct JobPrices {
    pub prices: Vec<f64>,
    pub bound: Bound,
}

impl Kept<'_> {
    /// The prices of the relaxation, if it has those that are needed.
    pub fn relaxed_prices(&self, relaxed: &[JobPlan]) -> Option<Vec<f64>> {
        let price = |job: &JobPlan| self.tariff.map_or(Some(job.time_price), |_| job.work_price);
        relaxed.iter().map(price).collect()
    }

    pub fn prove(&self, prices: Vec<f64>, meter: &mut Meter) -> Result<JobPrices, Error> {
        let bound = match self.tariff {
            Some(tariff) => {
                bound::of_work_prices(self.problem, self.instance, tariff, &prices, meter)
            }
            None => bound::of_time_prices(self.instance, &prices, meter),
        };
        bound.map(|bound| JobPrices { prices, bound })
    }

    /// For each cell, the mean price at which the bids of the open jobs just fill its machines.
    pub fn clearing_prices(
        &self,
        relaxed: &[JobPlan],
        grid: &ShadowGrid,
        meter: &mut Meter,
    ) -> Result<Vec<Pair>, Error> {
        let responses = self.responses();
        // A time price that was found without energy prices is in units of energy.
        let mean_price = |gang: &Gang| {
            self.tariff
                .map_or(1.0, |t| t.over(gang.release, gang.deadline) / gang.window())
        };
        let mean_prices: Vec<f64> = self.gangs.iter().map(mean_price).collect();
        let (mut open, mut bids, mut released) = (Vec::new(), Vec::new(), 0);
        let mut cleared = Vec::with_capacity(grid.0.len());
        for cell in &grid.0 {
            while self
                .gangs
                .get(released)
                .is_some_and(|gang| gang.release < cell.end)
            {
                open.push(released);
                released += 1;
            }
            open.retain(|&gang| self.gangs[gang].deadline > cell.start);
            bids.clear();
            for &gang in &open {
                let own = &self.gangs[gang];
                let curve = self.instance.jobs[gang].curve as usize;
                let bid = match (responses.get(curve), relaxed[gang].work_price) {
                    (Some(Some(response)), Some(price)) => response.profit(price, cell.price),
                    _ => relaxed[gang].time_price * mean_prices[gang],
                };
                let overlap = own.deadline.min(cell.end) - own.release.max(cell.start);
                bids.push((
                    bid,
                    f64::from(own.width) * overlap / (cell.end - cell.start),
                ));
            }
            cleared.push([clearing_price(&mut bids, cell.machines), 0.0]);
            meter.spend(1 + 8 * bids.len())?;
        }
        Ok(cleared)
    }

    /// By curve of the instance; none without energy prices.
    fn responses(&self) -> Vec<Option<Response>> {
        let curves = self.tariff.map_or(0, |_| self.instance.curves.len());
        let mut responses: Vec<_> = (0..curves).map(|_| None).collect();
        for job in &self.instance.jobs {
            if let Some(response @ None) = responses.get_mut(job.curve as usize) {
                let cost = self.problem.jobs[job.position as usize].cost;
                *response = Some(Response::new(
                    &self.problem.costs[cost.0],
                    self.problem.idle_power,
                ));
            }
        }
        responses
    }

    /// Prices where the exact solver gives none: what each job pays in `plan` if machine time has
    /// the prices of `rates`. With `is_refined`, work gets the price that proves most at those.
    pub fn own_prices(
        &self,
        plan: &[Option<Placement>],
        rates: &Rates,
        is_refined: bool,
        meter: &mut Meter,
    ) -> Result<Vec<f64>, Error> {
        let responses = if is_refined {
            self.responses()
        } else {
            Vec::new()
        };
        let jobs = self
            .gangs
            .iter()
            .zip(&self.instance.jobs)
            .zip(plan.iter().flatten());
        let prices = jobs.map(|((gang, job), Placement { block, .. })| {
            let cells = rates.cells().within(gang.release, gang.deadline);
            let paid = cells.cost(block, gang.width) / job.work;
            match (responses.get(job.curve as usize), self.tariff, gang.speeds) {
                (Some(Some(response)), ..) => {
                    meter.spend(512 * cells.0.len())?;
                    Ok(work_price(gang, response, cells, paid))
                }
                (_, Some(_), _) => Ok(paid),
                (.., AllowedSpeeds::Levels(_)) => Ok(cells.mean_machine_price(block)),
                (.., AllowedSpeeds::Smooth(_, curve)) => {
                    let rent = curve.rent(gang.window() / gang.volume);
                    Ok(cells.mean_machine_price(block).max(rent + gang.idle_power))
                }
            }
        });
        prices.collect()
    }
}

/// The highest of the bids, each a price and a number of machines, that is not served in full.
fn clearing_price(bids: &mut [(f64, f64)], mut machines: f64) -> f64 {
    bids.sort_unstable_by_key(|&(price, _)| !sort_key(price));
    for &(price, wanted) in bids.iter() {
        machines -= wanted;
        if machines < 0.0 {
            return price.clamp(0.0, f64::MAX);
        }
    }
    0.0
}

/// The price θ at which a gang that may pause, and pays for machine time, just does its work.
fn work_price(gang: &Gang, response: &Response, cells: Cells, guess: f64) -> f64 {
    let is_enough = |price: f64| {
        let (mut volume, mut start) = (0.0, gang.release);
        for cell in cells.0 {
            let end = cell.end.min(gang.deadline);
            if response.profit(price, cell.energy) > cell.machine {
                let slopes = &response.hull(cell.energy).slopes;
                let jumps = slopes.partition_point(|slope| cell.energy * slope < price);
                volume += (end - start) * response.speed(price, cell.energy, jumps).0;
            }
            start = end;
        }
        volume >= gang.volume * (1.0 - NEGLIGIBLE)
    };
    let (energy, machine) = cells.steepest();
    let draw = gang.hurried.draw.abs() / f64::from(gang.width) + gang.idle_power;
    let reach = (energy * draw + machine) / gang.mode_within(f64::MAX).speed + guess.abs();
    let widened = |side: f64, wanted: bool| {
        let ends = (0..8).map(|doublings| guess + side * reach * f64::from(1 << (2 * doublings)));
        ends.into_iter()
            .find(|&end| end.is_finite() && is_enough(end) == wanted)
    };
    let (Some(mut low), Some(mut high)) = (widened(-1.0, false), widened(1.0, true)) else {
        return guess;
    };
    for _ in 0..64 {
        let middle = low.midpoint(high);
        if is_enough(middle) {
            high = middle;
        } else {
            low = middle;
        }
    }
    high
}
