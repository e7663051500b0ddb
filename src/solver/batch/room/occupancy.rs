//! What the placed gangs leave spare in a stretch of time.

use std::cell::Cell;
use std::ops::ControlFlow;

use super::load::Load;
use super::profile::Profile;
use crate::solver::batch::model::gang::{Block, Gang};
use crate::solver::batch::model::supply::{Capacity, Supply};
use crate::solver::batch::model::{Placement, Site};

/// Steps to charge for one descent through a profile, and for changing one.
pub const LOOK: usize = 16;
const CHANGE: usize = 32;

pub struct Occupancy<'a> {
    pub site: &'a Site,
    /// No block may leave the time from `start` to `end`.
    pub start: f64,
    pub end: f64,
    pub(super) total: Profile,
    /// Empty if there is only one pool.
    pub pools: Vec<Profile>,
    steps: Cell<usize>,
}

impl<'a> Occupancy<'a> {
    pub fn new(site: &'a Site, start: f64, end: f64) -> Self {
        let profile = |supply: &Supply| Profile::new(supply.within(start, end));
        Self {
            site,
            start,
            end,
            total: profile(&site.supply),
            pools: site.pool_supplies.iter().map(profile).collect(),
            steps: Cell::new(CHANGE * site.pools.len()),
        }
    }

    pub fn of_all_time(site: &'a Site) -> Self {
        Self::new(site, f64::NEG_INFINITY, f64::INFINITY)
    }

    pub fn without_caps(site: &'a Site) -> Self {
        let offers = site.supply.0.iter().map(|&offer| Capacity {
            headroom: f64::INFINITY,
            ..offer
        });
        Self {
            total: Profile::new(&offers.collect::<Vec<_>>()),
            ..Self::of_all_time(site)
        }
    }

    pub fn spend(&self, steps: usize) {
        self.steps.set(self.steps.get() + steps);
    }

    /// The work done since the last call.
    pub fn take_steps(&self) -> usize {
        self.steps.take()
    }

    pub fn take(&mut self, gang: &Gang, placement: &Placement) {
        self.apply(gang, placement, Profile::take);
    }

    pub fn give_back(&mut self, gang: &Gang, placement: &Placement) {
        self.apply(gang, placement, Profile::give_back);
    }

    fn apply(
        &mut self,
        gang: &Gang,
        Placement { block, shares, .. }: &Placement,
        change: impl Fn(&mut Profile, f64, f64, Load),
    ) {
        let draw = if self.site.has_caps {
            block.mode.draw
        } else {
            0.0
        };
        change(
            &mut self.total,
            block.start,
            block.end,
            Load::new(gang.width as i32, draw),
        );
        for share in shares {
            let (pool, machines) = (&mut self.pools[share.pool as usize], share.machines as i32);
            change(pool, block.start, block.end, Load::new(machines, 0.0));
        }
        self.spend(CHANGE * (1 + shares.len()));
    }

    /// The first moment at which the block lacks machines or power, and how many machines.
    pub fn obstacle(&self, gang: &Gang, block: &Block) -> Option<(f64, i32)> {
        self.spend(2 * LOOK);
        let need = need(gang, block.mode.draw);
        let (time, spare) = self.total.first_short(block.start, block.end, need)?;
        Some((time, need.machines - spare.machines))
    }

    /// The machine time that the block lacks; or, if that is over `enough`, any figure that is too.
    pub fn shortage(&self, gang: &Gang, block: &Block, enough: f64) -> f64 {
        let need = need(gang, block.mode.draw);
        let (shortage, scanned) = self.total.shortage((block.start, block.end), need, enough);
        self.spend(LOOK + scanned / 2);
        shortage
    }

    /// The first moment from `start` to `end` at which a cap is passed.
    pub fn first_overdrawn(&self, start: f64, end: f64) -> Option<f64> {
        self.spend(LOOK);
        Some(self.total.first_short(start, end, Load::default())?.0)
    }

    /// The first moment after `time` at which what is spare may change.
    pub fn next_change(&self, time: f64) -> Option<f64> {
        self.spend(LOOK);
        let mut next = None;
        let look = |start: f64, _| {
            next = Some(start).filter(|&start| start > time);
            next.map_or(ControlFlow::Continue(()), |_| ControlFlow::Break(()))
        };
        self.total.walk((time, f64::INFINITY), |_, _| false, look);
        next
    }

    /// The energy drawn beyond the caps. There can be some only where the idle machines pass a cap,
    /// or a gang that draws less than they do has been taken away.
    pub fn overdraft(&self) -> f64 {
        let (mut energy, mut since, mut lacking) = (0.0, 0.0, 0.0);
        let mut add = |time: f64, spare: Load| {
            self.spend(1);
            if lacking > 0.0 {
                energy += lacking * (time - since);
            }
            (since, lacking) = (time, -spare.power);
            ControlFlow::Continue(())
        };
        (self.total).walk(
            (self.start, self.end),
            |least, _| least.power >= 0.0,
            &mut add,
        );
        _ = add(self.end, Load::default());
        energy
    }

    /// The part of a gang's window that it may use.
    pub fn window(&self, gang: &Gang) -> (f64, f64) {
        (gang.release.max(self.start), gang.deadline.min(self.end))
    }
}

/// A gang that draws no more than idle machines can only help under a cap.
pub(super) fn need(gang: &Gang, draw: f64) -> Load {
    let power = if draw > 0.0 { draw } else { f64::NEG_INFINITY };
    Load::new(gang.width as i32, power)
}
