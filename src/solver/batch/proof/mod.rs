//! Lower bounds, and the prices that prove them and guide the search.
//!
//! The exact solver's [`relaxation`] gives [`job_prices`] and a first price of machine time on a
//! [`grid`]. The [`ascent`] turns that into shadow prices, following the gangs' [`demand`].

mod ascent;
mod demand;
pub mod grid;
pub mod job_prices;
pub mod relaxation;

use super::budget::Budget;
use super::model::rates::Rates;
use super::model::{Kept, Plan, cost_of};
use crate::solver::answer::bound::Bound;
use crate::solver::tolerance::PROMISED;
use crate::support::Meter;
use crate::{Error, JobPlan};
use ascent::Shadows;
use demand::GangDemand;
use grid::ShadowGrid;
use job_prices::JobPrices;

/// The ascent's steps, as a share of the search's.
const ASCENT_SHARE: f64 = 0.2;

pub struct Proof {
    pub jobs: JobPrices,
    pub grid: ShadowGrid,
    pub shadows: Shadows,
    /// Only then do the shadow prices prove anything.
    has_only_tables: bool,
    /// No plan costs less than its gangs would alone, whether or not a client can check that.
    alone: f64,
    /// About what a gap is measured against, if the plan costs no more than that.
    size: f64,
    /// A cost this close to the bound counts as optimal, with room to spare.
    tolerance: f64,
}

impl Proof {
    /// `plan` is the best so far, and `relaxed` is by gang.
    pub fn new(
        kept: &Kept,
        plan: &Plan,
        relaxed: Option<&[JobPlan]>,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let grid = ShadowGrid::new(kept.gangs, kept.site);
        let mut shadows = Shadows::none(kept.gangs, &grid);
        let (alone, cost) = (shadows.bound.value, cost_of(plan));
        let least_size: f64 = kept.gangs.iter().map(|gang| gang.least_cost.abs()).sum();
        let idling = (grid.0.iter())
            .map(|tract| tract.price.abs() * tract.machines * (tract.end - tract.start));
        let size = kept.problem.idle_power * idling.sum::<f64>() + least_size;
        let tolerance = PROMISED / 16.0 * least_size;

        let finishing = budget.finishing.clone();
        let meter = &mut Meter::new(&finishing);
        let prices = relaxed.and_then(|jobs| kept.relaxed_prices(jobs));
        let jobs = prices.map(|prices| kept.prove(prices, meter)).transpose()?;
        let known = jobs
            .as_ref()
            .map_or(alone, |jobs| jobs.bound.value.max(alone));
        if known < cost - tolerance {
            let stop = budget.share_of_the_time(1.0 / 3.0);
            let start = match relaxed {
                Some(jobs) => kept.clearing_prices(jobs, &grid, &mut Meter::new(&stop)),
                None => stop.check().map(|()| shadows.prices.clone()),
            };
            let steps =
                ASCENT_SHARE * budget.steps_at_gap((cost - known) / (size + cost - alone)) as f64;
            let climbed = start.and_then(|start| {
                let demand = GangDemand::new(kept.gangs, &grid, &stop);
                ascent::climb(
                    demand,
                    start,
                    &mut shadows,
                    (steps as u64, cost - tolerance),
                )
            });
            budget.spare(climbed)?;
        }
        shadows.allow_for_noise(kept.gangs, &grid);
        let jobs = match jobs {
            Some(jobs) => jobs,
            None => {
                // The jobs' prices know no caps.
                let rates = grid.rates(shadows.prices.iter().map(|&[machine, _]| [machine, 0.0]));
                kept.prove(own_prices(kept, plan, &rates, budget)?, meter)?
            }
        };
        let has_only_tables = kept.has_only_tables();
        Ok(Self {
            jobs,
            grid,
            shadows,
            has_only_tables,
            alone,
            size,
            tolerance,
        })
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

    /// About the share of its cost that a better plan might save.
    pub fn gap(&self, plan: &Plan) -> f64 {
        let cost = cost_of(plan);
        (cost - self.goal()) / (self.size + cost - self.alone)
    }

    /// The true prices plus `weight` times the shadow prices.
    pub fn guide(&self, weight: f64) -> Rates {
        self.grid.rates(
            self.shadows
                .prices
                .iter()
                .map(|pair| pair.map(|price| weight * price)),
        )
    }
}

/// Refined where the bound rests on them and there is time.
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
