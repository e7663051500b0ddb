//! The speeds that a cost function allows, and what they draw.

use crate::Cost;
use crate::problem::Level;

/// A cost function with its table sorted once, for look-ups by speed.
pub(crate) struct Speeds<'a> {
    cost: &'a Cost,
    /// Empty for a continuous curve.
    levels: Vec<Level>,
}

impl<'a> Speeds<'a> {
    pub fn of(cost: &'a Cost) -> Self {
        Self {
            cost,
            levels: cost.usable_levels(),
        }
    }

    /// The distance to the nearest allowed speed, or `None` if `speed` is allowed.
    pub fn miss(&self, speed: f64) -> Option<f64> {
        let nearest = match self.nearest_level(speed) {
            Some(level) => level.speed,
            None => speed.max(self.cost.min_speed).min(self.cost.max_speed),
        };
        (speed != nearest || speed <= 0.0).then(|| (speed - nearest).abs())
    }

    /// The draw at `speed`. A curve extends past its bounds; a table knows only its levels.
    pub fn power(&self, speed: f64) -> Option<f64> {
        match self.nearest_level(speed) {
            Some(level) => (level.speed == speed).then_some(level.power),
            None => (speed >= 0.0).then(|| self.cost.power_at(speed)),
        }
    }

    fn nearest_level(&self, speed: f64) -> Option<&Level> {
        let above = self.levels.partition_point(|level| level.speed < speed);
        let neighbours = self.levels[above.saturating_sub(1)..].iter().take(2);
        neighbours.min_by(|a, b| (a.speed - speed).abs().total_cmp(&(b.speed - speed).abs()))
    }
}
