//! Sets of moments, as disjoint stretches in time order.

use crate::solver::exact::flow::{Run, Ticks};

pub type Stretch = (Ticks, Ticks);

/// Stretches that are not worth merging yet.
const FEW: usize = 16;

/// Collects the moments that some runs cover.
#[derive(Default)]
pub struct Cover {
    stretches: Vec<Stretch>,
    /// So many of the first are in order.
    merged: usize,
}

impl Cover {
    /// Runs come roughly in time order and overlap a lot, so most join or follow the last stretch,
    /// or lie within an earlier one. Returns until when all is covered from its start.
    #[inline]
    pub fn add(&mut self, run: &Run) -> Ticks {
        match self.stretches.last_mut() {
            Some((start, end)) if (*start..=*end).contains(&run.start) => {
                *end = run.end.max(*end);
                *end
            }
            Some((_, end)) if *end < run.start => {
                self.stretches.push((run.start, run.end));
                run.end
            }
            _ => self.add_apart((run.start, run.end)),
        }
    }

    /// Adds the runs of one job, passing over those that are covered.
    #[inline]
    pub fn add_all(&mut self, mut runs: &[Run]) {
        while let Some((run, later)) = runs.split_first() {
            runs = after(later, self.add(run));
        }
    }

    fn add_apart(&mut self, (start, end): Stretch) -> Ticks {
        let (merged, others) = self.stretches.split_at(self.merged);
        let before = &merged[..merged.partition_point(|stretch| stretch.0 <= start)];
        if let Some(known) = before.last().filter(|known| end <= known.1) {
            return known.1;
        }
        if others.len() > merged.len().max(FEW) {
            self.merge();
        }
        self.stretches.push((start, end));
        end
    }

    fn merge(&mut self) {
        self.stretches.sort_by_key(|&(start, _)| start);
        self.stretches.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        self.merged = self.stretches.len();
    }

    pub fn finish(mut self) -> Vec<Stretch> {
        self.merge();
        self.stretches
    }
}

pub trait Ends {
    fn end(&self) -> Ticks;
}

impl Ends for Stretch {
    #[inline]
    fn end(&self) -> Ticks {
        self.1
    }
}

impl Ends for Run {
    #[inline]
    fn end(&self) -> Ticks {
        self.end
    }
}

/// Those that end after `time`, of some in time order. The search gallops, as the answer is mostly
/// near.
#[inline]
pub fn after<T: Ends>(items: &[T], time: Ticks) -> &[T] {
    if items.first().is_none_or(|item| item.end() > time) {
        return items;
    }
    let mut reach = 1;
    while items.get(reach).is_some_and(|item| item.end() <= time) {
        reach = 2 * reach + 1;
    }
    let near = &items[..reach.min(items.len())];
    &items[near.partition_point(|item| item.end() <= time)..]
}

/// Whether `start..end` meets the set; moves the set on to `start`.
#[inline]
pub fn meets(stretches: &mut &[Stretch], start: Ticks, end: Ticks) -> bool {
    *stretches = after(stretches, start);
    stretches.first().is_some_and(|&(first, _)| first < end)
}
