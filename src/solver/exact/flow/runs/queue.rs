//! Runs that come up as time goes on, best first among those under way.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::solver::exact::flow::{Run, Ticks};

pub struct Queue {
    /// The given runs by start, then the remnants of those that were cut.
    runs: Vec<Run>,
    /// The given runs that have not come up.
    given: std::ops::Range<usize>,
    /// The remnants that have not come up, by start.
    remnants: BinaryHeap<Reverse<(Ticks, u32)>>,
    /// By merit when they came up. Those that are over are removed when they reach the top.
    under_way: BinaryHeap<(Ticks, u32)>,
}

impl Queue {
    pub fn new(mut runs: Vec<Run>) -> Self {
        runs.sort_unstable_by_key(|run| run.start);
        Self {
            given: 0..runs.len(),
            runs,
            remnants: BinaryHeap::new(),
            under_way: BinaryHeap::new(),
        }
    }

    /// When the next run comes up.
    pub fn next_start(&self) -> Option<Ticks> {
        self.next().map(|(start, _)| start)
    }

    fn next(&self) -> Option<(Ticks, u32)> {
        let given = self.given.clone().next();
        let given = given.map(|index| (self.runs[index].start, index as u32));
        let remnant = self.remnants.peek().map(|entry| entry.0);
        given.into_iter().chain(remnant).min()
    }

    /// The run under way at `now` with the highest merit. Runs without one are passed over.
    pub fn best(&mut self, now: Ticks, merit: impl Fn(&Run) -> Option<Ticks>) -> Option<Run> {
        let merit = |run: &Run| merit(run).filter(|_| run.end > now);
        while let Some((_, index)) = self.next().filter(|&(start, _)| start <= now) {
            if self.given.contains(&(index as usize)) {
                self.given.start += 1;
            } else {
                self.remnants.pop();
            }
            self.under_way
                .extend(merit(&self.runs[index as usize]).map(|merit| (merit, index)));
        }
        while let Some(&(_, index)) = self.under_way.peek() {
            let run = self.runs[index as usize];
            if merit(&run).is_some() {
                return Some(run);
            }
            self.under_way.pop();
        }
        None
    }

    /// Cuts two touching slices from the run that [`Self::best`] returned.
    pub fn take_from_best(&mut self, slices: &[Run; 2]) {
        let Some((_, index)) = self.under_way.pop() else {
            return;
        };
        let run = self.runs[index as usize];
        self.runs[index as usize].end = slices[0].start;
        let [first, second] = slices.map(|slice| Run {
            job: run.job,
            // An empty slice may name more machines than there are.
            machines: run.machines.saturating_sub(slice.machines),
            ..slice
        });
        let known = self.runs.len();
        for remnant in [
            first,
            second,
            Run {
                start: second.end,
                ..run
            },
        ] {
            match self.runs[known..].last_mut() {
                _ if remnant.amount() == 0 => {}
                Some(last) if last.continues_as(&remnant) => last.end = remnant.end,
                _ => {
                    self.remnants
                        .push(Reverse((remnant.start, self.runs.len() as u32)));
                    self.runs.push(remnant);
                }
            }
        }
    }

    pub fn into_runs(self) -> Vec<Run> {
        self.runs
    }
}
