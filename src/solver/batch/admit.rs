//! Decides which jobs run, by finding a first plan for them.

use std::collections::BTreeSet;

use super::budget::Budget;
use super::model::gang::Gang;
use super::model::{self, Plan, Site, links};
use super::proof::relaxation;
use super::search::draft::Draft;
use super::start::complete::complete;
use super::start::{self, Ranking, hints, reasons, unplaced};
use super::windows::{Windows, is_among};
use crate::support::{Meter, sort_key};
use crate::{Dropped, Error, OnInfeasible, Options, Problem};

/// The gangs that run, each with a place in `plan`. `hinted` has the hints that fit.
pub struct Admitted<'a> {
    pub gangs: Vec<Gang<'a>>,
    pub plan: Plan,
    pub hinted: Plan,
    pub dropped: Vec<Dropped>,
}

/// `dropped` holds the jobs that have no gang. Fails if a job that must run finds no place.
pub fn decide<'a>(
    windows: &Windows,
    (gangs, site): (Vec<Gang<'a>>, &Site),
    mut dropped: Vec<Dropped>,
    options: &Options,
    budget: &mut Budget,
) -> Result<Admitted<'a>, Error> {
    let (problem, stop) = (windows.narrowed(), windows.stop(options));
    let meter = &mut Meter::new(&stop);
    let (hinted, start) = if windows.plan.is_empty() {
        let hinted = hints::plan(problem, &gangs, site, budget.steps_for_hints(), meter)?;
        (hinted.clone(), hinted)
    } else {
        let adopt = |plan| model::adopt(plan, &gangs, site);
        (adopt(&windows.hinted), adopt(&windows.plan))
    };
    let (mut plan, shortfall) = start::first_plan(&gangs, site, &start, meter)?;
    let must_all_run = options.on_infeasible == OnInfeasible::Reject;
    if !shortfall.is_nothing() || (must_all_run && !dropped.is_empty()) {
        let rankings = rankings(&windows.due, &gangs, options, budget)?;
        let left_out = complete(&gangs, site, (&mut plan, &hinted), rankings, budget)?;
        dropped.extend(left_out);
    }

    let meter = &mut Meter::new(&budget.finishing);
    drop_followers(problem, (&gangs, site), &mut plan, &mut dropped, meter)?;
    let must_run = |dropped: &Dropped| match options.on_infeasible {
        OnInfeasible::Reject => true,
        OnInfeasible::Drop => problem.running.contains_key(&dropped.job),
        OnInfeasible::Late => !is_among(&windows.dropped, dropped.job as u32),
    };
    if dropped.iter().any(must_run) {
        if budget.has_stopped_early {
            return Err(Error::Stopped);
        }
        dropped.retain(must_run);
        reasons::blame_running(&gangs, site, &mut dropped, meter)?;
        return Err(reasons::no_plan(dropped));
    }

    let mut admitted = Admitted {
        gangs: Vec::with_capacity(gangs.len()),
        plan: Vec::with_capacity(gangs.len()),
        hinted: Vec::with_capacity(gangs.len()),
        dropped,
    };
    for ((gang, placed), hint) in gangs.into_iter().zip(plan).zip(hinted) {
        if placed.is_some() {
            admitted.gangs.push(gang);
            admitted.plan.push(placed);
            admitted.hinted.push(hint);
        }
    }
    Ok(admitted)
}

/// How to work in the gangs that a first plan lacks. Fails if the jobs must all be kept, and do
/// not fit even with preemption.
fn rankings(
    problem: &Problem,
    gangs: &[Gang],
    options: &Options,
    budget: &mut Budget,
) -> Result<&'static [Ranking], Error> {
    let may_drop = options.on_infeasible != OnInfeasible::Reject;
    let positions: Vec<usize> = if may_drop {
        gangs.iter().map(|gang| gang.position as usize).collect()
    } else {
        (0..problem.jobs.len()).collect()
    };
    let stop = budget.share_of_the_time(1.0 / 3.0);
    let relaxed = relaxation::solve(problem, &positions, false, (options, &stop));
    match budget.spare(relaxed) {
        Err(Error::Infeasible(_)) if may_drop => Ok(&[Ranking::ByPriority]),
        Err(error) => Err(error),
        Ok(_) if may_drop => Ok(&[Ranking::Equal, Ranking::ByPriority]),
        Ok(_) => Ok(&[Ranking::Equal]),
    }
}

/// Drops the gangs that follow a dropped job, and offers their room to the other dropped gangs.
fn drop_followers(
    problem: &Problem,
    (gangs, site): (&[Gang], &Site),
    plan: &mut Plan,
    dropped: &mut Vec<Dropped>,
    meter: &mut Meter,
) -> Result<(), Error> {
    let followers = links::drop_followers(problem, dropped);
    if followers.is_empty() {
        return Ok(());
    }
    let is_follower = |gang: &Gang| followers.contains(&(gang.position as usize));
    for (gang, placed) in gangs.iter().zip(plan.iter_mut()) {
        placed.take_if(|_| is_follower(gang));
    }
    let mut draft = Draft::empty(gangs, site).with_plan(std::mem::take(plan), meter)?;
    let mut waiting: Vec<usize> = unplaced(draft.plan()).collect();
    waiting.sort_by_key(|&gang| !sort_key(gangs[gang].priority));
    let mut placed = BTreeSet::new();
    for gang in waiting {
        // A gang that is followed stays out, since its followers would have to come back too.
        let is_free = !is_follower(&gangs[gang]) && draft.later(gang).next().is_none();
        if is_free && draft.hurry(gang) {
            placed.insert(gangs[gang].position as usize);
        }
        draft.keep_if(true);
        draft.charge(meter)?;
    }
    dropped.retain(|dropped| !placed.contains(&dropped.job));
    *plan = draft.into_plan();
    Ok(())
}
