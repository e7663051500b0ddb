//! When a job may run.

use super::SLIP;
use crate::slurm::read::Job;
use crate::slurm::{MINUTE, Time};

/// Room for a job that slips, and for one more pass to speed it up.
pub(crate) const LEAST_MARGIN: Time = 2 * SLIP;
/// By default the margin is this part of the time to the deadline, since a start that is planned
/// further ahead is less certain.
const MARGIN_PARTS: Time = 10;
/// Later than any time of Slurm's, and safe to add to.
const NEVER: Time = 1 << 48;

#[derive(Debug, Clone, Copy, Default)]
pub(in crate::slurm) struct Window {
    pub earliest: Time,
    /// The latest start at top speed that the owner's delay allows. Slowing counts as delay.
    patience: Option<Time>,
    /// The deadline less the margin. The time limit must end by then.
    cutoff: Option<Time>,
}

impl Window {
    /// Delay and margin count from moments that no pass changes.
    pub fn of(job: &Job, delay: Option<Time>, margin: Option<Time>, now: Time) -> Self {
        let since = job.own_start(now).unwrap_or(0).max(job.submit);
        let margin = |deadline: Time| {
            (margin.unwrap_or((deadline - since) / MARGIN_PARTS)).max(LEAST_MARGIN)
        };
        Self {
            earliest: since.max(now),
            patience: delay.map(|delay| since + delay),
            cutoff: job.deadline.map(|deadline| deadline - margin(deadline)),
        }
    }

    /// What suits both.
    pub fn and(self, other: Self) -> Self {
        let sooner = |a: Option<Time>, b: Option<Time>| a.into_iter().chain(b).min();
        Self {
            earliest: self.earliest.max(other.earliest),
            patience: sooner(self.patience, other.patience),
            cutoff: sooner(self.cutoff, other.cutoff),
        }
    }

    /// For `waves` runs in a row, each of `run` seconds in place of `own` minutes.
    pub fn latest_start(&self, own: i64, run: Time, waves: i64) -> Time {
        let by_delay = (self.patience).map(|start| start - waves * (run - own * MINUTE));
        let limit = whole_minutes(run) * MINUTE;
        let by_deadline = (self.cutoff).map(|end| end - (waves - 1) * run - limit);
        (by_delay.into_iter().chain(by_deadline).min()).unwrap_or(NEVER)
    }

    /// Whether a job that is due, and has been slowed to `run` seconds, is late if it only starts
    /// at `start`. The delay of a throttled array is that of its first tasks, so binds no more.
    pub fn is_missed(mut self, start: Time, own: i64, run: Time, is_throttled: bool) -> bool {
        self.patience.take_if(|_| is_throttled);
        start > self.latest_start(own, run, 1) + SLIP
    }
}

/// The time limit for a run of so many seconds.
pub(super) fn whole_minutes(run: Time) -> i64 {
    (run + MINUTE - 1) / MINUTE
}
