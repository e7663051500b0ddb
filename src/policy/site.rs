//! What the machines draw, and what energy costs.

use super::{HORIZON, MINUTE, Time};
use crate::Sleep;

/// Powers and prices are in the units of the operator's files.
#[derive(Debug, Clone)]
pub(crate) struct Site {
    /// Never empty. The first is the top level, at which a job runs unless it asks for another.
    pub levels: Vec<Level>,
    /// Of one machine.
    pub idle_power: f64,
    /// On the whole pool, idle machines included. The scheduler knows nothing of it.
    pub power_cap: Option<f64>,
    /// All that is published, past days included, in time order and without gaps. It may be empty
    /// or end before `now`. With `None` the policy saves energy, not money.
    pub prices: Option<Vec<PriceStep>>,
    /// Given if the scheduler puts idle machines to sleep.
    pub sleep: Option<Sleep>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Level {
    /// Run time as a multiple of that at the top level; at least 1.
    pub pace: f64,
    /// Of one busy machine, idle power included.
    pub power: f64,
    /// The clock that a job asks for to run at this level. Only the driver reads it.
    pub kilohertz: Option<u32>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct PriceStep {
    pub start: Time,
    pub end: Time,
    /// For a draw of 1 during one second.
    pub price: f64,
}

impl Site {
    /// What a machine draws while no job needs it for a long time.
    pub fn resting_power(&self) -> f64 {
        self.sleep.map_or(self.idle_power, |sleep| sleep.power)
    }

    /// How long a job may have to wait for a machine that sleeps.
    pub fn boot_time(&self) -> Time {
        let up = self.sleep.and_then(|sleep| sleep.up);
        up.map_or(0, |up| (up.time.ceil() as Time).min(HORIZON))
    }
}

impl Level {
    /// How long a job runs at this level if it takes `own_limit` at the top level.
    pub fn run_time(&self, own_limit: Time) -> Time {
        (own_limit as f64 * self.pace).round() as Time
    }

    /// The time limit that such a job is given: its run time, rounded up to whole minutes.
    pub fn limit(&self, own_limit: Time) -> Time {
        (self.run_time(own_limit) + MINUTE - 1) / MINUTE * MINUTE
    }
}
