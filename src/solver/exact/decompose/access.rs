//! Which jobs may run in each interval.
//!
//! Parts are ranked by their price, so one number for an interval tells what every job has there.

use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering};

use crate::support::MaxTree;

/// What the jobs of a rank may do in an interval. Jobs of higher ranks own it in either case.
#[derive(Clone, Copy)]
pub enum Access {
    /// Every job of this rank has all the machines it can use.
    Owned(u32),
    /// The jobs of this rank share what the higher ranks leave.
    Shared(u32),
}

impl Access {
    /// Lower for an access that is open to more jobs: by rank, and owning before sharing.
    fn strictness(self) -> u32 {
        match self {
            Self::Owned(rank) => 2 * rank,
            Self::Shared(rank) => 2 * rank + 1,
        }
    }
}

/// The access to each interval while threads decide it. An interval is in one part at a time.
pub struct AccessLog(Vec<AtomicU32>);

impl AccessLog {
    /// At first no job may run anywhere.
    pub fn new(intervals: usize) -> Self {
        Self((0..intervals).map(|_| AtomicU32::new(u32::MAX)).collect())
    }

    pub fn set(&self, interval: u32, access: Access) {
        self.0[interval as usize].store(access.strictness(), Ordering::Relaxed);
    }

    pub fn finish(self) -> AccessIndex {
        let strictness = || self.0.iter().map(|s| i64::from(s.load(Ordering::Relaxed)));
        AccessIndex {
            strictness: MaxTree::new(strictness()),
            negated: MaxTree::new(strictness().map(|strictness| -strictness)),
        }
    }
}

/// Finds the next interval that is stricter than an access, and the next that is not.
pub struct AccessIndex {
    strictness: MaxTree,
    negated: MaxTree,
}

impl AccessIndex {
    /// The longest stretches of `intervals` that give a job at least `access`.
    pub fn stretches(
        &self,
        mut intervals: Range<u32>,
        access: Access,
    ) -> impl Iterator<Item = Range<u32>> {
        let bar = i64::from(access.strictness());
        std::iter::from_fn(move || {
            let start = (self.negated).next_above(intervals.next()? as usize, -bar - 1);
            let start = start.filter(|&start| start < intervals.end as usize)?;
            let end = self.strictness.next_above(start, bar);
            intervals.start = end.map_or(intervals.end, |end| intervals.end.min(end as u32));
            Some(start as u32..intervals.start)
        })
    }
}
