//! Cost functions as the solvers see them: demand curves for machine time.
//!
//! *Pace* is time per unit of work, the inverse of speed. *Rent* is the price of machine time
//! less the idle power, which keeps a large idle draw out of the arithmetic. At rent `r` a job
//! picks the pace that minimises (power + `r`) · pace. Prices are never negative, so rent has a
//! floor at minus the idle power.

mod smooth;
mod table;

use crate::Cost;
use smooth::Smooth;
pub use table::{Table, tie_between};

#[derive(Debug, Clone)]
pub struct Curve {
    shape: Shape,
    /// The pace at top speed; 0 where there is none.
    pub least_pace: f64,
    /// The pace at which more time stops saving energy; infinite where it never does.
    pub most_pace: f64,
    rent_floor: f64,
}

#[derive(Debug, Clone)]
enum Shape {
    Smooth(Smooth),
    Table(Table),
}

/// A stretch of one job's machine time at one speed.
#[derive(Debug, Clone, Copy)]
pub struct Gear {
    pub speed: f64,
    pub power: f64,
    pub time: f64,
}

/// The cheapest way to do a job's work in a given time.
#[derive(Debug, Clone, Copy)]
pub struct Gears {
    pub main: Gear,
    /// The faster of two table levels, where the job mixes them.
    pub boost: Option<Gear>,
}

impl Gears {
    pub fn time(&self) -> f64 {
        self.main.time + self.boost.map_or(0.0, |gear| gear.time)
    }

    pub fn energy(&self) -> f64 {
        self.main.power * self.main.time + self.boost.map_or(0.0, |gear| gear.power * gear.time)
    }
}

impl Curve {
    pub fn new(cost: &Cost, idle_power: f64) -> Self {
        let levels = cost.usable_levels();
        let rent_floor = -idle_power;
        let shape = if levels.is_empty() {
            Shape::Smooth(Smooth::new(cost))
        } else {
            Shape::Table(Table::new(levels, rent_floor))
        };
        let mut curve = Self {
            shape,
            least_pace: cost.top_speed().recip(),
            most_pace: f64::INFINITY,
            rent_floor,
        };
        curve.most_pace = curve.pace(rent_floor);
        curve
    }

    /// Steps to charge for one evaluation.
    pub fn effort(&self) -> usize {
        match &self.shape {
            Shape::Smooth(smooth) => smooth.terms(),
            Shape::Table(_) => 1,
        }
    }

    pub fn table(&self) -> Option<&Table> {
        match &self.shape {
            Shape::Smooth(_) => None,
            Shape::Table(table) => Some(table),
        }
    }

    /// The pace chosen at `rent`; of several equally good ones, the least.
    pub fn pace(&self, rent: f64) -> f64 {
        self.pace_and_slope(rent).0
    }

    /// [`Self::pace`] and its derivative by rent.
    pub fn pace_and_slope(&self, rent: f64) -> (f64, f64) {
        match &self.shape {
            Shape::Smooth(smooth) => smooth.pace_and_slope(rent),
            Shape::Table(table) => (table.corner_at(rent).speed.recip(), 0.0),
        }
    }

    /// The least rent at which a job is content with `pace`: what more time would save it.
    pub fn rent(&self, pace: f64) -> f64 {
        if pace >= self.most_pace {
            return self.rent_floor;
        }
        let rent = match &self.shape {
            Shape::Smooth(smooth) => smooth.rent(pace),
            Shape::Table(table) => table.rent(pace),
        };
        rent.max(self.rent_floor)
    }

    /// How to do `work` in at most `time`, or at top speed if that is too short.
    pub fn gears(&self, work: f64, time: f64) -> Gears {
        let time = time.min(work * self.most_pace);
        match &self.shape {
            Shape::Smooth(smooth) => smooth.gears(work, time),
            Shape::Table(table) => table.gears(work, time),
        }
    }

    /// The energy of `work` at top speed, and the time it takes.
    pub fn flat_out(&self, work: f64) -> Option<Gears> {
        (self.least_pace > 0.0).then(|| self.gears(work, work * self.least_pace))
    }
}
