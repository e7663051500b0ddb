//! A problem in the batch planner's terms: [`gang`]s and their [`links`], the [`pools`] and [`supply`] of the site that
//! they run on, and the [`rates`] that they pay.

pub mod gang;
mod gangs;
pub mod links;
pub mod pools;
pub mod rates;
pub mod supply;

use std::collections::BTreeMap;

use crate::Problem;
use crate::problem::Level;
use crate::solver::restate::instance::Instance;
use crate::support::sum;
use crate::tariff::Tariff;
use gang::{Block, Gang};
pub use gangs::{gangs, gangs_at_top_speed};
use links::Links;
use pools::{Partition, Pool, Share};
use rates::Rates;
use supply::Supply;

/// All that does not depend on which jobs are planned.
pub struct Site {
    pub pools: Vec<Pool>,
    pub supply: Supply,
    /// By pool; empty if there is only one, for which `supply` says it all.
    pub pool_supplies: Vec<Supply>,
    pub rates: Rates,
    pub has_caps: bool,
    /// By cost function, its usable levels.
    tables: Vec<Vec<Level>>,
    /// By position of a running job: the speed and the machines that it must keep.
    kept_levels: BTreeMap<usize, Level>,
    kept_shares: BTreeMap<usize, Vec<Share>>,
    /// By position of a job: the pools of its hinted machines, and its place in its chains.
    pub hinted_shares: BTreeMap<usize, Vec<Share>>,
    pub links: BTreeMap<usize, Links>,
}

/// The jobs that run, as an instance and as gangs, in one order.
pub struct Kept<'a> {
    pub problem: &'a Problem,
    pub tariff: Option<&'a Tariff>,
    pub site: &'a Site,
    pub instance: &'a Instance,
    pub gangs: &'a [Gang<'a>],
}

/// Where and how a gang runs.
#[derive(Debug, Clone, PartialEq)]
pub struct Placement {
    pub block: Block,
    /// What it adds to the cost of idling, at the true prices.
    pub cost: f64,
    /// Empty if there is only one pool.
    pub shares: Vec<Share>,
}

/// By gang; `None` for one that has no place.
pub type Plan = Vec<Option<Placement>>;

impl Site {
    pub fn new(problem: &Problem, tariff: Option<&Tariff>, partition: Partition) -> Self {
        let pools = partition.pools;
        let supply = Supply::of_cluster(problem, &pools);
        let tables: Vec<_> = problem.costs.iter().map(|c| c.usable_levels()).collect();
        let kept_levels = problem.running.iter().filter_map(|(&job, running)| {
            let cost = &problem.costs[problem.jobs[job].cost.0];
            Some((job, cost.level_at(running.speed?)))
        });
        Self {
            pool_supplies: match &pools[..] {
                [_] => Vec::new(),
                pools => pools.iter().map(Supply::of_pool).collect(),
            },
            has_caps: supply.0.iter().any(|offer| offer.cap.is_finite()),
            rates: Rates::of(tariff),
            kept_levels: kept_levels.collect(),
            pools,
            supply,
            tables,
            kept_shares: partition.running,
            hinted_shares: partition.hinted,
            links: links::of(problem),
        }
    }

    /// Whether a cap can be kept only by gangs that draw less than idle machines.
    pub fn idles_over_cap(&self) -> bool {
        self.supply.0.iter().any(|offer| offer.allowance() < 0.0)
    }
}

impl Kept<'_> {
    pub fn has_only_tables(&self) -> bool {
        let mut curves = self
            .instance
            .jobs
            .iter()
            .map(|job| self.instance.curve(job));
        curves.all(|curve| curve.table().is_some())
    }
}

/// What the placed gangs add to the cost of idling.
pub fn cost_of(plan: &[Option<Placement>]) -> f64 {
    sum(plan.iter().flatten().map(|placement| placement.cost))
}

/// By gang, the places of a plan that is by position and was made for gangs with other windows.
pub fn adopt(by_position: &Plan, gangs: &[Gang], site: &Site) -> Plan {
    let adopt = |gang: &Gang| {
        let placed = by_position[gang.position as usize].as_ref()?;
        let block = gang.adopt(&placed.block)?;
        Some(Placement {
            block,
            cost: site.rates.cells().cost(&block, gang.width),
            shares: placed.shares.clone(),
        })
    };
    gangs.iter().map(adopt).collect()
}
