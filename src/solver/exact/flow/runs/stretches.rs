//! Sets of moments, as disjoint stretches in time order.

use crate::solver::exact::flow::{Run, Ticks};

pub type Stretch = (Ticks, Ticks);

/// Collects the moments that some runs cover.
#[derive(Default)]
pub struct Cover {
    stretches: Vec<Stretch>,
}

impl Cover {
    /// Runs come roughly in time order, so most join the last stretch and are never sorted.
    #[inline]
    pub fn add(&mut self, run: &Run) {
        match self.stretches.last_mut() {
            Some((start, end)) if run.start <= *end && run.end >= *start => {
                (*start, *end) = (run.start.min(*start), run.end.max(*end));
            }
            _ => self.stretches.push((run.start, run.end)),
        }
    }

    pub fn finish(mut self) -> Vec<Stretch> {
        self.stretches.sort_unstable_by_key(|&(start, _)| start);
        self.stretches.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        self.stretches
    }
}

/// The stretches that end after `time`. The search gallops, as the answer is mostly near.
#[inline]
pub fn after(stretches: &[Stretch], time: Ticks) -> &[Stretch] {
    if stretches.first().is_none_or(|&(_, end)| end > time) {
        return stretches;
    }
    let mut reach = 1;
    while stretches.get(reach).is_some_and(|&(_, end)| end <= time) {
        reach = 2 * reach + 1;
    }
    let near = &stretches[..reach.min(stretches.len())];
    &stretches[near.partition_point(|&(_, end)| end <= time)..]
}

/// Whether `start..end` meets the set; moves the set on to `start`.
#[inline]
pub fn meets(stretches: &mut &[Stretch], start: Ticks, end: Ticks) -> bool {
    *stretches = after(stretches, start);
    stretches.first().is_some_and(|&(first, _)| first < end)
}
