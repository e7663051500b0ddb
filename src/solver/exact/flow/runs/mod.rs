//! The fast engine: a maximum flow kept as the schedule itself.
//!
//! The job–interval network has up to n² arcs, but a good schedule has one or two runs a job.
//! One [`sweep`] gives nearly a maximum flow. What it leaves short is mended by push–relabel on
//! the runs: [`layers`] labels the jobs by their distance from idle time, and a [`wave`] passes
//! each shortage down the layers, until none that is left can reach idle time. The jobs without
//! a label are then the minimum cut.
//!
//! The method is this project's own. No polynomial bound is known for it, so the caller gives it
//! a [`budget`] of steps.

mod budget;
mod holdings;
mod idle;
mod job;
mod job_set;
mod layers;
mod queue;
mod state;
mod stretches;
mod sweep;
mod timers;
mod trade;
mod wave;

use super::{FlowProblem, Outcome};
pub use budget::{Budget, Halt};
pub use state::RunFlow;
pub use sweep::Preemption;

/// A start that preempts late is in doubt once two waves or more have had to cross this many
/// layers in all.
const LAYERS_OF_DOUBT: usize = 256;

/// Going on from an earlier flow beats a new sweep while at most one demand in this many changes.
const JOBS_PER_CHANGE: usize = 128;

/// A maximum flow of `problem`. The sweep follows `preemption`, which is changed if the other rule
/// proves better.
pub fn max_flow(
    problem: &FlowProblem,
    preemption: &mut Preemption,
    budget: &mut Budget,
) -> Result<Outcome, Halt> {
    let flow = maximize(problem, None, preemption, budget)?;
    Ok(match flow.crowded() {
        Some(crowded) => Outcome::Crowded(crowded),
        None => Outcome::Fits(flow.holdings.into_runs()),
    })
}

/// As [`max_flow`], but may go on from an `earlier` flow of the same jobs with other demands.
pub fn maximize(
    problem: &FlowProblem,
    earlier: Option<RunFlow>,
    preemption: &mut Preemption,
    budget: &mut Budget,
) -> Result<RunFlow, Halt> {
    let few_changes = problem.jobs.len().div_ceil(JOBS_PER_CHANGE);
    let is_close = |flow: &RunFlow| flow.changes(problem) <= few_changes;
    let mut may_restart = false;
    let mut flow = match earlier.filter(is_close) {
        Some(flow) => flow.with_demands(problem, budget)?,
        None => {
            may_restart = *preemption == Preemption::WhenUrgent;
            sweep::sweep(problem, *preemption, budget)?
        }
    };
    let (mut waves, mut layers_crossed) = (0, 0);
    while flow.short.count() > 0 {
        let layers = layers::search(&mut flow, budget)?;
        if layers.is_empty() {
            break;
        }
        wave::push(&mut flow, &layers, budget)?;
        (waves, layers_crossed) = (waves + 1, layers_crossed + layers.len());
        if may_restart && waves >= 2 && layers_crossed > LAYERS_OF_DOUBT {
            may_restart = false;
            let eager = sweep::sweep(problem, Preemption::AtOnce, budget)?;
            if eager.shortage() < flow.shortage() {
                (flow, *preemption) = (eager, Preemption::AtOnce);
            }
        }
    }
    Ok(flow)
}
