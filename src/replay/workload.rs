//! The jobs that a replay takes from a log.

use rand_mt::Mt;

use crate::policy::{DAY, MINUTE, Time};

const WEEK: Time = 7 * DAY;

#[derive(Debug, Clone, Copy)]
pub(crate) struct ReplayedJob {
    pub submit: Time,
    pub logged_wait: Time,
    /// At the top level. Only the cluster knows it.
    pub run_time: Time,
    /// Whole minutes, and no shorter than the run time.
    pub limit: Time,
    /// Whether the log gives one.
    pub has_limit: bool,
    pub machines: usize,
    pub is_marked: bool,
}

impl ReplayedJob {
    /// A job that outlived its limit, or had none, gets its run time as its limit.
    pub fn new(
        submit: f64,
        start: f64,
        run_time: f64,
        limit: Option<f64>,
        machines: usize,
    ) -> Self {
        let run_time = run_time.ceil().max(1.0);
        let minutes = (limit.unwrap_or(0.0).max(run_time) / MINUTE as f64).ceil();
        Self {
            submit: submit.round() as Time,
            logged_wait: (start - submit).round().max(0.0) as Time,
            run_time: run_time as Time,
            limit: (minutes as Time).saturating_mul(MINUTE),
            has_limit: limit.is_some(),
            machines,
            is_marked: false,
        }
    }
}

/// Which jobs are replayed, and which of those are marked.
pub(crate) struct Sample {
    /// The share of the log's jobs to keep.
    pub load: f64,
    /// The share of those to mark.
    pub opt_in: f64,
    pub seed: u32,
}

impl Sample {
    /// Leaves the jobs in the order of submission.
    pub fn draw(&self, jobs: &mut Vec<ReplayedJob>) {
        jobs.sort_by_key(|job| job.submit);
        let mut kept = chances(self.seed);
        jobs.retain(|_| kept() < self.load);
        let mut marked = chances(self.seed.wrapping_add(1));
        for job in jobs {
            job.is_marked = marked() < self.opt_in;
        }
    }
}

/// Numbers from 0 to 1. They are those of Python's `random.Random(seed).random()`, which never
/// change, so that a script of the operator's can pick the same jobs.
fn chances(seed: u32) -> impl FnMut() -> f64 {
    let mut twister = Mt::new_with_key([seed]);
    move || {
        let high = u64::from(twister.next_u32() >> 5);
        let low = u64::from(twister.next_u32() >> 6);
        (high << 26 | low) as f64 / (1_u64 << 53) as f64
    }
}

/// Moves the jobs so that the first comes in the week after `time`. Whole weeks keep the weekends
/// of the load on those of the prices.
pub(crate) fn move_by_weeks(jobs: &mut [ReplayedJob], time: Time) {
    let first = jobs.iter().map(|job| job.submit).min().unwrap_or(time);
    let shift = (first - time).div_euclid(WEEK) * WEEK;
    for job in jobs {
        job.submit -= shift;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn chances_are_those_of_python() {
        let mut chance = chances(1);
        assert_eq!(
            [chance(), chance()],
            [0.13436424411240122, 0.8474337369372327]
        );
    }
}
