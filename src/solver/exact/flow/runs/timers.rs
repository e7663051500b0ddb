//! The sweep's pending events, as a calendar queue.
//!
//! Timers wait unsorted in the bucket of their time, and only those of the current bucket are
//! in a heap. Most are thus added and removed in constant time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::solver::exact::flow::Ticks;

pub struct Timers {
    /// A time's bucket is that time shifted right by this much.
    shift: u32,
    /// By bucket, its newest entry.
    heads: Vec<u32>,
    entries: Vec<Entry>,
    /// The timers of all buckets before `opened`.
    due: BinaryHeap<Reverse<(Ticks, u32)>>,
    opened: usize,
}

struct Entry {
    at: Ticks,
    job: u32,
    next: u32,
}

const NONE: u32 = u32::MAX;

impl Timers {
    /// For times up to `horizon`, in about as many buckets as there are jobs.
    pub fn new(horizon: Ticks, jobs: usize) -> Self {
        let shift = (horizon / jobs.max(1) as Ticks).max(1).ilog2();
        let buckets = (horizon >> shift) as usize + 1;
        Self {
            shift,
            heads: vec![NONE; buckets],
            entries: Vec::with_capacity(2 * jobs),
            due: BinaryHeap::new(),
            opened: 0,
        }
    }

    #[inline]
    pub fn add(&mut self, at: Ticks, job: u32) {
        let bucket = (at >> self.shift) as usize;
        if bucket < self.opened {
            self.due.push(Reverse((at, job)));
        } else {
            let next = std::mem::replace(&mut self.heads[bucket], self.entries.len() as u32);
            self.entries.push(Entry { at, job, next });
        }
    }

    /// Removes the earliest timer that `is_set`, unless it is after `limit`.
    #[inline]
    pub fn pop_until(
        &mut self,
        limit: Ticks,
        is_set: impl Fn(Ticks, u32) -> bool,
    ) -> Option<(Ticks, u32)> {
        loop {
            if let Some(&Reverse((at, job))) = self.due.peek() {
                if at > limit {
                    return None;
                }
                self.due.pop();
                if is_set(at, job) {
                    return Some((at, job));
                }
            } else if self.opened > (limit >> self.shift) as usize {
                return None;
            } else {
                let mut next = self.heads[self.opened];
                self.opened += 1;
                while let Some(entry) = self.entries.get(next as usize) {
                    if is_set(entry.at, entry.job) {
                        self.due.push(Reverse((entry.at, entry.job)));
                    }
                    next = entry.next;
                }
            }
        }
    }
}
