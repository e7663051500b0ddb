//! The planner for plans without preemption: each job one block, on machines that it keeps.
//!
//! The problem is NP-hard, so this is a search with a proof of how far off it can be. It first
//! settles the jobs' [`windows`], which takes a search of its own where jobs may be [`late`].
//! [`model`] restates the jobs as gangs, and [`room`] finds where one can go. [`start`] and
//! [`admit`] find a first plan, and [`optimise`] has the [`search`] improve it under the prices of
//! the [`proof`] and the [`tolls`] on hinted gangs. [`report`] makes the answer, once it has passed
//! the [`check`].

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
mod windows;

use super::restate::instance::Instance;
use super::restate::{prices, range};
use crate::support::Meter;
use crate::tariff::Tariff;
use crate::{
    Dropped, Error, Fault, JobPlan, OnInfeasible, Options, Problem, Schedule, Solver, Subject,
};
use budget::Budget;
#[cfg(feature = "server")]
pub use budget::search_steps;
use model::gang::Gang;
pub use model::gang::holds;
pub(super) use model::supply::Supply;
use model::{Kept, Plan, Site};
use optimise::Optimiser;
use proof::relaxation;
use start::{Ranking, hints, reasons};
use windows::Windows;

/// The problem must be valid.
pub fn solve(given: &Problem, options: &Options) -> Result<Schedule, Error> {
    if options.solver.is_some_and(|solver| solver != Solver::Batch) {
        let message = "must be batch, or left out, with `preemption` false";
        return Err(Fault::new(Subject::Problem, "solver", message).into());
    }
    let mut budget = Budget::new(given, options);
    let mut windows = Windows::new(given, options, &mut budget)?;
    let may_be_late = options.on_infeasible == OnInfeasible::Late;
    // Where jobs may be late there is a plan by now, and only a raised stop may withhold it.
    let stop = if may_be_late {
        budget.finishing.clone()
    } else {
        options.stop.clone()
    };
    let meter = &mut Meter::new(&stop);
    let (due, mut dropped) = (&*windows.due, std::mem::take(&mut windows.dropped));
    let problem = &*windows::narrowed(due, &windows.plan, &mut dropped, options);

    let mut instance = Instance::new(problem, meter)?;
    instance
        .jobs
        .retain(|job| !is_among(&dropped, job.position));
    range::check_totals(&instance, problem.machine_count())?;
    let tariff = Tariff::of(due);
    if let Some(tariff) = &tariff {
        prices::check_pairs(&instance, tariff, options)?;
        prices::check_top_speeds(problem, &instance, tariff)?;
    }
    let site = Site::new(due, tariff.as_ref(), std::mem::take(&mut windows.partition));
    let (mut gangs, misfits) = model::gangs(problem, &instance, &site, &stop)?;
    dropped.extend(misfits);
    reasons::check_caps(due, &gangs, &site)?;

    let (mut hinted, start) = if may_be_late {
        let adopt = |plan| model::adopt(plan, &gangs, &site);
        (adopt(&windows.hinted), adopt(&windows.plan))
    } else {
        let hinted = hints::plan(problem, &gangs, &site, budget.steps_for_hints(), meter)?;
        (hinted.clone(), hinted)
    };
    let (mut plan, shortfall) = start::first_plan(&gangs, &site, &start, meter)?;
    let must_all_run = options.on_infeasible == OnInfeasible::Reject;
    if !shortfall.is_nothing() || (must_all_run && !dropped.is_empty()) {
        let rankings = rankings(due, &instance, &gangs, options, &mut budget)?;
        let plans = (&mut plan, &hinted);
        dropped.extend(admit::complete(
            &gangs,
            &site,
            plans,
            rankings,
            &mut budget,
        )?);
    }
    let finishing = budget.finishing.clone();
    let meter = &mut Meter::new(&finishing);
    admit::drop_followers(problem, (&gangs, &site), &mut plan, &mut dropped, meter)?;
    let must_run = |dropped: &Dropped| must_all_run || given.running.contains_key(&dropped.job);
    if dropped.iter().any(must_run) {
        if budget.has_stopped_early {
            return Err(Error::Stopped);
        }
        dropped.retain(must_run);
        reasons::blame_running(&gangs, &site, &mut dropped, meter)?;
        return Err(admit::no_plan(dropped));
    }
    let instance = keep_placed(&instance, &mut gangs, &mut plan, &mut hinted);
    let tolls = tolls::of(given, tariff.as_ref(), &gangs, &plan, options.min_gain);
    for (gang, toll) in gangs.iter_mut().zip(&tolls) {
        gang.toll = toll.as_ref();
    }

    let kept = Kept {
        problem,
        tariff: tariff.as_ref(),
        site: &site,
        instance: &instance,
        gangs: &gangs,
    };
    let relaxed = relax(&kept, options, &mut budget)?;
    let optimiser = Optimiser {
        kept: &kept,
        plan,
        budget: &mut budget,
    };
    let (mut plan, proof) = optimiser.run(relaxed.as_deref(), &hinted)?;
    if may_be_late {
        plan = late::pull_forward(given, &gangs, &site, plan, meter)?;
    }
    tolls::refund(&gangs, &site, &mut plan);
    let options = options.clone().with_stop(budget.finishing);
    let mut schedule = report::schedule(given, &kept, &plan, dropped, &proof, &options)?;
    schedule.summary.stopped_early = budget.has_stopped_early;
    Ok(schedule)
}

/// `dropped` must be sorted by job.
fn is_among(dropped: &[Dropped], position: u32) -> bool {
    let found = dropped.binary_search_by_key(&(position as usize), |dropped| dropped.job);
    found.is_ok()
}

/// How to work in the gangs that a first plan lacks. Fails if the jobs must all be kept, and do
/// not fit even with preemption.
fn rankings(
    problem: &Problem,
    instance: &Instance,
    gangs: &[Gang],
    options: &Options,
    budget: &mut Budget,
) -> Result<&'static [Ranking], Error> {
    let is_dropping = options.on_infeasible != OnInfeasible::Reject;
    let positions: Vec<usize> = match is_dropping {
        true => gangs.iter().map(|gang| gang.position as usize).collect(),
        false => instance
            .jobs
            .iter()
            .map(|job| job.position as usize)
            .collect(),
    };
    let relaxed = relaxation::solve(
        problem,
        &positions,
        false,
        (options, &budget.share_of_the_time(1.0 / 3.0)),
    );
    match budget.spare(relaxed) {
        Err(Error::Infeasible(_)) if is_dropping => Ok(&[Ranking::ByPriority]),
        Err(error) => Err(error),
        Ok(_) if is_dropping => Ok(&[Ranking::Equal, Ranking::ByPriority]),
        Ok(_) => Ok(&[Ranking::Equal]),
    }
}

/// Takes the gangs without a place out of all three lists, and returns the instance of the rest.
fn keep_placed(
    instance: &Instance,
    gangs: &mut Vec<Gang>,
    plan: &mut Plan,
    hinted: &mut Plan,
) -> Instance {
    let mut places = plan.iter();
    gangs.retain(|_| places.next().is_some_and(Option::is_some));
    let mut places = plan.iter();
    hinted.retain(|_| places.next().is_some_and(Option::is_some));
    plan.retain(Option::is_some);
    let (mut kept, mut gangs) = (instance.clone(), gangs.iter().peekable());
    kept.jobs.retain(|job| {
        gangs
            .next_if(|gang| gang.position == job.position)
            .is_some()
    });
    kept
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
