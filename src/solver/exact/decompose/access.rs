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
        let mut stretch_of: Vec<u32> = self.0.into_iter().map(AtomicU32::into_inner).collect();
        let (mut starts, mut strictness) = (Vec::new(), Vec::new());
        for (entry, interval) in stretch_of.iter_mut().zip(0..) {
            if strictness.last() != Some(&i64::from(*entry)) {
                strictness.push(i64::from(*entry));
                starts.push(interval);
            }
            *entry = starts.len() as u32 - 1;
        }
        AccessIndex {
            stretch_of,
            starts,
            negated: MaxTree::new(strictness.iter().map(|strictness| -strictness)),
            strictness: MaxTree::new(strictness.into_iter()),
        }
    }
}

/// Finds the next interval that is stricter than an access, and the next that is not. It searches
/// stretches of neighbours with the same access, which are often few enough to stay in the cache.
pub struct AccessIndex {
    /// By interval.
    stretch_of: Vec<u32>,
    /// By stretch: its first interval, its strictness, and the negative of that.
    starts: Vec<u32>,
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
            let first = intervals.next()?;
            let found =
                (self.negated).next_above(self.stretch_of[first as usize] as usize, -bar - 1)?;
            let start =
                Some(self.starts[found].max(first)).filter(|&start| start < intervals.end)?;
            let stricter = self.strictness.next_above(found, bar);
            intervals.start =
                stricter.map_or(intervals.end, |next| intervals.end.min(self.starts[next]));
            Some(start..intervals.start)
        })
    }
}
