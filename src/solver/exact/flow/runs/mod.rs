//! The fast engine: a maximum flow kept as the schedule itself.
//!
//! The job–interval network has up to n² arcs, but a good schedule has one or two runs a job.
//! One [`sweep`] gives nearly a maximum flow. What it leaves short is mended by push–relabel on
//! the runs: [`layers`] labels the jobs by their distance from idle time, and a [`wave`] passes
//! each shortage down the layers, until none that is left can reach idle time. The jobs without
//! a label are then the minimum cut. Where a shortage has very far to go, a second sweep [`shift`]s
//! it first.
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
mod shift;
mod state;
mod stretches;
mod sweep;
mod timers;
mod trade;
mod wave;

use super::{FlowProblem, Outcome, Ticks, group_by_job};
pub use budget::{Halt, StepBudget};
pub use state::RunFlow;
pub use sweep::Preemption;
use sweep::Start;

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
    budget: &mut StepBudget,
) -> Result<Outcome, Halt> {
    let start = sweep::sweep(problem, *preemption, budget)?;
    if start.missing.iter().all(|&missing| missing == 0) {
        return Ok(Outcome::Fits(
            group_by_job(&start.runs, problem.jobs.len()).0,
        ));
    }
    let flow = mend_start(problem, start, preemption, budget)?;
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
    budget: &mut StepBudget,
) -> Result<RunFlow, Halt> {
    let few_changes = problem.jobs.len().div_ceil(JOBS_PER_CHANGE);
    if let Some(flow) = earlier.filter(|flow| flow.changes(problem) <= few_changes) {
        return mend(problem, flow.with_demands(problem, budget)?, None, budget);
    }
    let start = sweep::sweep(problem, *preemption, budget)?;
    mend_start(problem, start, preemption, budget)
}

fn mend_start(
    problem: &FlowProblem,
    start: Start,
    preemption: &mut Preemption,
    budget: &mut StepBudget,
) -> Result<RunFlow, Halt> {
    match shift::nearer(problem, &start, *preemption, budget)? {
        Some(shifted) => mend(problem, shifted, None, budget),
        None => mend(
            problem,
            RunFlow::new(problem, start),
            Some(preemption),
            budget,
        ),
    }
}

/// Makes a flow maximum. `swept_by` is the rule of its sweep, if it comes straight from one.
fn mend(
    problem: &FlowProblem,
    mut flow: RunFlow,
    swept_by: Option<&mut Preemption>,
    budget: &mut StepBudget,
) -> Result<RunFlow, Halt> {
    let mut doubtful_rule = swept_by.filter(|rule| **rule == Preemption::WhenUrgent);
    let (mut waves, mut layers_crossed) = (0, 0);
    while flow.short.count() > 0 {
        let layers = layers::search(&mut flow, budget)?;
        if layers.is_empty() {
            break;
        }
        wave::push(&mut flow, &layers, budget)?;
        (waves, layers_crossed) = (waves + 1, layers_crossed + layers.len());
        if waves >= 2
            && layers_crossed > LAYERS_OF_DOUBT
            && let Some(rule) = doubtful_rule.take()
        {
            let eager = sweep::sweep(problem, Preemption::AtOnce, budget)?;
            if eager.missing.iter().sum::<Ticks>() < flow.missing.iter().sum() {
                (flow, *rule) = (RunFlow::new(problem, eager), Preemption::AtOnce);
            }
        }
    }
    Ok(flow)
}
