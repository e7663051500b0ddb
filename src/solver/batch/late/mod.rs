//! Decides which jobs end late and by how much, before any thought is given to the bill.
//!
//! Here no gang has a deadline, so each always has a place. The gangs are first put in a [`line`],
//! and a [`search`] then makes that plan less late by the gangs' [`aims`], with [`moves`] that
//! [`homing`] undoes where they were needless. The rest of the planner takes the result as its first
//! plan, with each late job due when it ends there.

mod aims;
mod homing;
mod line;
mod moves;
mod search;

use super::budget::Budget;
use super::model::gang::Gang;
use super::model::pools::Partition;
use super::model::{self, Plan, Site, links};
use super::search::draft::Draft;
use super::start::reasons::Examiner;
use super::start::{hints, unplaced};
use super::touch_up;
use super::windows::is_among;
use crate::solver::restate::instance::Instance;
use crate::solver::restate::range;
use crate::support::{Meter, sort_key};
use crate::{DropReason, Dropped, Error, Fault, Options, Problem, Subject};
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
    /// The jobs that are wider than the cluster, and those that follow them.
    pub dropped: Vec<Dropped>,
}

/// Every job must have a top speed.
pub fn line_up(given: &Problem, options: &Options, budget: &mut Budget) -> Result<LineUp, Error> {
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
    links::drop_followers(given, &mut dropped);
    dropped.sort_by_key(|dropped| dropped.job);
    gangs.retain(|gang| !is_among(&dropped, gang.position));

    let hinted = hints::plan(&open, &gangs, &site, budget.steps_for_hints(), meter)?;
    let line = Line::new(given, &gangs, &site, &hinted, meter)?;
    if let Some(gang) = unplaced(line.draft.plan()).next() {
        return Err(why_never(gang, &gangs, &site, meter)?);
    }
    let mut search = Search::new(line);
    let touch_up = touch_up::steps(given, options);
    let steps = touch_up.unwrap_or(budget.steps_for_lateness());
    let searched = search.improve(steps, touch_up.is_some(), &budget.share_of_the_time(0.5));
    budget.spare(searched)?;
    let mut line = search.into_line();
    line.return_to(&hinted, meter)?;

    let plan = line.draft.into_plan();
    let mut due = given.clone();
    for ((gang, aim), placed) in gangs.iter().zip(&line.aims).zip(plan.iter().flatten()) {
        if aim.is_late(&placed.block) {
            due.jobs[gang.position as usize].deadline = placed.block.end;
        }
    }
    Ok(LineUp {
        due,
        partition,
        plan: by_position(given, &gangs, plan),
        hinted: by_position(given, &gangs, hinted),
        dropped,
    })
}

/// The refusal of a gang that has no place even without a deadline.
fn why_never(gang: usize, gangs: &[Gang], site: &Site, meter: &mut Meter) -> Result<Error, Error> {
    let (own, job) = (&gangs[gang], gangs[gang].position as usize);
    if !(own.hurried.draw * own.hurried.duration).is_finite() {
        return Ok(range::job_overflows(job));
    }
    let message = match Examiner::new(gangs, site).obstacle(gang, meter)? {
        Some(DropReason::PowerCap) => {
            "would pass a power cap at any speed, and the cap ends too late for 64-bit floats to \
             plan beyond it; raise the cap, end it sooner, or leave the job out"
        }
        Some(_) => {
            "needs machines whose outage ends too late for 64-bit floats to plan beyond it; end \
             the outage sooner, or leave those machines out to have the job listed as too wide"
        }
        None => {
            "would start too late for 64-bit floats to hold its run, behind the jobs before it; \
             check their work and the ends of outages and caps"
        }
    };
    Ok(Fault::new(Subject::Job(job), "", message).into())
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
