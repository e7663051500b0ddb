//! The planner for plans without preemption: each job one block, on machines that it keeps.
//!
//! The problem is NP-hard, so this is a search with a proof of how far off it can be. It first
//! settles the jobs' [`windows`], which takes a search of its own where jobs may be [`late`].
//! [`model`] restates the jobs as gangs, and [`room`] finds where one can go. [`start`] and
//! [`admit`] find a first plan, and [`optimise`] has the [`search`] improve it under the prices of
//! the [`proof`] and the [`tolls`] on hinted gangs; a long live queue may get only a [`touch_up`].
//! [`report`] makes the answer, once it has passed the [`check`].

mod admit;
mod budget;
mod check;
mod late;
mod model;
mod optimise;
mod proof;
mod report;
mod room;
mod search;
mod start;
mod tolls;
mod touch_up;
mod windows;

use super::restate::instance::Instance;
use super::restate::{prices, range};
use crate::support::Meter;
use crate::tariff::Tariff;
use crate::{Error, Fault, JobPlan, OnInfeasible, Options, Problem, Schedule, Solver, Subject};
use admit::Admitted;
use budget::Budget;
#[cfg(feature = "server")]
pub use budget::search_steps;
pub use model::gang::holds;
pub(super) use model::supply::Supply;
use model::{Kept, Site};
use optimise::Optimiser;
use proof::relaxation;
use search::{close_up, draft::Draft};
use start::reasons;
use windows::{Windows, is_among};

/// The problem must be valid.
pub fn solve(given: &Problem, options: &Options) -> Result<Schedule, Error> {
    if options.solver.is_some_and(|solver| solver != Solver::Batch) {
        let message = "must be batch, or left out, with `preemption` false";
        return Err(Fault::new(Subject::Problem, "solver", message).into());
    }
    let mut budget = Budget::new(given, options);
    let windows = Windows::new(given, options, &mut budget)?;
    let (problem, stop) = (windows.narrowed(), windows.stop(options));
    let tariff = Tariff::of(&windows.due);
    let instance = instance(&windows, tariff.as_ref(), options)?;
    let site = Site::new(&windows.due, tariff.as_ref(), windows.partition.clone());
    let (gangs, mut dropped) = model::gangs(problem, &instance, &site, &stop)?;
    dropped.extend(&windows.dropped);
    reasons::check_caps(&windows.due, &gangs, &site)?;

    let Admitted {
        mut gangs,
        plan,
        hinted,
        dropped,
    } = admit::decide(&windows, (gangs, &site), dropped, options, &mut budget)?;
    let tolls = tolls::of(given, tariff.as_ref(), &gangs, &plan, options.min_gain);
    for (gang, toll) in gangs.iter_mut().zip(&tolls) {
        gang.toll = toll.as_ref();
    }
    // The gangs are in the instance's order.
    let (mut instance, mut admitted) = (instance.clone(), gangs.iter().peekable());
    instance.jobs.retain(|job| {
        admitted
            .next_if(|gang| gang.position == job.position)
            .is_some()
    });

    let kept = Kept {
        problem,
        tariff: tariff.as_ref(),
        site: &site,
        instance: &instance,
        gangs: &gangs,
    };
    let relaxed = relax(&kept, options, &mut budget)?;
    let (kept, relaxed) = (&kept, relaxed.as_deref());
    let (mut plan, proof) = match touch_up::steps(given, options) {
        Some(steps) => touch_up::run(kept, plan, relaxed, &hinted, steps, &mut budget)?,
        None => {
            let budget = &mut budget;
            Optimiser { kept, plan, budget }.run(relaxed, &hinted)?
        }
    };
    // A live plan is made again soon, and its jobs are to stay where they were promised.
    if given.sleep.is_some() && given.now.is_none() && given.hint_machines.is_empty() {
        let meter = &mut Meter::new(&budget.finishing);
        let mut draft = Draft::empty(&gangs, &site).with_plan(plan, meter)?;
        let closed_up = close_up::run(&mut draft, &mut Meter::new(&budget.stop));
        budget.spare(closed_up)?;
        plan = draft.into_plan();
    }
    if options.on_infeasible == OnInfeasible::Late {
        let meter = &mut Meter::new(&budget.finishing);
        plan = late::pull_forward(given, &gangs, &site, plan, meter)?;
    }
    tolls::refund(&gangs, &site, &mut plan);
    let options = options.clone().with_stop(budget.finishing);
    let mut schedule = report::schedule(given, kept, &plan, dropped, &proof, &options)?;
    schedule.summary.stopped_early = budget.has_stopped_early;
    Ok(schedule)
}

/// The instance of the jobs that may yet run. Fails if their values or prices cannot be planned for.
fn instance(
    windows: &Windows,
    tariff: Option<&Tariff>,
    options: &Options,
) -> Result<Instance, Error> {
    let problem = windows.narrowed();
    let mut instance = Instance::new(problem, &mut Meter::new(&windows.stop(options)))?;
    instance
        .jobs
        .retain(|job| !is_among(&windows.dropped, job.position));
    range::check_totals(&instance, problem.machine_count())?;
    if let Some(tariff) = tariff {
        prices::check_pairs(&instance, tariff, options)?;
        prices::check_top_speeds(problem, &instance, tariff)?;
    }
    Ok(instance)
}

/// The relaxation of the kept jobs. Where the exact solver does not take their energy prices, the
/// speeds and time prices that it finds without are still a start.
fn relax(
    kept: &Kept,
    options: &Options,
    budget: &mut Budget,
) -> Result<Option<Vec<JobPlan>>, Error> {
    let positions: Vec<usize> = kept
        .gangs
        .iter()
        .map(|gang| gang.position as usize)
        .collect();
    let stop = budget.share_of_the_time(1.0 / 3.0);
    let solve = |is_priced| match relaxation::solve(
        kept.problem,
        &positions,
        is_priced,
        (options, &stop),
    ) {
        // The jobs have a plan, so this is a matter of rounding.
        Err(Error::Infeasible(_)) => Ok(None),
        result => result,
    };
    let relaxed = match solve(true) {
        Ok(None) if kept.tariff.is_some() => solve(false),
        result => result,
    };
    Ok(budget.spare(relaxed)?.flatten())
}
