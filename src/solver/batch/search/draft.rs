//! A plan being changed, one move at a time. A move is then kept, or undone.

use fastrand::Rng;

use crate::Error;
use crate::solver::batch::model::gang::{Block, Gang};
use crate::solver::batch::model::pools::Share;
use crate::solver::batch::model::rates::Cells;
use crate::solver::batch::model::{Placement, Plan, Site};
use crate::solver::batch::room::Room;
use crate::solver::batch::room::cheapest::{self, Manner};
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
    rooms: Vec<Room>,
}

impl<'a> Draft<'a> {
    /// Adds `plan` to `occupancy`.
    pub fn new(gangs: &'a [Gang<'a>], plan: Plan, occupancy: Occupancy<'a>, seed: u64) -> Self {
        let mut draft = Self {
            gangs,
            cells: (occupancy.site.rates.cells()).within(occupancy.start, occupancy.end),
            occupancy,
            rng: Rng::with_seed(seed),
            plan: vec![None; gangs.len()],
            times: vec![(f64::NAN, f64::NAN); gangs.len()],
            journal: Vec::new(),
            is_touched: vec![false; gangs.len()],
            rooms: Vec::new(),
        };
        for (gang, placement) in plan.into_iter().enumerate() {
            draft.replace(gang, placement);
        }
        draft
    }

    /// A draft of all time.
    pub fn of(gangs: &'a [Gang<'a>], plan: Plan, site: &'a Site) -> Self {
        Self::new(gangs, plan, Occupancy::of_all_time(site), 0)
    }

    pub fn empty(gangs: &'a [Gang<'a>], site: &'a Site) -> Self {
        Self::of(gangs, Vec::new(), site)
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
        let cost = self.cells.cost(&block, self.gangs[gang].width);
        Placement {
            block,
            cost,
            shares,
        }
    }

    /// Puts a lifted gang at a block that has no obstacle, if the pools have the machines.
    pub fn seat(&mut self, gang: usize, block: Block) -> bool {
        let is_random = !self.occupancy.pools.is_empty() && self.rng.u8(..4) == 0;
        let rng = is_random.then_some(&mut self.rng);
        let Some(shares) = self.occupancy.seats(&self.gangs[gang], &block, rng) else {
            return false;
        };
        let placement = self.placement(gang, block, shares);
        let is_finite = placement.cost.is_finite() && block.mode.draw.is_finite();
        self.set(gang, Some(placement).filter(|_| is_finite));
        is_finite
    }

    /// Puts a lifted gang at the time of `placement` if that is free; on the same pools if it can.
    pub fn restore(&mut self, gang: usize, placement: &Placement) -> bool {
        if (self.occupancy.obstacle(&self.gangs[gang], &placement.block)).is_some() {
            return false;
        }
        if !self.occupancy.has_free(&placement.shares, &placement.block) {
            return self.seat(gang, placement.block);
        }
        self.set(gang, Some(placement.clone()));
        true
    }

    /// Puts a lifted gang at its cheapest free block under `cells`.
    pub fn insert(&mut self, gang: usize, cells: Cells, manner: Manner) -> bool {
        self.insert_as(gang, &self.gangs[gang], cells, manner)
    }

    /// As [`Self::insert`], with the choice of speeds narrowed to that of `narrowed`.
    pub fn insert_as(
        &mut self,
        gang: usize,
        narrowed: &Gang,
        cells: Cells,
        manner: Manner,
    ) -> bool {
        self.occupancy
            .rooms(narrowed, usize::MAX / 2, &mut self.rooms);
        let mut steps = 0;
        let found = cheapest::block(narrowed, &self.rooms, cells, manner, &mut steps);
        self.occupancy.spend(steps);
        found.is_some_and(|(block, _)| self.seat(gang, block))
    }

    /// Puts a lifted gang in its earliest room, as early and as fast as it can run there.
    pub fn hurry(&mut self, gang: usize) -> bool {
        let own = &self.gangs[gang];
        // A room that is long enough may still lack the power or the pools.
        [1, usize::MAX / 2].into_iter().any(|enough| {
            self.occupancy.rooms(own, enough, &mut self.rooms);
            let blocks = self
                .rooms
                .iter()
                .filter_map(|room| cheapest::fastest(own, room)?.starting(room.start, room.end));
            let first = blocks.min_by(|a, b| a.end.total_cmp(&b.end));
            first.is_some_and(|block| self.seat(gang, block))
        })
    }

    /// Puts a lifted gang at either end of any room, as fast as it can run there.
    pub fn tuck(&mut self, gang: usize) -> bool {
        let own = &self.gangs[gang];
        self.occupancy.rooms(own, usize::MAX / 2, &mut self.rooms);
        self.rng.shuffle(&mut self.rooms);
        let is_late = !own.is_running && self.rng.bool();
        let block = self
            .rooms
            .iter()
            .find_map(|room| match cheapest::fastest(own, room)? {
                mode if is_late => mode.ending(room.end, room.start),
                mode => mode.starting(room.start, room.end),
            });
        block.is_some_and(|block| self.seat(gang, block))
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
