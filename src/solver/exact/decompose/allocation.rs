//! The result of the decomposition: each job's time, its price, and when it may run.
//!
//! A job holds the intervals it owns, and its runs within its final part. Such a run can bridge
//! any number of intervals of other parts, so it is kept whole, and each interval's [`Access`]
//! tells what the job has there. Cutting runs at every such interval could take n² pieces for a
//! schedule of n segments.

use std::ops::Range;

use super::access::{Access, AccessIndex};
use super::ledger::{Entry, Ledger};
use super::placement::{Holding, PlacedRun};
use crate::Error;
use crate::solver::restate::instance::Instance;
use crate::support::Meter;

pub struct Allocation<Grant> {
    /// By job.
    pub grants: Vec<Grant>,
    pub takeovers: usize,
    /// By job.
    entries: Vec<Entry>,
    /// By ledger.
    runs: Vec<Vec<PlacedRun>>,
    access: AccessIndex,
}

impl<Grant: Copy + Default> Allocation<Grant> {
    pub(super) fn new(
        instance: &Instance,
        ledgers: Vec<Ledger<Grant>>,
        access: AccessIndex,
    ) -> Self {
        let mut grants = vec![Grant::default(); instance.jobs.len()];
        let mut entries = vec![Entry::default(); instance.jobs.len()];
        for (ledger, index) in ledgers.iter().zip(0..) {
            for &(job, grant, entry) in &ledger.jobs {
                grants[job as usize] = grant;
                entries[job as usize] = Entry {
                    ledger: index,
                    ..entry
                };
            }
        }
        Self {
            grants,
            entries,
            takeovers: ledgers.iter().map(|ledger| ledger.takeovers).sum(),
            runs: ledgers.into_iter().map(|ledger| ledger.runs).collect(),
            access,
        }
    }

    /// Jobs of a higher rank are served first.
    pub fn rank(&self, index: usize) -> u32 {
        self.entries[index].rank
    }

    /// The least rank at which a job would still hold `time` of what it has.
    pub fn least_rank(
        &self,
        instance: &Instance,
        index: usize,
        time: f64,
        meter: &mut Meter,
    ) -> Result<u32, Error> {
        let job = &instance.jobs[index];
        let (mut low, mut high) = (0, self.rank(index));
        while low < high {
            // It owns every interval that is open to a lower rank than its own.
            let (middle, mut held) = (low.midpoint(high), 0.0);
            for stretch in self
                .access
                .stretches(job.from..job.to, Access::Shared(middle))
            {
                meter.spend(1)?;
                held +=
                    instance.times[stretch.end as usize] - instance.times[stretch.start as usize];
            }
            if held * f64::from(job.width) >= time {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        Ok(high)
    }

    /// Sets `held` to when a job may run, in time order, until that is more than `enough` time.
    pub fn holdings(
        &self,
        instance: &Instance,
        index: usize,
        enough: f64,
        held: &mut Vec<Holding>,
    ) {
        held.clear();
        let mut time = 0.0;
        self.report_holdings(instance, index, |holding| {
            time += holding.time();
            match held.last_mut() {
                Some(last) if (last.end, last.machines) == (holding.start, holding.machines) => {
                    last.end = holding.end;
                }
                _ => held.push(holding),
            }
            time <= enough
        });
    }

    /// Goes on until `report` returns false.
    fn report_holdings(
        &self,
        instance: &Instance,
        index: usize,
        mut report: impl FnMut(Holding) -> bool,
    ) -> Option<()> {
        let (job, entry) = (&instance.jobs[index], &self.entries[index]);
        let owned = |intervals| self.access.stretches(intervals, Access::Owned(entry.rank));
        let open = |intervals| self.access.stretches(intervals, Access::Shared(entry.rank));
        let mut report_within = |intervals: Range<u32>, bounds: Holding| {
            let holding = Holding {
                start: instance.times[intervals.start as usize].max(bounds.start),
                end: instance.times[intervals.end as usize].min(bounds.end),
                ..bounds
            };
            (holding.start >= holding.end || report(holding)).then_some(())
        };
        let (start, end) = instance.window(job);
        let in_full = Holding {
            start,
            end,
            machines: job.width,
        };

        let mut from = job.from;
        let runs = &self.runs[entry.ledger as usize][entry.first_run as usize..];
        for run in &runs[..entry.run_count as usize] {
            for stretch in owned(from..run.intervals.start) {
                report_within(stretch, in_full)?;
            }
            // A run from the job's release may be noted from the end of the part's slot before it.
            let first = run.intervals.start.max(job.from);
            for mut open in open(first..run.intervals.end) {
                // A run on fewer machines than the job can use widens where the job owns all.
                let is_narrow = run.holding.machines < job.width;
                for stretch in owned(if is_narrow { open.clone() } else { 0..0 }) {
                    report_within(open.start..stretch.start, run.holding)?;
                    open.start = stretch.end;
                    report_within(stretch, in_full)?;
                }
                report_within(open, run.holding)?;
            }
            from = run.intervals.end;
        }
        owned(from..job.to).try_for_each(|stretch| report_within(stretch, in_full))
    }
}
