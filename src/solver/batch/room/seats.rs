//! With several pools: when enough machines stay free throughout, and which to take.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::ControlFlow;

use fastrand::Rng;

use super::Room;
use super::load::Load;
use super::occupancy::{LOOK, Occupancy};
use crate::solver::batch::model::gang::{Block, Gang, holds};
use crate::solver::batch::model::pools::Share;
use crate::support::{from_sort_key, sort_key};

/// Start, end and number of machines of one pool that are free all that time, and no longer.
type SeatLayer = (f64, f64, u32);

impl Occupancy<'_> {
    /// Adds the longest stretches of `room` for all of which the same machines are free.
    pub(super) fn split_by_pools(&self, gang: &Gang, room: Room, rooms: &mut Vec<Room>) {
        if !gang.pinned.is_empty() {
            let taken = gang.pinned.iter().filter_map(|share| {
                let need = Load::new(share.machines as i32, 0.0);
                self.pools[share.pool as usize].first_short(room.start, room.end, need)
            });
            let end = taken.fold(room.end, |end, (time, _)| end.min(time));
            self.spend(LOOK * gang.pinned.len());
            return rooms.extend((room.start < end).then_some(Room { end, ..room }));
        }
        let mut layers = self.layers(gang, &room);
        layers.sort_by(|a, b| a.0.total_cmp(&b.0));
        // Of the layers begun, those that last longest and just hold the gang.
        let (mut longest, mut machines, mut reached) = (BinaryHeap::new(), 0, room.start);
        for together in layers.chunk_by(|a, b| a.0 == b.0) {
            let start = together[0].0;
            for &(_, end, count) in together {
                longest.push(Reverse((sort_key(end), count)));
                machines += count;
                while let Some(&Reverse((_, count))) = longest.peek()
                    && machines - count >= gang.width
                {
                    longest.pop();
                    machines -= count;
                }
            }
            let end = longest
                .peek()
                .map_or(start, |first| from_sort_key(first.0.0));
            let may_start = !gang.is_running || start == gang.release;
            if machines >= gang.width && end > reached.max(start) && may_start {
                reached = end;
                rooms.push(Room { start, end, ..room });
            }
        }
    }

    /// The free machines of every pool, sliced into layers; only those long enough for the gang.
    fn layers(&self, gang: &Gang, room: &Room) -> Vec<SeatLayer> {
        let (mut layers, width) = (Vec::new(), gang.width as i32);
        // Since when, and up to which count, machines have been free; the counts ascend.
        let mut open: Vec<(f64, i32)> = Vec::new();
        for pool in &self.pools {
            let mut pass = |time: f64, spare: Load| {
                let (free, mut since) = (spare.machines.clamp(0, width), time);
                while let Some((start, top)) = open.pop_if(|last| last.1 > free) {
                    let bottom = open.last().map_or(0, |below| below.1).max(free);
                    if holds(start, time, gang.least_duration()) {
                        layers.push((start, time, (top - bottom) as u32));
                    }
                    since = start;
                }
                if free > open.last().map_or(0, |last| last.1) {
                    open.push((since, free));
                }
                self.spend(3);
                ControlFlow::Continue(())
            };
            let is_alike = |least: Load, most: Load| least.machines >= most.machines.min(width);
            pool.walk((room.start, room.end), is_alike, &mut pass);
            _ = pass(room.end, Load::default());
        }
        self.spend(LOOK * (self.pools.len() + layers.len()));
        layers
    }

    /// The machines for a block that has no [obstacle](Self::obstacle), if enough stay free.
    pub fn seats(&self, gang: &Gang, block: &Block, rng: Option<&mut Rng>) -> Option<Vec<Share>> {
        if self.pools.is_empty() {
            return Some(Vec::new());
        }
        if !gang.pinned.is_empty() {
            return self
                .has_free(gang.pinned, block)
                .then(|| gang.pinned.to_vec());
        }
        let (shares, lacking) = self.free_seats(gang.width, block, rng);
        (lacking == 0).then_some(shares)
    }

    /// Up to `width` machines that are free for the block, and how many it then lacks. Pools that
    /// close soonest after it go first, as they suit the fewest others; with `rng`, any.
    pub fn free_seats(
        &self,
        width: u32,
        block: &Block,
        rng: Option<&mut Rng>,
    ) -> (Vec<Share>, u32) {
        let mut order: Vec<u32> = (0..self.pools.len() as u32).collect();
        match rng {
            Some(rng) => rng.shuffle(&mut order),
            None => order.sort_by_cached_key(|&pool| {
                let closings = &self.site.pools[pool as usize].closings;
                let next = closings.get(closings.partition_point(|&time| time < block.end));
                next.map_or(u64::MAX, |&time| sort_key(time))
            }),
        }
        self.spend(LOOK * order.len());
        let (mut shares, mut lacking) = (Vec::new(), width);
        for pool in order {
            let machines = self.free_in(pool, block).min(lacking);
            shares.extend((machines > 0).then_some(Share { pool, machines }));
            lacking -= machines;
            if lacking == 0 {
                break;
            }
        }
        (shares, lacking)
    }

    pub fn has_free(&self, shares: &[Share], block: &Block) -> bool {
        (shares.iter()).all(|share| self.free_in(share.pool, block) >= share.machines)
    }

    pub fn free_in(&self, pool: u32, block: &Block) -> u32 {
        self.spend(LOOK);
        let least = self.pools[pool as usize].least(block.start, block.end);
        least.machines.max(0) as u32
    }
}
