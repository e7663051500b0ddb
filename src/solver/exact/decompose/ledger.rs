//! What one worker has decided about its jobs.

use super::placement::{self, PlacedRun};
use crate::solver::exact::flow::Run;
use crate::solver::exact::market::Balance;
use crate::solver::exact::part::{Part, PartJob};
use crate::solver::exact::ticks::Grid;
use crate::solver::restate::instance::Instance;
use crate::support::Sum;

/// What the decomposition gives one job.
#[derive(Debug, Clone, Copy, Default)]
pub struct Grant {
    /// Machine time set aside for the job. It may want less, and if overloaded it needs more.
    pub time: f64,
    /// Infinite in an overloaded part.
    pub rent: f64,
    pub(super) rank: u32,
    pub(super) ledger: u32,
    pub(super) first_run: u32,
    pub(super) run_count: u32,
}

/// Where a part stands among all parts.
#[derive(Debug, Clone, Copy)]
pub struct Standing {
    /// Above that of every cheaper part, and leaving room for a rank per job.
    pub rank: u32,
    /// The range that the cuts so far leave for its rents. Where a job is content with many
    /// rents (at a table level, or a speed bound), only one in this range completes the proof.
    least_rent: f64,
    most_rent: f64,
}

impl Standing {
    pub fn whole(instance: &Instance) -> Self {
        Self {
            rank: 0,
            least_rent: -instance.idle_power,
            most_rent: f64::INFINITY,
        }
    }

    /// The dear and the cheap side of a cut at `rent`.
    pub fn split(self, rent: f64, cheap_jobs: usize) -> [Self; 2] {
        let rent = self.nearest(rent);
        let dear = Self {
            rank: self.rank + cheap_jobs as u32,
            least_rent: rent,
            ..self
        };
        [
            dear,
            Self {
                most_rent: rent,
                ..self
            },
        ]
    }

    fn nearest(self, rent: f64) -> f64 {
        rent.max(self.least_rent).min(self.most_rent)
    }
}

#[derive(Default)]
pub struct Ledger {
    pub grants: Vec<(u32, Grant)>,
    pub runs: Vec<PlacedRun>,
    pub takeovers: usize,
}

impl Ledger {
    pub fn settle_loner(&mut self, instance: &Instance, job: &PartJob, standing: Standing) {
        let grant = Grant {
            time: job.owned,
            rent: standing.nearest(own_rent(instance, job, job.owned)),
            rank: standing.rank,
            ..Grant::default()
        };
        self.grants.push((job.index, grant));
    }

    /// Records a part whose demands all fit. Times come from the wishes, not from the ticks,
    /// so a job far smaller than its part keeps its full precision.
    pub fn settle(
        &mut self,
        instance: &Instance,
        part: &Part,
        grid: &Grid,
        balance: &Balance,
        runs: &[Run],
        standing: Standing,
    ) {
        let mut length_before = vec![Sum::default(); part.slots.len() + 1];
        for (index, slot) in part.slots.iter().enumerate() {
            length_before[index + 1] = length_before[index];
            length_before[index + 1].add(slot.length);
        }
        let first_grant = self.grants.len();
        self.grants.reserve(part.jobs.len());

        let mut shortest = f64::INFINITY;
        for ((job, ticked), &wish) in part.jobs.iter().zip(&grid.flow.jobs).zip(&balance.wishes) {
            let length =
                length_before[ticked.to as usize].since(length_before[ticked.from as usize]);
            let most = job.owned + f64::from(ticked.width) * length;
            let (time, rent) = if wish < job.owned {
                (
                    job.owned,
                    own_rent(instance, job, job.owned).min(balance.rent),
                )
            } else if wish > most {
                (most, own_rent(instance, job, most).max(balance.rent))
            } else {
                (wish, balance.rent)
            };
            shortest = shortest.min(time);
            let grant = Grant {
                time,
                rent: standing.nearest(rent),
                rank: standing.rank,
                ..Grant::default()
            };
            self.grants.push((job.index, grant));
        }

        let mut first_run = self.runs.len() as u32;
        for own in runs.chunk_by(|a, b| a.job == b.job) {
            let grant = &mut self.grants[first_grant + own[0].job as usize].1;
            (grant.first_run, grant.run_count) = (first_run, own.len() as u32);
            first_run += grant.run_count;
        }
        placement::place(instance, part, grid, runs, shortest, &mut self.runs);
    }
}

/// What more time would save a job whose window, not the market, sets its time.
fn own_rent(instance: &Instance, job: &PartJob, time: f64) -> f64 {
    let curve = instance.curve(&instance.jobs[job.index as usize]);
    curve.rent(time / job.work)
}
