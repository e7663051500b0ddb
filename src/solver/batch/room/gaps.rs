//! The rooms that the placed gangs leave for another.

use std::ops::ControlFlow;

use super::Room;
use super::load::Load;
use super::occupancy::{LOOK, Occupancy, need};
use crate::solver::batch::model::gang::{Gang, holds};

/// Having found room, a search gives up after this many pieces of time, so that a window with very
/// many other jobs in it costs no more than one with these.
const MOST_PIECES: usize = 2048;

impl Occupancy<'_> {
    /// Fills `rooms` with those of a gang from `start` to `end`, earliest first; stops once it has `enough`.
    pub fn rooms(
        &self,
        gang: &Gang,
        (start, end): (f64, f64),
        enough: usize,
        rooms: &mut Vec<Room>,
    ) {
        rooms.clear();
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
