//! The ways to put a lifted gang where there is room for it. Each says whether it could.

use super::draft::Draft;
use crate::solver::batch::model::Placement;
use crate::solver::batch::model::gang::{Block, Gang, Toll};
use crate::solver::batch::model::rates::Cells;
use crate::solver::batch::room::cheapest::{self, Manner};

/// No limit on the rooms to look for.
const ALL: usize = u32::MAX as usize;

impl Draft<'_> {
    /// Puts a lifted gang at a block that has no obstacle, if the pools have the machines.
    pub fn seat(&mut self, gang: usize, block: Block) -> bool {
        if !self.is_in_order(gang, &block) {
            return false;
        }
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
        let obstacle = self.occupancy.obstacle(&self.gangs[gang], &placement.block);
        if obstacle.is_some() || !self.is_in_order(gang, &placement.block) {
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
            .rooms(narrowed, self.window(gang), ALL, &mut self.rooms);
        let mut steps = 0;
        let found = cheapest::block(narrowed, &self.rooms, cells, manner, &mut steps);
        self.occupancy.spend(steps);
        self.spare_toll(gang, cells, found) || found.is_some_and(|block| self.seat(gang, block))
    }

    /// Puts a lifted gang at its home if that is free, and no dearer than `rival` and the toll.
    fn spare_toll(&mut self, gang: usize, cells: Cells, rival: Option<Block>) -> bool {
        let own = &self.gangs[gang];
        let Some(Toll { home, amount }) = own.toll else {
            return false;
        };
        let (first, last) = self.occupancy.window(own);
        let cost = |block: &Block| cells.cost(block, own.width);
        first <= home.block.start
            && home.block.end <= last
            && rival.is_none_or(|rival| cost(&home.block) <= cost(&rival) + amount)
            && self.restore(gang, home)
    }

    /// Puts a lifted gang in its earliest room, as early and as fast as it can run there.
    pub fn hurry(&mut self, gang: usize) -> bool {
        let own = &self.gangs[gang];
        // A room that is long enough may still lack the power or the pools.
        [1, ALL].into_iter().any(|enough| {
            self.occupancy
                .rooms(own, self.window(gang), enough, &mut self.rooms);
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
        self.occupancy
            .rooms(own, self.window(gang), ALL, &mut self.rooms);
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
}
