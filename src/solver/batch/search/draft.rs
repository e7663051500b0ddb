//! A plan being changed, one move at a time. A move is then kept, or undone.

use fastrand::Rng;

use super::linked::{self, Linked};
use crate::Error;
use crate::solver::batch::model::gang::{Block, Gang};
use crate::solver::batch::model::pools::Share;
use crate::solver::batch::model::rates::Cells;
use crate::solver::batch::model::{Placement, Plan, Site};
use crate::solver::batch::room::Room;
use crate::solver::batch::room::occupancy::Occupancy;
use crate::support::Meter;

pub struct Draft<'a> {
    pub gangs: &'a [Gang<'a>],
    /// Holds the placed gangs, and may hold others that are not to move.
    pub occupancy: Occupancy<'a>,
    /// The true prices.
    pub cells: Cells<'a>,
    pub rng: Rng,
    plan: Plan,
    /// By gang, its start and end once more, packed for scanning; NaN if it has no place.
    times: Vec<(f64, f64)>,
    /// The gangs that this move has touched, and where they were.
    journal: Vec<(usize, Option<Placement>)>,
    is_touched: Vec<bool>,
    pub(super) linked: Linked,
    /// A buffer.
    pub(super) rooms: Vec<Room>,
}

impl<'a> Draft<'a> {
    /// No gang has a place yet.
    pub fn new(gangs: &'a [Gang<'a>], occupancy: Occupancy<'a>, seed: u64) -> Self {
        Self {
            gangs,
            cells: (occupancy.site.rates.cells()).within(occupancy.start, occupancy.end),
            occupancy,
            rng: Rng::with_seed(seed),
            plan: vec![None; gangs.len()],
            times: vec![(f64::NAN, f64::NAN); gangs.len()],
            journal: Vec::new(),
            is_touched: vec![false; gangs.len()],
            linked: linked::among(gangs),
            rooms: Vec::new(),
        }
    }

    /// A draft of all time.
    pub fn empty(gangs: &'a [Gang<'a>], site: &'a Site) -> Self {
        Self::new(gangs, Occupancy::of_all_time(site), 0)
    }

    /// Places the gangs as `plan` does, without asking whether there is room.
    pub fn with_plan(mut self, plan: Plan, meter: &mut Meter) -> Result<Self, Error> {
        for (gang, placement) in plan.into_iter().enumerate() {
            self.replace(gang, placement);
            self.charge(meter)?;
        }
        Ok(self)
    }

    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    pub fn into_plan(self) -> Plan {
        self.plan
    }

    /// Reports the work done since the last call.
    pub fn charge(&self, meter: &mut Meter) -> Result<(), Error> {
        meter.spend(1 + self.occupancy.take_steps())
    }

    pub fn block(&self, gang: usize) -> Option<Block> {
        self.plan[gang].as_ref().map(|placement| placement.block)
    }

    /// What a gang costs beyond its least; 0 if it has no place.
    pub fn excess(&self, gang: usize) -> f64 {
        let placement = self.plan[gang].as_ref();
        placement.map_or(0.0, |placed| placed.cost - self.gangs[gang].least_cost)
    }

    /// Fills `found` with the gangs that run at some time from `start` to `end`.
    pub fn running_within(&self, start: f64, end: f64, found: &mut Vec<usize>) {
        found.resize(self.times.len() + 1, 0);
        let mut count = 0;
        for (gang, times) in self.times.iter().enumerate() {
            found[count] = gang;
            count += usize::from((times.0 < end) & (times.1 > start));
        }
        found.truncate(count);
        self.occupancy.spend(self.times.len() / 2);
    }

    pub fn runs_at(&self, gang: usize, time: f64) -> bool {
        (self.times[gang].0..self.times[gang].1).contains(&time)
    }

    fn replace(&mut self, gang: usize, placement: Option<Placement>) -> Option<Placement> {
        if let Some(old) = &self.plan[gang] {
            self.occupancy.give_back(&self.gangs[gang], old);
        }
        self.times[gang] = (f64::NAN, f64::NAN);
        if let Some(new) = &placement {
            self.occupancy.take(&self.gangs[gang], new);
            self.times[gang] = (new.block.start, new.block.end);
        }
        std::mem::replace(&mut self.plan[gang], placement)
    }

    /// Does not ask whether there is room.
    pub fn set(&mut self, gang: usize, placement: Option<Placement>) {
        let old = self.replace(gang, placement);
        if !std::mem::replace(&mut self.is_touched[gang], true) {
            self.journal.push((gang, old));
        }
    }

    pub fn lift(&mut self, gang: usize) {
        self.set(gang, None);
    }

    pub fn placement(&self, gang: usize, block: Block, shares: Vec<Share>) -> Placement {
        let own = &self.gangs[gang];
        let cost = self.cells.cost(&block, own.width) + own.toll_at(&block);
        Placement {
            block,
            cost,
            shares,
        }
    }

    /// The gangs that this move has touched, and where they were before it.
    pub fn touched(&self) -> &[(usize, Option<Placement>)] {
        &self.journal
    }

    /// What this move adds to the cost, if the gangs that are still lifted come to cost their least.
    pub fn loss(&self) -> f64 {
        let cost = |gang: usize, placement: &Option<Placement>| {
            (placement.as_ref()).map_or(self.gangs[gang].least_cost, |placed| placed.cost)
        };
        let losses = self.journal.iter();
        (losses.map(|(gang, old)| cost(*gang, &self.plan[*gang]) - cost(*gang, old))).sum()
    }

    /// Whether the caps still hold where this move took away a gang that draws less than idling.
    pub fn keeps_caps(&self) -> bool {
        let mut old = self.journal.iter().filter_map(|(_, old)| old.as_ref());
        !self.occupancy.site.has_caps
            || old.all(|Placement { block, .. }| {
                block.mode.draw >= 0.0
                    || self
                        .occupancy
                        .first_overdrawn(block.start, block.end)
                        .is_none()
            })
    }

    /// Keeps the move or undoes it, and returns which.
    pub fn keep_if(&mut self, is_kept: bool) -> bool {
        while let Some((gang, old)) = self.journal.pop() {
            self.is_touched[gang] = false;
            if !is_kept && self.plan[gang] != old {
                self.replace(gang, old);
            }
        }
        is_kept
    }
}
