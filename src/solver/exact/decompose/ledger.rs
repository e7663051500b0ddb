//! What one worker has decided about its jobs.

use super::market::{Bracket, Market, Offer};
use super::placement::{self, PlacedRun};
use crate::solver::exact::flow::Run;
use crate::solver::exact::part::{Part, PartJob};
use crate::solver::restate::instance::Instance;

/// Where a part stands among all parts.
#[derive(Debug, Clone, Copy)]
pub struct Standing {
    /// Above that of every cheaper part, and leaving room for a rank per job.
    pub rank: u32,
    pub prices: Bracket,
}

/// Where to find the time that a job holds.
#[derive(Debug, Clone, Copy, Default)]
pub struct Entry {
    pub rank: u32,
    pub ledger: u32,
    pub first_run: u32,
    pub run_count: u32,
}

#[derive(Default)]
pub struct Ledger<Grant> {
    /// With each job's index in the instance.
    pub jobs: Vec<(u32, Grant, Entry)>,
    pub runs: Vec<PlacedRun>,
    pub takeovers: usize,
}

impl<Grant> Ledger<Grant> {
    pub fn add_job(&mut self, job: &PartJob, grant: Grant, rank: u32) {
        let entry = Entry {
            rank,
            ..Entry::default()
        };
        self.jobs.push((job.index, grant, entry));
    }

    /// Records a part whose demands all fit in `runs`.
    pub fn settle<M: Market<Grant = Grant>>(
        &mut self,
        (instance, market): (&Instance, &M),
        part: &Part,
        offer: &Offer<M::Wishes>,
        runs: &[Run],
        standing: Standing,
    ) {
        let first_job = self.jobs.len();
        self.jobs.reserve(part.jobs.len());
        let mut smallest = f64::INFINITY;
        market.grant_all(part, offer, standing.prices, |grant, size| {
            smallest = smallest.min(size);
            self.add_job(
                &part.jobs[self.jobs.len() - first_job],
                grant,
                standing.rank,
            );
        });
        let mut first_run = self.runs.len() as u32;
        for own in runs.chunk_by(|a, b| a.job == b.job) {
            let entry = &mut self.jobs[first_job + own[0].job as usize].2;
            (entry.first_run, entry.run_count) = (first_run, own.len() as u32);
            first_run += entry.run_count;
        }
        placement::place(instance, part, &offer.grid, runs, smallest, &mut self.runs);
    }
}
