//! The machines that are free, as a step function of time.

use std::collections::BTreeMap;
use std::ops::Bound::{Excluded, Unbounded};

use crate::Problem;
use crate::support::{from_sort_key, sort_key};

/// By the [`sort_key`] of a moment, the machines that are free from then until the next. The first
/// moment is minus infinity, and from the last all machines are free.
pub struct FreeMachines(BTreeMap<u64, usize>);

impl FreeMachines {
    /// What the outages leave, and `busy`: start, end and a number of machines, which together may
    /// be more than there are.
    pub fn new(problem: &Problem, busy: impl Iterator<Item = (f64, f64, usize)>) -> Self {
        let outages = problem.machines.iter().flat_map(|group| {
            let outages = group.merged_outages().into_iter();
            outages.map(|(start, end)| (start, end, group.count))
        });
        let mut changes = vec![(sort_key(f64::NEG_INFINITY), problem.machine_count() as i64)];
        for (start, end, machines) in outages.chain(busy) {
            changes.push((sort_key(start), -(machines as i64)));
            changes.push((sort_key(end), machines as i64));
        }
        changes.sort_unstable();
        let (mut steps, mut free) = (BTreeMap::new(), 0);
        for (moment, change) in changes {
            free += change;
            steps.insert(moment, free.max(0) as usize);
        }
        Self(steps)
    }

    /// Takes the first `time` of machine time from `start` on, on at most `width` machines at
    /// once. Returns when that ends, which is later than `start`.
    pub fn take(&mut self, start: f64, mut time: f64, width: usize) -> f64 {
        let mut from = start;
        loop {
            let key = sort_key(from);
            let free = self.free_before(key + 1);
            let next = self.0.range((Excluded(key), Unbounded)).next();
            let until = next.map_or(f64::INFINITY, |(&moment, _)| from_sort_key(moment));
            let machines = free.min(width);
            let end = end_of_run(from, time / machines as f64);
            self.set(key, free - machines);
            if end <= until || until == f64::INFINITY {
                self.0.entry(sort_key(end)).or_insert(free);
                return end;
            }
            if machines > 0 {
                time -= machines as f64 * (until - from);
            }
            from = until;
        }
    }

    fn free_before(&self, key: u64) -> usize {
        self.0.range(..key).next_back().map_or(0, |(_, &free)| free)
    }

    /// Equal neighbours are joined, so that later jobs pass over a full stretch in one step.
    fn set(&mut self, key: u64, free: usize) {
        if self.free_before(key) == free {
            self.0.remove(&key);
        } else {
            self.0.insert(key, free);
        }
    }
}

/// Rounded up, so that the run is never too short.
fn end_of_run(start: f64, duration: f64) -> f64 {
    let end = start + duration;
    if end > start && end - start >= duration {
        end
    } else {
        end.max(start).next_up()
    }
}
