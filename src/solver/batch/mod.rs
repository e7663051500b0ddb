//! The planner for plans without preemption: each job one block, on machines that it keeps.
//!
//! The problem is NP-hard, so this is a search with a proof of how far off it can be. [`model`]
//! restates the jobs as gangs, and [`room`] finds where one can go. [`start`] and [`admit`] find a
//! first plan, and [`optimise`] has the [`search`] improve it under the prices of the [`proof`].
//! [`report`] makes the answer, once it has passed the [`check`].

mod admit;
mod budget;
mod check;
mod model;
mod optimise;
mod proof;
mod report;
mod room;
mod search;
mod start;

use super::restate::instance::Instance;
use super::restate::{prices, range};
use crate::support::Meter;
use crate::tariff::Tariff;
use crate::{Error, Fault, JobPlan, OnInfeasible, Options, Problem, Schedule, Solver, Subject};
use budget::Budget;
use model::gang::Gang;
pub(super) use model::supply::Supply;
use model::{Kept, Plan, Site};
use optimise::Optimiser;
use proof::relaxation;
use start::{Ranking, hints, reasons};

/// The problem must be valid.
pub fn solve(problem: &Problem, options: &Options) -> Result<Schedule, Error> {
    if options.solver.is_some_and(|solver| solver != Solver::Batch) {
        let message = "must be batch, or left out, with `preemption` false";
        return Err(Fault::new(Subject::Problem, "solver", message).into());
    }
    let (mut budget, meter) = (
        Budget::new(problem, options),
        &mut Meter::new(&options.stop),
    );
    let instance = Instance::new(problem, meter)?;
    range::check_totals(&instance, problem.machine_count())?;
    let tariff = Tariff::of(problem);
    if let Some(tariff) = &tariff {
        prices::check_pairs(&instance, tariff, options)?;
        prices::check_top_speeds(problem, &instance, tariff)?;
    }
    let site = Site::new(problem, tariff.as_ref());
    let (mut gangs, mut dropped) = model::gangs(problem, &instance, &site, &options.stop)?;
    reasons::check_caps(problem, &gangs, &site)?;

    let mut hinted = hints::plan(problem, &gangs, &site, budget.steps_for_a_plan(), meter)?;
    let (mut plan, shortfall) = start::first_plan(&gangs, &site, &hinted, meter)?;
    if !(shortfall.is_nothing() && dropped.is_empty()) {
        let rankings = rankings(problem, &instance, &gangs, options, &mut budget)?;
        dropped.extend(admit::complete(
            &gangs,
            &site,
            (&mut plan, &hinted),
            rankings,
            &mut budget,
        )?);
    }
    if options.on_infeasible == OnInfeasible::Reject && !dropped.is_empty() {
        return Err(if budget.has_stopped_early {
            Error::Stopped
        } else {
            admit::no_plan(dropped)
        });
    }
    let instance = keep_placed(&instance, &mut gangs, &mut plan, &mut hinted);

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
    let (plan, proof) = optimiser.run(relaxed.as_deref(), &hinted)?;
    let options = options.clone().with_stop(budget.finishing);
    let mut schedule = report::schedule(&kept, &plan, dropped, &proof, &options)?;
    schedule.summary.stopped_early = budget.has_stopped_early;
    Ok(schedule)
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
    let is_dropping = options.on_infeasible == OnInfeasible::Drop;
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
