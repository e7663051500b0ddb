//! Tables of speeds, reduced to the corners of their lower convex hull.

use super::{SpeedMix, TimeAtSpeed};
use crate::problem::Level;
use crate::solver::tolerance::{NEGLIGIBLE, ROUNDING};

#[derive(Debug, Clone)]
pub struct Table {
    /// Every usable level, slowest first.
    pub levels: Vec<Level>,
    /// Slowest first. Never empty.
    pub corners: Vec<Corner>,
}

/// A level that is the best choice at some rent.
#[derive(Debug, Clone, Copy)]
pub struct Corner {
    level: Level,
    pub pace: f64,
    /// The least such rent, at which it ties with the corner before; −∞ for the first.
    pub rent: f64,
}

impl Table {
    pub fn new(levels: Vec<Level>, rent_floor: f64) -> Self {
        let mut corners: Vec<Corner> = Vec::with_capacity(levels.len());
        for &level in &levels {
            let tie_with = |slower: &Corner| tie_between(slower.level, level);
            let stays = |slower: &Corner| tie_with(slower) > slower.rent.max(rent_floor);
            while corners.pop_if(|slower| !stays(slower)).is_some() {}
            corners.push(Corner {
                level,
                pace: level.speed.recip(),
                rent: corners.last().map_or(f64::NEG_INFINITY, tie_with),
            });
        }
        Self { levels, corners }
    }

    /// At a tie, the faster corner.
    pub fn corner_at(&self, rent: f64) -> &Corner {
        &self.corners[self.corners[1..].partition_point(|corner| corner.rent <= rent)]
    }

    pub fn rent(&self, pace: f64) -> f64 {
        self.corners[self.first_corner_within(pace, ROUNDING)].rent
    }

    pub fn speeds(&self, work: f64, time: f64) -> SpeedMix {
        let at_level = |level: Level, time: f64| TimeAtSpeed {
            speed: level.speed,
            power: level.power,
            time,
        };
        let index = self.first_corner_within(time / work, NEGLIGIBLE);
        let fast = self.corners[index].level;
        let flat_out = work / fast.speed;
        if index == 0 || time <= flat_out * (1.0 + NEGLIGIBLE) {
            return SpeedMix {
                main: at_level(fast, flat_out),
                boost: None,
            };
        }
        let slow = self.corners[index - 1].level;
        let fast_time = ((work - slow.speed * time) / (fast.speed - slow.speed)).min(time);
        SpeedMix {
            main: at_level(slow, time - fast_time),
            boost: Some(at_level(fast, fast_time)),
        }
    }

    /// The slowest corner that keeps `pace` to within `tolerance`, or else the fastest.
    fn first_corner_within(&self, pace: f64, tolerance: f64) -> usize {
        let too_slow = |corner: &Corner| corner.level.speed * pace < 1.0 - tolerance;
        self.corners
            .partition_point(too_slow)
            .min(self.corners.len() - 1)
    }
}

/// The rent at which both levels cost the same per unit of work.
pub fn tie_between(slow: Level, fast: Level) -> f64 {
    let power_per_speed = (fast.power - slow.power) / (fast.speed - slow.speed);
    power_per_speed * slow.speed - slow.power
}
