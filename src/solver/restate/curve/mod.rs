//! Cost functions as the solvers see them: demand curves for machine time.
//!
//! *Pace* is time per unit of work, the inverse of speed. *Rent* is the price of machine time
//! less the idle power, which keeps a large idle draw out of the arithmetic. At rent `r` a job
//! picks the pace that minimises (power + `r`) · pace. Prices are never negative, so rent has a
//! floor at minus the idle power.

mod smooth;
mod table;

use crate::Cost;
use crate::problem::Level;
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
pub struct TimeAtSpeed {
    pub speed: f64,
    pub power: f64,
    pub time: f64,
}

/// The cheapest way to do a job's work in a given time.
#[derive(Debug, Clone, Copy)]
pub struct SpeedMix {
    pub main: TimeAtSpeed,
    /// The faster of two table levels, where the job mixes them.
    pub boost: Option<TimeAtSpeed>,
}

impl SpeedMix {
    pub fn time(&self) -> f64 {
        self.main.time + self.boost.map_or(0.0, |share| share.time)
    }

    pub fn energy(&self) -> f64 {
        self.main.power * self.main.time + self.boost.map_or(0.0, |share| share.power * share.time)
    }
}

impl Curve {
    pub fn new(cost: &Cost, idle_power: f64) -> Self {
        let levels = cost.usable_levels();
        let shape = if levels.is_empty() {
            Shape::Smooth(Smooth::new(cost))
        } else {
            Shape::Table(Table::new(levels, -idle_power))
        };
        Self::of_shape(shape, cost.top_speed(), idle_power)
    }

    /// The curve of a job that is held to one level.
    pub fn of_level(level: Level, idle_power: f64) -> Self {
        let shape = Shape::Table(Table::new(vec![level], -idle_power));
        Self::of_shape(shape, level.speed, idle_power)
    }

    fn of_shape(shape: Shape, top_speed: f64, idle_power: f64) -> Self {
        let rent_floor = -idle_power;
        let mut curve = Self {
            shape,
            least_pace: top_speed.recip(),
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

    /// Every usable level of a table, slowest first; none on a continuous curve.
    pub fn levels(&self) -> &[Level] {
        self.table().map_or(&[], |table| &table.levels)
    }

    /// The pace chosen at `rent`; of several equally good ones, the least.
    pub fn pace(&self, rent: f64) -> f64 {
        self.pace_and_slope(rent).0
    }

    /// [`Self::pace`] and its derivative by rent.
    pub fn pace_and_slope(&self, rent: f64) -> (f64, f64) {
        match &self.shape {
            Shape::Smooth(smooth) => smooth.pace_and_slope(rent),
            Shape::Table(table) => (table.corner_at(rent).pace, 0.0),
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
    pub fn speeds(&self, work: f64, time: f64) -> SpeedMix {
        let time = time.min(work * self.most_pace);
        match &self.shape {
            Shape::Smooth(smooth) => smooth.speeds(work, time),
            Shape::Table(table) => table.speeds(work, time),
        }
    }
}
