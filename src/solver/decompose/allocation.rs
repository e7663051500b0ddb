//! The result of the decomposition: each job's time, its rent, and when it runs.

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

#[derive(Debug, Clone, Copy, Default)]
pub struct Grant {
    /// Machine time set aside for the job. It may want less, and if overloaded it needs more.
    pub time: f64,
    /// Infinite in an overloaded part.
    pub rent: f64,
    pub(super) rank: u32,
    pub(super) ledger: u32,
    pub(super) first_span: usize,
    pub(super) span_count: u32,
}

pub struct Allocation {
    /// By task.
    pub grants: Vec<Grant>,
    pub takeovers: usize,
    /// By ledger, the spans won in final parts.
    spans: Vec<Vec<Span>>,
    /// By interval, the least rank that owns it, and its negative: the trees find where a
    /// job's ownership ends and where it begins.
    owners_from: MaxTree,
    negated: MaxTree,
}

impl Allocation {
    pub(super) fn new(instance: &Instance, ledgers: Vec<Ledger>, owners_from: Vec<u32>) -> Self {
        let mut grants = vec![Grant::default(); instance.tasks.len()];
        for (ledger, index) in ledgers.iter().zip(0..) {
            for &(task, grant) in &ledger.grants {
                grants[task as usize] = Grant {
                    ledger: index,
                    ..grant
                };
            }
        }
        let ranks = owners_from.iter().map(|&rank| i64::from(rank));
        Self {
            grants,
            takeovers: ledgers.iter().map(|ledger| ledger.takeovers).sum(),
            spans: ledgers.into_iter().map(|ledger| ledger.spans).collect(),
            negated: MaxTree::new(ranks.clone().map(|rank| -rank)),
            owners_from: MaxTree::new(ranks),
        }
    }

    /// When a task runs, in time order: what it owns, and what it won in its final part.
    pub fn spans(&self, instance: &Instance, index: usize, mut report: impl FnMut(Span)) {
        let (task, grant) = (&instance.tasks[index], &self.grants[index]);
        let won = &self.spans[grant.ledger as usize][grant.first_span..];
        let mut won = won[..grant.span_count as usize].iter().peekable();
        let (rank, deadline) = (i64::from(grant.rank), task.to as usize);
        let mut from = task.from as usize;
        while let Some(first) = self
            .negated
            .next_above(from, -rank - 1)
            .filter(|&h| h < deadline)
        {
            from = (self.owners_from.next_above(first, rank)).map_or(deadline, |h| h.min(deadline));
            let owned = Span {
                start: instance.times[first],
                end: instance.times[from],
                machines: task.width,
            };
            while let Some(&span) = won.next_if(|span| span.start < owned.start) {
                report(span);
            }
            report(owned);
        }
        won.copied().for_each(report);
    }
}
