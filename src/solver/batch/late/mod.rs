//! Decides which jobs end late and by how much, before any thought is given to the bill.
//!
//! Here no gang has a deadline, so each always has a place. The gangs are first put in a [`line`],
//! and a [`search`] then makes that plan less late by the gangs' [`aims`]. The rest of the planner
//! takes the result as its first plan, with each late job due when it ends there.

mod aims;
mod line;
mod search;

use super::budget::Budget;
use super::model::gang::Gang;
use super::model::pools::Partition;
use super::model::{self, Plan, Site, links};
use super::search::draft::Draft;
use super::start::hints;
use super::start::reasons::Examiner;
use super::windows::is_among;
use crate::solver::restate::instance::Instance;
use crate::support::{Meter, sort_key};
use crate::{DropReason, Dropped, Error, Problem};
use aims::Aim;
use line::Line;
use search::Search;

/// A deadline that no plan reaches, and with which no sum of times overflows.
const NEVER: f64 = f64::MAX / 8.0;

/// A plan that is as little late as the search could make it.
pub struct LineUp {
    /// The problem with each late job due when it ends in `plan`.
    pub due: Problem,
    /// The pools that the shares of both plans are of.
    pub partition: Partition,
    /// By position in the problem, as is `hinted`.
    pub plan: Plan,
    pub hinted: Plan,
    /// The jobs that can never run, and those that follow them.
    pub dropped: Vec<Dropped>,
}

/// Every job must have a top speed.
pub fn line_up(given: &Problem, budget: &mut Budget) -> Result<LineUp, Error> {
    // A plan is owed even when the time is up, and the line is cheap.
    let finishing = budget.finishing.clone();
    let meter = &mut Meter::new(&finishing);
    let mut open = given.clone();
    for job in &mut open.jobs {
        job.deadline = NEVER;
    }
    let partition = Partition::of(&open);
    let instance = Instance::new(&open, meter)?;
    let mut site = Site::new(&open, None, partition.clone());
    site.links = links::of(given);
    let (mut gangs, mut dropped) = model::gangs_at_top_speed(&open, &instance, &site)?;
    drop_hopeless(given, &site, &mut gangs, &mut dropped, meter)?;

    let hinted = hints::plan(&open, &gangs, &site, budget.steps_for_hints(), meter)?;
    let line = Line::new(given, &gangs, &site, &hinted, meter)?;
    let mut search = Search::new(line);
    let searched = search.improve(budget.steps_for_lateness(), &budget.share_of_the_time(0.5));
    budget.spare(searched)?;
    search.return_to(&hinted, meter)?;

    let Line { draft, aims } = search.into_line();
    let plan = draft.into_plan();
    let mut due = given.clone();
    for ((gang, aim), placed) in gangs.iter().zip(&aims).zip(&plan) {
        let job = gang.position as usize;
        match placed {
            Some(placed) if aim.is_late(&placed.block) => due.jobs[job].deadline = placed.block.end,
            Some(_) => {}
            None => dropped.push(Dropped {
                job,
                reason: DropReason::NoRoomFound,
            }),
        }
    }
    links::drop_followers(given, &mut dropped);
    Ok(LineUp {
        due,
        partition,
        plan: by_position(given, &gangs, plan),
        hinted: by_position(given, &gangs, hinted),
        dropped,
    })
}

/// Takes out the gangs that an outage or a cap without end keeps from ever running, and followers.
fn drop_hopeless(
    given: &Problem,
    site: &Site,
    gangs: &mut Vec<Gang>,
    dropped: &mut Vec<Dropped>,
    meter: &mut Meter,
) -> Result<(), Error> {
    let mut examiner = Examiner::new(gangs, site);
    for (index, gang) in gangs.iter().enumerate() {
        if !gang.is_running
            && let Some(reason) = examiner.obstacle(index, meter)?
        {
            let job = gang.position as usize;
            dropped.push(Dropped { job, reason });
        }
    }
    links::drop_followers(given, dropped);
    dropped.sort_by_key(|dropped| dropped.job);
    gangs.retain(|gang| !is_among(dropped, gang.position));
    Ok(())
}

fn by_position(given: &Problem, gangs: &[Gang], plan: Plan) -> Plan {
    let mut by_position = vec![None; given.jobs.len()];
    for (gang, placement) in gangs.iter().zip(plan) {
        by_position[gang.position as usize] = placement;
    }
    by_position
}

/// Starts the late gangs sooner where the search for a lower bill has made room.
pub fn pull_forward(
    given: &Problem,
    gangs: &[Gang],
    site: &Site,
    plan: Plan,
    meter: &mut Meter,
) -> Result<Plan, Error> {
    let gangs: Vec<Gang> = gangs.iter().map(Gang::hurried_to_top_speed).collect();
    let mut draft = Draft::empty(&gangs, site).with_plan(plan, meter)?;
    let aims: Vec<Aim> = gangs.iter().map(|gang| Aim::of(given, gang)).collect();
    pull_late(&mut draft, &aims, meter)?;
    Ok(draft.into_plan())
}

/// Gives each late gang its earliest free block, moving no other gang.
fn pull_late(draft: &mut Draft, aims: &[Aim], meter: &mut Meter) -> Result<(), Error> {
    let mut late = Vec::new();
    for (gang, aim) in aims.iter().enumerate() {
        late.extend(
            draft
                .block(gang)
                .filter(|block| aim.is_late(block))
                .map(|block| (gang, block)),
        );
    }
    late.sort_by_key(|&(gang, block)| (!aims[gang].rank, sort_key(block.start)));
    for (gang, old) in late {
        draft.lift(gang);
        let is_placed = draft.hurry(gang);
        let is_sooner = draft.block(gang).is_some_and(|new| old.ends_after(new.end));
        draft.keep_if(is_placed && is_sooner && draft.keeps_caps());
        draft.charge(meter)?;
    }
    Ok(())
}
