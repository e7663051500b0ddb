//! What a cost function draws at a speed.

use crate::Cost;
use crate::problem::Level;

pub(crate) struct Speeds<'a>(&'a Cost, Vec<Level>);

impl<'a> Speeds<'a> {
    pub fn of(cost: &'a Cost) -> Self {
        Self(cost, cost.usable_levels())
    }

    /// A table knows only its levels.
    pub fn power(&self, speed: f64) -> Option<f64> {
        if self.1.is_empty() {
            return Some(self.0.power_at(speed));
        }
        let found = self
            .1
            .binary_search_by(|level| level.speed.total_cmp(&speed));
        found.ok().map(|at| self.1[at].power)
    }
}
