//! Plays a log forward, to tell what Slackwatt would really have saved.
//!
//! The jobs of a [`workload`] run twice on a simulated [`cluster`]: under a [`backfill`] scheduler
//! alone, and with the policy [`beside`] that scheduler or a [`follower`] in its place. Neither of
//! those sees a run time, or a price before it is [`published`]. The [`comparison`] of the two
//! runs gives the [`figures`], and the [`verdict`] says what they mean.

mod backfill;
mod beside;
mod cluster;
mod comparison;
mod figures;
mod follower;
mod histogram;
mod idle;
mod meter;
mod parts;
mod published;
mod scenario;
mod verdict;
mod workload;

use rayon::prelude::*;

use crate::policy::Time;
use backfill::Backfill;
use beside::Beside;
use cluster::Manager;
pub(crate) use comparison::Change;
use comparison::Comparison;
pub(crate) use figures::Figures;
use follower::Follower;
pub(crate) use histogram::Waits;
pub(crate) use idle::Suspension;
pub(crate) use meter::{Amount, Meter};
pub(crate) use scenario::Scenario;
pub(crate) use verdict::{Verdict, advice};
pub(crate) use workload::{ReplayedJob, Sample, move_by_weeks};

impl Scenario {
    /// The figures for each of `delays`. `on_job` is called once for each job of each delay.
    pub fn replay(
        &self,
        delays: &[Time],
        on_job: &(dyn Fn() + Sync),
    ) -> Result<Vec<Figures>, String> {
        // Within the pool, the many small searches need not each wake one of its threads.
        let rows: Vec<_> = rayon::scope(|_| {
            let delays = delays.par_iter();
            delays.map(|&delay| self.row(delay, on_job)).collect()
        });
        rows.into_iter().collect()
    }

    fn row(&self, delay: Time, on_job: &dyn Fn()) -> Result<Figures, String> {
        let manager: &mut dyn Manager = if self.follows_the_service {
            &mut Follower::new(self)
        } else {
            &mut Beside::new(self)
        };
        let planned = Comparison::run(self, delay, manager, on_job)?;
        // A scheduler can put machines to sleep by itself, so that saving is not the plans'.
        let mut sleep_alone = None;
        if self.suspension.is_some() && !self.already_sleeps {
            sleep_alone = Some(Comparison::run(
                self,
                delay,
                &mut Backfill::alone(),
                &|| (),
            )?);
        }
        Ok(Figures::new(self, &planned, sleep_alone.as_ref()))
    }
}
