use std::ops::Range;

use super::RankSet;

/// A set of small integers kept as ranges, so that a long range costs no more than a short one.
pub struct RangeSet {
    /// Where the ranges begin. No two touch.
    starts: RankSet,
    /// By start, where its range ends.
    ends: Vec<u32>,
}

impl RangeSet {
    /// An empty set for the integers `0..bound`.
    pub fn new(bound: usize) -> Self {
        Self {
            starts: RankSet::new(bound + 1),
            ends: vec![0; bound],
        }
    }

    /// Adds a range that is not empty, and none of which is in the set.
    pub fn insert(&mut self, range: Range<u32>) {
        let mut end = range.end;
        if self.starts.contains(end as usize) {
            self.starts.set(end as usize, false);
            end = self.ends[end as usize];
        }
        let before = self.starts.last_up_to(range.start as usize);
        let before = before.filter(|&before| self.ends[before] == range.start);
        let start = before.unwrap_or(range.start as usize);
        self.starts.set(start, true);
        self.ends[start] = end;
    }

    /// Removes and returns the first range within `bounds`, cut to `most` ≥ 1 integers.
    pub fn take(&mut self, bounds: &Range<u32>, most: u32) -> Option<Range<u32>> {
        let around = self.starts.last_up_to(bounds.start as usize);
        let around = around.filter(|&start| self.ends[start] > bounds.start);
        let start = around.or_else(|| self.starts.first_from(bounds.start as usize))?;
        let (first, end) = (bounds.start.max(start as u32), self.ends[start]);
        let taken = first..end.min(bounds.end).min(first.saturating_add(most));
        if taken.is_empty() {
            return None;
        }
        self.starts.set(start, start < first as usize);
        self.ends[start] = first;
        if taken.end < end {
            self.starts.set(taken.end as usize, true);
            self.ends[taken.end as usize] = end;
        }
        Some(taken)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_a_flag_for_each_integer() {
        let mut rng = fastrand::Rng::with_seed(1);
        for bound in [1, 63, 64, 65, 5000] {
            let (mut set, mut flags) = (RangeSet::new(bound), vec![false; bound]);
            for _ in 0..3000 {
                let start = rng.usize(..bound);
                let end = rng.usize(start + 1..=bound);
                let (bounds, most) = (start as u32..end as u32, rng.usize(1..200));
                if rng.bool() && !flags[start] {
                    let absent = flags[start..end].iter().take_while(|&&flag| !flag);
                    let end = start + absent.take(most).count();
                    flags[start..end].fill(true);
                    set.insert(start as u32..end as u32);
                    continue;
                }
                let expected = (start..end).find(|&first| flags[first]).map(|first| {
                    let present = flags[first..end].iter().take_while(|&&flag| flag);
                    let end = first + present.take(most).count();
                    flags[first..end].fill(false);
                    first as u32..end as u32
                });
                assert_eq!(set.take(&bounds, most as u32), expected);
            }
        }
    }
}
