//! The fast engine: a maximum flow kept as the schedule itself.
//!
//! The job–interval network has up to n² arcs, but a good schedule has one or two runs a job.
//! One [`sweep`] gives nearly a maximum flow. What it leaves short is mended by push–relabel on
//! the runs: [`levels`] labels the jobs by their distance from idle time, and a [`wave`] passes
//! each shortage down the levels, until none that is left can reach idle time. The jobs without
//! a label are then the minimum cut.
//!
//! No polynomial bound is known for this, so the caller gives it a budget of steps.

mod holdings;
mod idle;
mod levels;
mod queue;
mod runner;
mod stretches;
mod sweep;
mod timers;
mod trade;
mod wave;

use super::{FlowProblem, Outcome, Run, Ticks};
use crate::Error;
use crate::support::Meter;
use holdings::Holdings;
pub use sweep::Temper;

/// A schedule that may leave jobs short.
struct Plan {
    holdings: Holdings,
    /// By start.
    idle: Vec<Run>,
    /// By job, the demand that is not met.
    missing: Vec<Ticks>,
    /// By job, how much it may be missing after giving time away in this wave.
    credit: Vec<Ticks>,
}

impl Plan {
    /// Gives a slice to a job (`sign` 1) or takes it away (−1).
    fn adjust(&mut self, job: u32, slice: &Run, sign: Ticks) {
        let change = sign * Ticks::from(slice.machines);
        self.holdings
            .adjust(job as usize, slice.start, slice.end, change);
        self.missing[job as usize] -= sign * slice.amount();
    }

    fn unused_credit(&self, job: u32) -> Ticks {
        self.credit[job as usize] - self.missing[job as usize]
    }

    fn shortage(&self) -> Ticks {
        self.missing.iter().sum()
    }
}

/// A calm start is in doubt once two waves or more have had to cross this many levels in all.
const LEVELS_OF_DOUBT: usize = 256;

/// `None` if the meter passes `step_limit` first. Turns `temper` eager if that proves better.
pub fn max_flow(
    problem: &FlowProblem,
    temper: &mut Temper,
    step_limit: u64,
    meter: &mut Meter,
) -> Result<Option<Outcome>, Error> {
    let mut plan = sweep::sweep(problem, *temper, meter)?;
    let mut may_restart = *temper == Temper::Calm;
    // Once a job is out of reach of idle time it stays so.
    let mut crowded = vec![false; problem.jobs.len()];
    let (mut waves, mut levels_crossed) = (0, 0);
    while plan.shortage() > 0 {
        if meter.steps() > step_limit {
            return Ok(None);
        }
        let levels = levels::search(&plan, &mut crowded, meter)?;
        if levels.is_empty() {
            return Ok(Some(Outcome::Crowded(crowded)));
        }
        wave::push(&mut plan, &levels, meter)?;
        (waves, levels_crossed) = (waves + 1, levels_crossed + levels.len());
        if may_restart && waves >= 2 && levels_crossed > LEVELS_OF_DOUBT {
            may_restart = false;
            let eager = sweep::sweep(problem, Temper::Eager, meter)?;
            if eager.shortage() < plan.shortage() {
                (plan, *temper) = (eager, Temper::Eager);
                crowded.fill(false);
            }
        }
    }
    Ok(Some(Outcome::Fits(plan.holdings.into_runs())))
}
