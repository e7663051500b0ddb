//! The moments at which machines go down or come back.

use std::ops::Range;

use crate::Problem;
use crate::support::sort_key;

pub struct Switch {
    /// The [`sort_key`] of its time.
    pub at: u64,
    pub goes_down: bool,
    pub machines: Range<u32>,
}

impl Switch {
    /// What it adds to the machines that are up.
    pub fn change(&self) -> i64 {
        let count = self.machines.len() as i64;
        if self.goes_down { -count } else { count }
    }
}

/// In time order. Outages are cut to the jobs' horizon, so "for ever" may be any huge number.
pub fn switches(problem: &Problem) -> Vec<Switch> {
    switches_within(problem, || problem.horizon())
}

/// The same within another horizon, which is worked out only if there are outages.
pub fn switches_within(problem: &Problem, horizon: impl FnOnce() -> (f64, f64)) -> Vec<Switch> {
    let mut switches = Vec::new();
    let horizon = std::cell::LazyCell::new(horizon);
    for (machines, group) in problem.numbered_groups() {
        for (start, end) in group.merged_outages() {
            let (start, end) = (start.max(horizon.0), end.min(horizon.1));
            if start < end {
                switches.extend(
                    [(start, true), (end, false)].map(|(time, goes_down)| Switch {
                        at: sort_key(time),
                        goes_down,
                        machines: machines.clone(),
                    }),
                );
            }
        }
    }
    switches.sort_by_key(|switch| switch.at);
    switches
}
