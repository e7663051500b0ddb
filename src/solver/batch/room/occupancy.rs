//! What the placed gangs leave spare in a stretch of time.

use std::cell::Cell;
use std::ops::ControlFlow;

use super::Room;
use super::profile::{Load, Profile};
use crate::solver::batch::model::gang::{Block, Gang, holds};
use crate::solver::batch::model::supply::{Offer, Supply};
use crate::solver::batch::model::{Placement, Site};

/// Steps to charge for one descent through a profile, and for changing one.
pub const LOOK: usize = 16;
const CHANGE: usize = 48;

/// Having found room, a search gives up after this many pieces of time, so that a window with very
/// many other jobs in it costs no more than one with these.
const MOST_PIECES: usize = 2048;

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
        let offers = site.supply.0.iter().map(|&offer| Offer {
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

    /// Fills `rooms` with those of a gang, earliest first; stops once it has `enough`.
    pub fn rooms(&self, gang: &Gang, enough: usize, rooms: &mut Vec<Room>) {
        rooms.clear();
        let (start, end) = self.window(gang);
        if start >= end {
            return;
        }
        let window = Room {
            start,
            end,
            ..Room::whole(gang)
        };
        self.find_rooms(gang, &window, enough, rooms);
        // A higher draw fits only in parts of a room that a cap limits.
        let mut next = 0;
        while let Some(&room) = rooms.get(next).filter(|_| self.site.has_caps) {
            let least_draw = room.most_draw;
            self.find_rooms(
                gang,
                &Room { least_draw, ..room },
                rooms.len() + enough,
                rooms,
            );
            next += 1;
        }
        if !self.pools.is_empty() {
            for room in std::mem::take(rooms) {
                self.split_by_pools(gang, room, rooms);
            }
        }
    }

    /// Adds the longest stretches of `within` that hold the least draw above its `least_draw`.
    fn find_rooms(&self, gang: &Gang, within: &Room, enough: usize, rooms: &mut Vec<Room>) {
        let draw = match self.site.has_caps {
            true => gang.draw_above(within.least_draw),
            false => Some(0.0),
        };
        let Some(need) = draw.map(|draw| need(gang, draw)) else {
            return;
        };
        let (duration, had) = (gang.least_duration(), rooms.len());
        let (mut open, mut pieces): (Option<(f64, f64)>, _) = (None, 0);
        let mut pass = |time: f64, spare: Load| {
            pieces += 1;
            if spare.covers(need) {
                let (_, power) = open.get_or_insert((time, f64::MAX));
                *power = if spare.power < *power {
                    spare.power
                } else {
                    *power
                };
                return ControlFlow::Continue(());
            }
            if let Some((start, power)) = open.take()
                && holds(start, time, duration)
                && (!gang.is_running || start == gang.release)
            {
                let (end, most_draw) = (time, power.max(0.0));
                rooms.push(Room {
                    start,
                    end,
                    most_draw,
                    ..*within
                });
            }
            let is_done = rooms.len() >= enough || (pieces > MOST_PIECES && rooms.len() > had);
            match is_done || gang.is_running {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            }
        };
        let is_alike = |least: Load, most: Load| least.covers(need) || !most.covers(need);
        (self.total).walk((within.start, within.end), is_alike, &mut pass);
        _ = pass(within.end, Load::default());
        self.spend(2 * LOOK + pieces);
    }
}

/// A gang that draws no more than idle machines can only help under a cap.
fn need(gang: &Gang, draw: f64) -> Load {
    let power = if draw > 0.0 { draw } else { f64::NEG_INFINITY };
    Load::new(gang.width as i32, power)
}
