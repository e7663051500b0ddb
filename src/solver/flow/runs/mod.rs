//! The fast engine: a maximum flow kept as the schedule itself.
//!
//! The job–interval network has up to n² arcs, but a good schedule has about two runs a job.
//! One [`sweep`] gives nearly a maximum flow. What it leaves short is mended as Dinic does:
//! [`levels`] labels jobs by their distance from idle time, and [`handover`] passes slices of
//! runs up the levels until no more can be passed. Jobs without a label are the minimum cut.
//!
//! No polynomial bound is known for this, so the caller gives it a budget of steps.

mod handover;
mod holdings;
mod levels;
mod stock;
mod sweep;
mod timers;

use super::{FlowProblem, Outcome};
use crate::Error;
use crate::solver::support::Meter;
use holdings::Holdings;
use levels::Levels;

/// `None` if the meter passes `step_limit` first.
pub fn max_flow(
    problem: &FlowProblem,
    step_limit: u64,
    meter: &mut Meter,
) -> Result<Option<Outcome>, Error> {
    let sweep::Start {
        runs,
        mut idle,
        mut missing,
    } = sweep::sweep(problem, meter)?;
    let mut holdings = Holdings::new(problem, &runs);
    drop(runs);
    // Once a job is out of reach of idle time it stays so.
    let mut crowded = vec![false; problem.jobs.len()];
    while missing.iter().any(|&amount| amount > 0) {
        if meter.steps() > step_limit {
            return Ok(None);
        }
        let levels = Levels::search(&holdings, idle, &missing, &mut crowded, meter)?;
        if levels.short.is_empty() {
            return Ok(Some(Outcome::Crowded(crowded)));
        }
        idle = handover::blocking_flow(&mut holdings, levels, &mut missing, step_limit, meter)?;
    }
    Ok(Some(Outcome::Fits(holdings.into_runs())))
}
