//! Where a gang can go: the [`occupancy`] of the cluster, kept in [`profile`]s, has [`gaps`] and
//! with several pools [`seats`], and [`cheapest`] finds the best block in them. It has a
//! [`finder`] try the levels of a table, or the speeds of a [`smooth`] curve.

pub mod cheapest;
mod finder;
mod gaps;
pub mod load;
pub mod occupancy;
mod profile;
#[cfg(test)]
mod profile_tests;
mod seats;
pub mod smooth;

use super::model::gang::Gang;

/// A stretch of time that is free for a gang, if it draws over `least_draw` and up to `most_draw`.
/// At a lower draw another room contains this one.
#[derive(Debug, Clone, Copy)]
pub struct Room {
    pub start: f64,
    pub end: f64,
    pub least_draw: f64,
    pub most_draw: f64,
}

impl Room {
    /// The gang's window, with no other job and no cap.
    pub fn whole(gang: &Gang) -> Self {
        Self {
            start: gang.release,
            end: gang.deadline,
            least_draw: f64::NEG_INFINITY,
            most_draw: f64::MAX,
        }
    }

    pub fn admits(&self, draw: f64) -> bool {
        self.least_draw < draw && draw <= self.most_draw
    }
}
