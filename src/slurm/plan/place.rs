//! Gives every open job a place, and moves the others only for a reason.
//!
//! A second search would always find a little more, so a plan that fits is not searched again
//! until the prices change or it has aged. That is why applying twice changes nothing.

use super::fate::{Entry, Fate, Why};
use super::load::Load;
use super::model::Model;
use super::review::review;
use super::room::{Block, Room};
use super::search::{hints, search};
use super::unit::{Unit, shared, units};
use super::{Planning, SLIP};
use crate::slurm::pass::Pass;
use crate::slurm::record::Search;
use crate::slurm::{Error, MINUTE, Time};

/// Jobs mostly end before their limits, and so make room for a better plan.
const REVIEW_AFTER: Time = 15 * MINUTE;
/// One search is enough unless jobs find no room, and then two are. More mean a faulty server.
const MOST_SEARCHES: usize = 4;
/// After so many rounds in which each job that is left pushes out others, the cluster counts as
/// full up to the last of them.
const ROUNDS_UNTIL_FULL: usize = 4;

/// Leaves no entry open. Returns the search that new records are to name.
pub(in crate::slurm) fn place(
    pass: &Pass,
    model: &Model,
    load: &Load,
    planning: &Planning,
    entries: &mut [Entry],
) -> Result<Search, Error> {
    for entry in entries.iter_mut() {
        if matches!(entry.fate, Fate::Due(due) if model.level(due.kilohertz).is_none()) {
            entry.fate = Fate::Left(Why::Late);
        }
    }
    let mut units = units(pass, model, load, entries);
    let has_old_plans = units.iter().any(|unit| unit.block().is_some());
    let room = settle(&mut units, model, load, planning, entries)?;
    let latest = latest_search(pass).filter(|search| search.inputs == model.inputs);
    if let Some(search) = latest.filter(|search| pass.now - search.time < REVIEW_AFTER) {
        return Ok(search);
    }
    if has_old_plans {
        review(&mut units, room, model, planning)?;
        pass_on(&units, entries);
    }
    Ok(Search {
        time: pass.now,
        inputs: model.inputs,
    })
}

/// Plans or leaves every open unit, and returns the room that the load leaves for plans.
///
/// A job that is left runs at once and takes the place of others, so there may be many rounds.
/// After the first search they go by first places alone, until the rest is sure to fit.
fn settle(
    units: &mut [Unit],
    model: &Model,
    load: &Load,
    planning: &Planning,
    entries: &mut [Entry],
) -> Result<Room, Error> {
    let (mut searches, mut crowded_rounds) = (0, 0);
    loop {
        pass_on(units, entries);
        let room = load.room(entries);
        let rest = keep(units, room.clone());
        let has_plans = units.iter().any(Unit::is_planned);
        let mut open: Vec<_> = (units.iter_mut().filter(|unit| unit.fate == Fate::Open)).collect();
        if open.is_empty() {
            return Ok(room);
        }
        for unit in &mut open {
            let is_spent = (searches == MOST_SEARCHES).then_some(Why::NoRoom);
            let obstacle = unit.obstacle(model, &room).or(is_spent);
            unit.fate = obstacle.map_or(Fate::Open, Fate::Left);
        }
        if open.iter().any(|unit| unit.fate != Fate::Open) {
            continue;
        }

        let places = (searches > 0).then(|| hints(&shared(&open), &rest, model));
        let places = places.unwrap_or_default();
        let homeless = open
            .iter()
            .zip(&places)
            .filter(|(_, place)| place.is_none());
        match homeless.map(|(unit, _)| unit.deadline()).max() {
            None => {
                searches += 1;
                let placements = search(&shared(&open), &rest, model, planning)?;
                for (unit, placement) in open.iter_mut().zip(placements) {
                    unit.fate = placement.map_or(Fate::Left(Why::NoRoom), Fate::Planned);
                    unit.is_new = true;
                }
            }
            // The plans of jobs with more time may be what is in the way.
            Some(_) if has_plans => {
                let planned = units.iter_mut().filter(|unit| unit.is_planned());
                planned.for_each(|unit| unit.fate = Fate::Open);
            }
            Some(last) => {
                crowded_rounds += 1;
                let is_full = crowded_rounds >= ROUNDS_UNTIL_FULL;
                for (unit, place) in open.iter_mut().zip(places) {
                    if place.is_none() || is_full && unit.deadline() <= last {
                        unit.fate = Fate::Left(Why::NoRoom);
                    }
                }
            }
        }
    }
}

/// Opens each unit whose plan no longer fits, and returns the room that the others leave.
fn keep(units: &mut [Unit], mut room: Room) -> Room {
    let mut planned: Vec<_> = (units.iter_mut())
        .filter(|unit| unit.is_planned())
        .collect();
    planned.sort_by_cached_key(|unit| unit.block().map(|block| block.start));
    for unit in planned {
        // A new plan must fit exactly, so that it has all its slip left for the next pass.
        let slip = if unit.is_new { 0 } else { SLIP };
        let place = unit.block().and_then(|block| {
            let start = block.start.max(unit.window.earliest);
            room.take_first(Block { start, ..block }, block.start + slip, true)
        });
        if place.is_none() {
            unit.fate = Fate::Open;
        }
    }
    room
}

/// Only records that this account could have written count: owners can write comments.
fn latest_search(pass: &Pass) -> Option<Search> {
    let records = (pass.jobs.iter().filter(|job| pass.rights.may_change(job)))
        .filter_map(|job| job.record_in(pass.rights.place()));
    let ours = records.filter(|record| record.partition == pass.partition.name);
    (ours.filter_map(|record| record.search))
        .filter(|search| search.time <= pass.now)
        .max()
}

fn pass_on(units: &[Unit], entries: &mut [Entry]) {
    for unit in units {
        (unit.members.iter()).for_each(|&member| entries[member].fate = unit.fate);
    }
}
