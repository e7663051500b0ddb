//! Idle machine time, recorded as a stack of runs.
//!
//! Where hundreds of machines idle and their number changes often, a run for each change would
//! be cut up by every job that takes one. A stacked run lasts as long as its machines stay idle, so a
//! job takes it in one piece.

use crate::solver::exact::flow::{Run, Ticks};

/// The `job` of a run that no job holds.
pub const IDLE: u32 = u32::MAX;

#[derive(Default)]
pub struct IdleStack {
    /// By start.
    pub runs: Vec<Run>,
    /// The runs that have not ended, lowest first.
    open: Vec<usize>,
    machines: u32,
}

impl IdleStack {
    /// From `now` on, this many machines idle.
    #[inline]
    pub fn set(&mut self, now: Ticks, machines: u32) {
        while self.machines > machines
            && let Some(top) = self.open.pop()
        {
            self.runs[top].end = now;
            self.machines -= self.runs[top].machines;
        }
        if self.machines < machines {
            self.open.push(self.runs.len());
            self.runs.push(Run {
                start: now,
                end: now,
                job: IDLE,
                machines: machines - self.machines,
            });
            self.machines = machines;
        }
    }
}
