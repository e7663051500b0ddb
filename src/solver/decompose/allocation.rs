//! The result of the decomposition: each job's time, its rent, and when it runs.
//!
//! A job runs in the intervals it owns, and in its runs within its final part. Such a run can
//! bridge any number of intervals of other parts, so it is kept whole, and each interval's
//! [`Tier`] tells what the job has there. Cutting runs at every such interval could take n²
//! pieces for a schedule of n segments.

use std::ops::Range;

use super::ledger::Ledger;
use crate::solver::instance::Instance;
use crate::solver::support::MaxTree;

/// A job holds `machines` machines from `start` to `end`, in real time.
#[derive(Debug, Clone, Copy)]
pub struct Span {
    pub start: f64,
    pub end: f64,
    pub machines: u32,
}

/// A run in a final part, from a moment in the first of `intervals` to one in the last.
#[derive(Debug, Clone)]
pub struct Won {
    pub span: Span,
    pub intervals: Range<u32>,
}

/// Who may run in an interval. A lower tier is open to more jobs.
pub struct Tier;

impl Tier {
    pub const CLOSED: u32 = u32::MAX;

    /// The jobs from this rank up own the interval.
    pub fn owned_from(rank: u32) -> u32 {
        2 * rank
    }

    /// The jobs of this rank share what the higher ranks leave.
    pub fn shared_by(rank: u32) -> u32 {
        2 * rank + 1
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Grant {
    /// Machine time set aside for the job. It may want less, and if overloaded it needs more.
    pub time: f64,
    /// Infinite in an overloaded part.
    pub rent: f64,
    pub(super) rank: u32,
    pub(super) ledger: u32,
    pub(super) first_won: u32,
    pub(super) won_count: u32,
}

pub struct Allocation {
    /// By task.
    pub grants: Vec<Grant>,
    pub takeovers: usize,
    /// By ledger.
    won: Vec<Vec<Won>>,
    /// By interval, its tier and the negative: to find the next one above, and below, a bar.
    tiers: MaxTree,
    negated: MaxTree,
}

impl Allocation {
    pub(super) fn new(instance: &Instance, ledgers: Vec<Ledger>, tiers: Vec<u32>) -> Self {
        let mut grants = vec![Grant::default(); instance.tasks.len()];
        for (ledger, index) in ledgers.iter().zip(0..) {
            for &(task, grant) in &ledger.grants {
                grants[task as usize] = Grant {
                    ledger: index,
                    ..grant
                };
            }
        }
        let tiers = tiers.iter().map(|&tier| i64::from(tier));
        Self {
            grants,
            takeovers: ledgers.iter().map(|ledger| ledger.takeovers).sum(),
            won: ledgers.into_iter().map(|ledger| ledger.won).collect(),
            negated: MaxTree::new(tiers.clone().map(|tier| -tier)),
            tiers: MaxTree::new(tiers),
        }
    }

    /// Reports when a task may run, in time order, until `report` returns false.
    pub fn spans(
        &self,
        instance: &Instance,
        index: usize,
        mut report: impl FnMut(Span) -> bool,
    ) -> Option<()> {
        let (task, grant) = (&instance.tasks[index], &self.grants[index]);
        let (owned, shared) = (Tier::owned_from(grant.rank), Tier::shared_by(grant.rank));
        let mut report_within = |intervals: Range<u32>, bounds: Span| {
            let start = instance.times[intervals.start as usize].max(bounds.start);
            let end = instance.times[intervals.end as usize].min(bounds.end);
            (start >= end
                || report(Span {
                    start,
                    end,
                    ..bounds
                }))
            .then_some(())
        };
        let (start, end) = instance.window(task);
        let in_full = Span {
            start,
            end,
            machines: task.width,
        };

        let mut from = task.from;
        for won in
            &self.won[grant.ledger as usize][grant.first_won as usize..][..grant.won_count as usize]
        {
            for stretch in self.stretches(from..won.intervals.start, owned) {
                report_within(stretch, in_full)?;
            }
            // A run from the job's release may be noted from the end of the part's slot before it.
            let first = won.intervals.start.max(task.from);
            for mut open in self.stretches(first..won.intervals.end, shared) {
                // A run on fewer machines than the job can use widens where the job owns all.
                let narrow = if won.span.machines < task.width {
                    open.clone()
                } else {
                    0..0
                };
                for stretch in self.stretches(narrow, owned) {
                    report_within(open.start..stretch.start, won.span)?;
                    open.start = stretch.end;
                    report_within(stretch, in_full)?;
                }
                report_within(open, won.span)?;
            }
            from = won.intervals.end;
        }
        (self.stretches(from..task.to, owned))
            .try_for_each(|stretch| report_within(stretch, in_full))
    }

    /// The longest stretches of `intervals` whose tiers are at most `tier`.
    fn stretches(&self, mut intervals: Range<u32>, tier: u32) -> impl Iterator<Item = Range<u32>> {
        let bar = i64::from(tier);
        std::iter::from_fn(move || {
            let start = self
                .negated
                .next_above(intervals.next()? as usize, -bar - 1);
            let start = start.filter(|&start| start < intervals.end as usize)?;
            let end = self.tiers.next_above(start, bar);
            intervals.start = end.map_or(intervals.end, |end| intervals.end.min(end as u32));
            Some(start as u32..intervals.start)
        })
    }
}
