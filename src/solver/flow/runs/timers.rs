//! The sweep's pending events.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::solver::flow::Ticks;

pub struct Timers {
    heap: BinaryHeap<Reverse<(Ticks, u32)>>,
}

impl Timers {
    pub fn new() -> Self {
        Self {
            heap: BinaryHeap::new(),
        }
    }

    pub fn add(&mut self, at: Ticks, job: u32) {
        self.heap.push(Reverse((at, job)));
    }

    /// Removes the earliest timer, unless it is after `limit`.
    pub fn pop_until(&mut self, limit: Ticks) -> Option<(Ticks, u32)> {
        let Reverse(first) = *self.heap.peek()?;
        (first.0 <= limit).then(|| {
            self.heap.pop();
            first
        })
    }
}
