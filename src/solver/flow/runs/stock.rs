//! The runs that each level has to give during one phase, searchable by time.

use crate::solver::flow::{Run, Ticks};
use crate::solver::support::MaxTree;

/// Runs sorted by start, under a tree of their ends. Each of them heads a *shelf*: a list that
/// also takes the remnants that begin between its start and the next shelf's.
pub struct Stock {
    /// The first `shelf_starts.len()` head the shelves. A run without machines is gone.
    runs: Vec<Run>,
    next_on_shelf: Vec<u32>,
    shelf_starts: Vec<Ticks>,
    shelf_ends: MaxTree,
    /// The first shelf of each level, and one past the last.
    levels: Vec<usize>,
}

/// Where a run lies in the stock.
#[derive(Clone, Copy, Default)]
pub struct Place {
    level: usize,
    shelf: usize,
    index: usize,
}

/// Index 0 heads a shelf, so it is never next.
const END: u32 = 0;

impl Stock {
    pub fn new(runs: Vec<Run>, levels: Vec<usize>) -> Self {
        Self {
            next_on_shelf: vec![END; runs.len()],
            shelf_starts: runs.iter().map(|run| run.start).collect(),
            shelf_ends: MaxTree::new(runs.iter().map(|run| run.end)),
            runs,
            levels,
        }
    }

    /// An early run of `level` that overlaps `start..end`. Runs that are not `usable` are
    /// discarded on the way.
    pub fn find(
        &mut self,
        level: usize,
        (start, end): (Ticks, Ticks),
        usable: impl Fn(&Run) -> bool,
    ) -> Option<(Place, Run)> {
        let mut from = self.levels[level];
        while let Some(shelf) = self.shelf_ends.next_above(from, start)
            && shelf < self.levels[level + 1]
            && self.shelf_starts[shelf] < end
        {
            let mut latest_end = MaxTree::ABSENT;
            let (mut previous, mut index) = (shelf, shelf);
            loop {
                let (run, next) = (self.runs[index], self.next_on_shelf[index]);
                if run.machines > 0 && usable(&run) {
                    if run.start < end && run.end > start {
                        return Some((
                            Place {
                                level,
                                shelf,
                                index,
                            },
                            run,
                        ));
                    }
                    latest_end = latest_end.max(run.end);
                    previous = index;
                } else {
                    self.next_on_shelf[previous] = next;
                }
                if next == END {
                    break;
                }
                index = next as usize;
            }
            self.shelf_ends.set(shelf, latest_end);
            from = shelf + 1;
        }
        None
    }

    /// Removes `slices`, which are disjoint and in time order, from the run at `place`.
    pub fn take(&mut self, place: Place, slices: &[Run]) {
        let run = self.runs[place.index];
        self.runs[place.index].machines = 0;
        let mut start = run.start;
        for slice in slices.iter().filter(|slice| slice.amount() > 0) {
            self.put_back(
                place,
                Run {
                    start,
                    end: slice.start,
                    ..run
                },
            );
            let machines = run.machines - slice.machines;
            self.put_back(
                place,
                Run {
                    machines,
                    job: run.job,
                    ..*slice
                },
            );
            start = slice.end;
        }
        self.put_back(place, Run { start, ..run });
    }

    fn put_back(&mut self, place: Place, run: Run) {
        if run.machines == 0 || run.start == run.end {
            return;
        }
        let later = &self.shelf_starts[place.shelf + 1..self.levels[place.level + 1]];
        let shelf = place.shelf + later.partition_point(|&start| start < run.start);
        if shelf == place.shelf && self.runs[place.index].machines == 0 {
            self.runs[place.index] = run;
            return;
        }
        self.next_on_shelf.push(self.next_on_shelf[shelf]);
        self.next_on_shelf[shelf] = self.runs.len() as u32;
        self.runs.push(run);
        self.shelf_ends
            .set(shelf, run.end.max(self.shelf_ends.get(shelf)));
    }

    /// What is left of level 0, by start.
    pub fn into_idle(self) -> Vec<Run> {
        let on_shelf = |shelf: usize| {
            std::iter::successors(Some(shelf), |&index| {
                Some(self.next_on_shelf[index] as usize).filter(|&next| next != END as usize)
            })
        };
        let runs = (0..self.levels[1])
            .flat_map(on_shelf)
            .map(|index| self.runs[index]);
        let mut idle: Vec<Run> = runs.filter(|run| run.machines > 0).collect();
        idle.sort_unstable_by_key(|run| run.start);
        idle
    }
}
