//! Tables of speeds, reduced to the corners of their lower convex hull.

use super::{Gear, Gears};
use crate::problem::Level;
use crate::solver::tolerance::{NEGLIGIBLE, ROUNDING};

#[derive(Debug, Clone)]
pub struct Table {
    /// Every usable level, slowest first.
    pub levels: Vec<Level>,
    /// The levels that are the best choice at some rent, slowest first. Never empty.
    corners: Vec<Level>,
    /// Ascending: at `ties[i]`, corners `i` and `i + 1` are equally good.
    pub ties: Vec<f64>,
}

impl Table {
    pub fn new(levels: Vec<Level>, rent_floor: f64) -> Self {
        let mut corners: Vec<Level> = Vec::new();
        let mut ties: Vec<f64> = Vec::new();
        for &level in &levels {
            while let Some(&slower) = corners.last() {
                let tie = tie_between(slower, level);
                if tie > ties.last().copied().unwrap_or(rent_floor) {
                    ties.push(tie);
                    break;
                }
                corners.pop();
                ties.pop();
            }
            corners.push(level);
        }
        Self {
            levels,
            corners,
            ties,
        }
    }

    /// At a tie, the faster corner.
    pub fn corner_at(&self, rent: f64) -> Level {
        self.corners[self.ties.partition_point(|&tie| tie <= rent)]
    }

    pub fn rent(&self, pace: f64) -> f64 {
        let tie = self.first_corner_within(pace, ROUNDING).checked_sub(1);
        tie.map_or(f64::NEG_INFINITY, |tie| self.ties[tie])
    }

    pub fn gears(&self, work: f64, time: f64) -> Gears {
        let gear = |level: Level, time: f64| Gear {
            speed: level.speed,
            power: level.power,
            time,
        };
        let index = self.first_corner_within(time / work, NEGLIGIBLE);
        let fast = self.corners[index];
        let flat_out = work / fast.speed;
        if index == 0 || time <= flat_out * (1.0 + NEGLIGIBLE) {
            return Gears {
                main: gear(fast, flat_out),
                boost: None,
            };
        }
        let slow = self.corners[index - 1];
        let fast_time = ((work - slow.speed * time) / (fast.speed - slow.speed)).min(time);
        Gears {
            main: gear(slow, time - fast_time),
            boost: Some(gear(fast, fast_time)),
        }
    }

    /// The slowest corner that keeps `pace` to within `tolerance`, or else the fastest.
    fn first_corner_within(&self, pace: f64, tolerance: f64) -> usize {
        let too_slow = |corner: &Level| corner.speed * pace < 1.0 - tolerance;
        self.corners.partition_point(too_slow).min(self.ties.len())
    }
}

/// The rent at which both levels cost the same per unit of work.
pub fn tie_between(slow: Level, fast: Level) -> f64 {
    let power_per_speed = (fast.power - slow.power) / (fast.speed - slow.speed);
    power_per_speed * slow.speed - slow.power
}
