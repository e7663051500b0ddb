//! The machines and the power that there are for jobs, as functions of time.

use std::collections::BTreeMap;

use super::pools::Pool;
use crate::Problem;
use crate::problem::Step;
use crate::solver::tolerance::PROMISED;
use crate::support::{from_sort_key, sort_key};

/// The share of a cap by which the draw may pass it, so that rounding refuses no exact fit.
pub const CAP_ROUNDING: f64 = PROMISED / 4.0;

/// What there is from `start` until the next one's.
#[derive(Debug, Clone, Copy)]
pub struct Capacity {
    pub start: f64,
    pub machines: u32,
    /// The lowest cap; infinite where there is none.
    pub cap: f64,
    /// What the cap leaves once every machine that is up idles.
    pub headroom: f64,
}

/// Offers in time order, the first from minus infinity.
#[derive(Debug)]
pub struct Supply(pub Vec<Capacity>);

enum Change {
    Machines(i64),
    Cap(f64, i32),
}

impl Supply {
    pub fn of_cluster(problem: &Problem, pools: &[Pool]) -> Self {
        let (first, last) = problem.horizon();
        let caps = problem.power_caps.iter().map(|cap| Step {
            start: cap.start.max(first),
            end: cap.end.min(last),
            ..*cap
        });
        Self::new(pools, caps, problem.idle_power)
    }

    pub fn of_pool(pool: &Pool) -> Self {
        Self::new(std::slice::from_ref(pool), std::iter::empty(), 0.0)
    }

    fn new(pools: &[Pool], caps: impl Iterator<Item = Step>, idle_power: f64) -> Self {
        let size = pools.iter().map(|pool| i64::from(pool.size())).sum();
        let mut changes = vec![(f64::NEG_INFINITY, Change::Machines(size))];
        for &(start, end, down) in pools.iter().flat_map(|pool| &pool.outages) {
            changes.push((start, Change::Machines(-i64::from(down))));
            changes.push((end, Change::Machines(i64::from(down))));
        }
        for cap in caps.filter(|cap| cap.start < cap.end) {
            changes.push((cap.start, Change::Cap(cap.value, 1)));
            changes.push((cap.end, Change::Cap(cap.value, -1)));
        }
        changes.sort_by_key(|&(time, _)| sort_key(time));

        let (mut offers, mut up) = (Vec::new(), 0);
        let mut in_force: BTreeMap<u64, i32> = BTreeMap::new();
        for together in changes.chunk_by(|a, b| a.0 == b.0) {
            for (_, change) in together {
                match *change {
                    Change::Machines(count) => up += count,
                    Change::Cap(power, count) => {
                        let held = in_force.entry(sort_key(power)).or_default();
                        *held += count;
                        if *held == 0 {
                            in_force.remove(&sort_key(power));
                        }
                    }
                }
            }
            let lowest = in_force.keys().next();
            let cap = lowest.map_or(f64::INFINITY, |&key| from_sort_key(key));
            offers.push(Capacity {
                start: together[0].0,
                machines: up as u32,
                cap,
                headroom: cap - idle_power * up as f64,
            });
        }
        Self(offers)
    }

    /// The offers that meet the time from `start` to `end`; at least the one at `start`.
    pub fn within(&self, start: f64, end: f64) -> &[Capacity] {
        let later = &self.0[self.0.partition_point(|offer| offer.start <= start) - 1..];
        &later[..later.partition_point(|offer| offer.start < end).max(1)]
    }
}

impl Capacity {
    /// The most that jobs may draw beyond idling.
    pub fn allowance(&self) -> f64 {
        self.headroom + CAP_ROUNDING * self.cap
    }
}
