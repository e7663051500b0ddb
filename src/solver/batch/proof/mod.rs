//! Lower bounds, and the prices that prove them and guide the search.
//!
//! The exact solver's [`relaxation`] gives [`job_prices`] and a first price of machine time on a
//! [`grid`]. The [`ascent`] turns that into shadow prices, following the gangs' [`demand`].

mod ascent;
mod demand;
pub mod grid;
pub mod job_prices;
pub mod relaxation;

use std::sync::Arc;

use super::budget::Budget;
use super::model::rates::Rates;
use super::model::{Kept, Plan, cost_of};
use crate::solver::answer::bound::Bound;
use crate::solver::tolerance::PROMISED;
use crate::support::Meter;
use crate::{Error, JobPlan, Stop};
use ascent::{Ascent, Shadows};
use demand::GangDemand;
use grid::ShadowGrid;
use job_prices::JobPrices;

pub struct Proof<'a> {
    pub jobs: JobPrices,
    pub grid: Arc<ShadowGrid>,
    /// The best that the ascent has found.
    pub shadows: Shadows,
    kept: &'a Kept<'a>,
    /// By gang.
    relaxed: Option<&'a [JobPlan]>,
    /// `None` until the bound is first raised.
    ascent: Option<Ascent<'a>>,
    /// Whether the jobs' prices are the relaxation's, which no others beat.
    has_relaxed_prices: bool,
    /// Only then do the shadow prices prove anything.
    has_only_tables: bool,
    /// No plan costs less than its gangs would alone, whether or not a client can check that.
    alone: f64,
    /// About what a gap is measured against, if the plan costs no more than that.
    size: f64,
    /// A cost this close to the bound counts as optimal, with room to spare.
    tolerance: f64,
}

impl<'a> Proof<'a> {
    /// The proof without shadow prices. `plan` is the best so far.
    pub fn new(
        kept: &'a Kept<'a>,
        plan: &Plan,
        relaxed: Option<&'a [JobPlan]>,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let grid = Arc::new(ShadowGrid::new(kept.gangs, kept.site));
        let mut shadows = Shadows::none(kept.gangs, &grid);
        let alone = shadows.bound.value;
        shadows.allow_for_noise(kept.gangs, &grid);
        let least_size: f64 = kept.gangs.iter().map(|gang| gang.least_cost.abs()).sum();
        let mut idling = 0.0;
        for cell in &grid.0 {
            idling += cell.price.abs() * cell.machines * (cell.end - cell.start);
        }
        let relaxed_prices = relaxed.and_then(|jobs| kept.relaxed_prices(jobs));
        let has_relaxed_prices = relaxed_prices.is_some();
        let prices = match relaxed_prices {
            Some(prices) => prices,
            None => own_prices(kept, plan, &kept.site.rates, budget)?,
        };
        Ok(Self {
            jobs: kept.prove(prices, &mut Meter::new(&budget.finishing))?,
            grid,
            shadows,
            kept,
            relaxed,
            ascent: None,
            has_relaxed_prices,
            has_only_tables: kept.has_only_tables(),
            alone,
            size: kept.problem.idle_power * idling + least_size,
            tolerance: PROMISED / 16.0 * least_size,
        })
    }

    /// Lets the ascent go on until it has taken `steps` in all.
    pub fn raise(&mut self, plan: &Plan, steps: u64, budget: &mut Budget) -> Result<(), Error> {
        let before = self.shadows.bound.value;
        let climbed = self.climb(steps, &budget.share_of_the_time(1.0 / 3.0));
        budget.spare(climbed)?;
        if self.has_relaxed_prices || self.shadows.bound.value == before {
            return Ok(());
        }
        // The jobs' prices know no caps.
        let of_machines = self
            .shadows
            .prices
            .iter()
            .map(|&[machine, _]| [machine, 0.0]);
        let prices = own_prices(self.kept, plan, &self.grid.rates(of_machines), budget)?;
        let jobs = self
            .kept
            .prove(prices, &mut Meter::new(&budget.finishing))?;
        if jobs.bound.value > self.jobs.bound.value {
            self.jobs = jobs;
        }
        Ok(())
    }

    fn climb(&mut self, steps: u64, stop: &Stop) -> Result<(), Error> {
        if self.ascent.is_none() {
            stop.check()?;
            let prices = match self.relaxed {
                Some(jobs) => self
                    .kept
                    .clearing_prices(jobs, &self.grid, &mut Meter::new(stop))?,
                None => self.shadows.prices.clone(),
            };
            let demand = GangDemand::new(self.kept.gangs, Arc::clone(&self.grid));
            let (ascent, shadows) = Ascent::new(demand, prices, stop)?;
            self.ascent = Some(ascent);
            self.offer(shadows);
        }
        if let Some(ascent) = &mut self.ascent
            && let Some(shadows) = ascent.climb(steps, stop)?
        {
            self.offer(shadows);
        }
        Ok(())
    }

    /// Keeps shadow prices that prove more than the best so far.
    fn offer(&mut self, mut shadows: Shadows) {
        let bar = self.shadows.bound.value + shadows.bound.rounding;
        if shadows.bound.value.is_finite() && shadows.bound.value > bar {
            shadows.allow_for_noise(self.kept.gangs, &self.grid);
            if shadows.bound.value > bar {
                self.shadows = shadows;
            }
        }
    }

    /// Whether the shadow prices prove more than the jobs' own.
    pub fn needs_shadows(&self) -> bool {
        self.has_only_tables && self.shadows.bound.value > self.jobs.bound.value
    }

    pub fn bound(&self) -> Bound {
        match self.needs_shadows() {
            true => self.shadows.bound,
            false => self.jobs.bound,
        }
    }

    /// A plan that costs no more cannot be improved.
    pub fn goal(&self) -> f64 {
        self.bound().value.max(self.alone) + self.tolerance
    }

    pub fn proves_optimal(&self, plan: &Plan) -> bool {
        cost_of(plan) <= self.goal()
    }

    /// About the share of its cost that a better plan might save.
    pub fn gap(&self, plan: &Plan) -> f64 {
        let cost = cost_of(plan);
        (cost - self.goal()) / (self.size + cost - self.alone)
    }

    /// The true prices plus `weight` times the shadow prices.
    pub fn guide(&self, weight: f64) -> Rates {
        let weighted = self
            .shadows
            .prices
            .iter()
            .map(|pair| pair.map(|price| weight * price));
        self.grid.rates(weighted)
    }
}

/// The jobs' prices at `rates`. They are refined if the bound rests on them and there is time.
fn own_prices(
    kept: &Kept,
    plan: &Plan,
    rates: &Rates,
    budget: &mut Budget,
) -> Result<Vec<f64>, Error> {
    let stop = budget.share_of_the_time(1.0 / 3.0);
    let refined = kept.own_prices(plan, rates, !kept.has_only_tables(), &mut Meter::new(&stop));
    match budget.spare(refined)? {
        Some(prices) => Ok(prices),
        None => kept.own_prices(plan, rates, false, &mut Meter::new(&budget.finishing)),
    }
}
