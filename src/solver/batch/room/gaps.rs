//! The rooms that the placed gangs leave for another.

use std::ops::ControlFlow;

use super::Room;
use super::occupancy::{LOOK, Occupancy, need};
use crate::solver::batch::model::gang::{Gang, holds};
use crate::solver::tolerance::MOST_ROUNDING;

impl Occupancy<'_> {
    /// Fills `rooms` with those of a gang from `start` to `end`, earliest first. Stops once it
    /// has `enough`.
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
        while self.site.has_caps && next < rooms.len() {
            let least_draw = rooms[next].most_draw;
            let within = Room {
                least_draw,
                ..rooms[next]
            };
            self.find_rooms(gang, &within, rooms.len() + enough, rooms);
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
        let duration = gang.least_duration();
        let add = |start: f64, end: f64| {
            if gang.is_running && start != gang.release {
                return ControlFlow::Break(());
            }
            if holds(start, end, duration) {
                let most_draw = self.spare_power(start, end);
                rooms.push(Room {
                    start,
                    end,
                    most_draw,
                    ..*within
                });
            }
            match rooms.len() >= enough || gang.is_running {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            }
        };
        // No shorter time holds the duration, however it is rounded.
        let shortest = duration * (1.0 - 3.0 * MOST_ROUNDING);
        let scanned = self
            .total
            .gaps((within.start, within.end), need, shortest, add);
        self.spend(2 * LOOK + scanned / 2);
    }

    /// The most that a gang may draw all the time from `start` to `end`.
    fn spare_power(&self, start: f64, end: f64) -> f64 {
        if !self.site.has_caps {
            return f64::MAX;
        }
        self.spend(LOOK);
        self.total.least(start, end).power.clamp(0.0, f64::MAX)
    }
}
