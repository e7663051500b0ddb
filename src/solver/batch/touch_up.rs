//! Improves the plan of a long live queue in which few jobs are new.
//!
//! The full search passes over every gang many times, though earlier plans have already done that
//! work. Here only the gangs that are not at a hint get their cheapest free blocks, and then as many
//! others as the steps allow. Each call draws other ones, so new prices reach them all in time.

use fastrand::Rng;

use super::budget::Budget;
use super::model::{Kept, Plan};
use super::proof::Proof;
use super::room::cheapest::Manner;
use super::search::draft::Draft;
use super::search::polish;
use super::start::hints;
use crate::support::{Meter, sort_key};
use crate::{Error, JobPlan, Options, Problem};

/// Below this many jobs the full search of a live queue takes only some milliseconds.
const LONG_QUEUE: usize = 400;

/// With a larger share of new jobs, their search outweighs the passes over the others.
const MOST_NEW: f64 = 1.0 / 16.0;

/// Enough for the cheapest blocks of a few hundred gangs, and as much again against lateness.
const STEPS: f64 = 6e5;

/// The steps for a touch-up, if that is all that the problem calls for.
pub fn steps(problem: &Problem, options: &Options) -> Option<u64> {
    let jobs = problem.jobs.len();
    if problem.now.is_none() || jobs <= LONG_QUEUE {
        return None;
    }
    let is_new =
        |job: &usize| !(problem.hints.contains_key(job) || problem.running.contains_key(job));
    // A high effort asks for the full search even where nothing is new.
    let new = (0..jobs).filter(is_new).count().max(1);
    let effort = options.effort.max(1.0);
    (effort * new as f64 <= MOST_NEW * jobs as f64).then_some((effort * STEPS) as u64)
}

/// `plan`, `relaxed` and `hinted` are by gang.
pub fn run<'a>(
    kept: &'a Kept<'a>,
    plan: Plan,
    relaxed: Option<&'a [JobPlan]>,
    hinted: &Plan,
    steps: u64,
    budget: &mut Budget,
) -> Result<(Plan, Proof<'a>), Error> {
    let finishing = budget.finishing.clone();
    let meter = &mut Meter::new(&finishing);
    let mut draft = Draft::empty(kept.gangs, kept.site).with_plan(plan, meter)?;
    let rng = &mut Rng::with_seed(kept.problem.now.map_or(0, sort_key));
    let improved = improve(
        &mut draft,
        hinted,
        rng,
        steps,
        &mut Meter::new(&budget.stop),
    );
    budget.spare(improved)?;
    hints::return_to(hinted, &mut draft, meter)?;
    let plan = draft.into_plan();
    let proof = Proof::new(kept, &plan, relaxed, budget)?;
    Ok((plan, proof))
}

fn improve(
    draft: &mut Draft,
    hinted: &Plan,
    rng: &mut Rng,
    steps: u64,
    meter: &mut Meter,
) -> Result<(), Error> {
    let (mut settled, mut changed) = (Vec::new(), Vec::new());
    for (gang, hint) in hinted.iter().enumerate() {
        let toll = draft.gangs[gang].toll.map_or(0.0, |toll| toll.amount);
        if hint.as_ref().map(|hint| hint.block) != draft.block(gang) {
            changed.push(gang);
        } else if draft.excess(gang) > toll {
            settled.push((rng.f64() * (draft.excess(gang) - toll), gang));
        }
    }
    changed.sort_by_key(|&gang| !sort_key(draft.excess(gang)));
    for gang in changed {
        polish::one(draft, gang, Manner::THOROUGH, meter)?;
    }

    // Those that might gain more are likelier to get their turn.
    settled.sort_by_key(|&(lot, _)| !sort_key(lot));
    let until = meter.steps().saturating_add(steps);
    for (_, gang) in settled {
        if meter.steps() >= until {
            break;
        }
        polish::one(draft, gang, Manner::quick(false), meter)?;
    }
    Ok(())
}
