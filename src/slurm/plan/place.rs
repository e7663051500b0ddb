//! Gives every open job a place, and moves the others only for a reason.
//!
//! A second search would always find a little more, so a plan that fits is not searched again
//! until the prices change or it has aged. That is why applying twice changes nothing.

use super::fate::{Entry, Fate, Why};
use super::load::Load;
use super::model::Model;
use super::room::{Block, Room};
use super::search::search;
use super::unit::{Unit, units};
use super::{Planning, SLIP};
use crate::slurm::pass::Pass;
use crate::slurm::record::Search;
use crate::slurm::{Error, MINUTE, Time};

/// Jobs mostly end before their limits, and so make room for a better plan.
const REVIEW_AFTER: Time = 15 * MINUTE;
/// The share of their bill that jobs must gain to be moved from a plan that fits.
const REAL_GAIN: f64 = 0.01;
/// A job without a place runs at once and takes that of others, which need another search.
const MOST_SEARCHES: usize = 4;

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
    let mut searches = 0;
    let room = loop {
        let room = load.room(entries);
        let rest = keep(&mut units, room.clone());
        let mut open: Vec<_> = (units.iter_mut().filter(|unit| unit.fate == Fate::Open)).collect();
        if open.is_empty() {
            break room;
        }
        for unit in &mut open {
            let is_spent = (searches == MOST_SEARCHES).then_some(Why::NoRoom);
            let obstacle = obstacle(unit, model, &room).or(is_spent);
            unit.fate = obstacle.map_or(Fate::Open, Fate::Left);
        }
        // Those that have just been left must first become load for the others.
        if open.iter().all(|unit| unit.fate == Fate::Open) {
            searches += 1;
            let placements = search(&shared(&open), &rest, model, planning)?;
            for (unit, placement) in open.iter_mut().zip(placements) {
                unit.fate = placement.map_or(Fate::Left(Why::NoRoom), Fate::Planned);
                unit.is_new = true;
            }
        }
        pass_on(&units, entries);
    };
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

/// Opens each unit whose plan no longer fits, and returns the room that the others leave.
fn keep(units: &mut [Unit], mut room: Room) -> Room {
    let mut planned: Vec<_> = (units.iter_mut())
        .filter(|unit| matches!(unit.fate, Fate::Planned(_)))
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

/// Why no search can place a unit.
fn obstacle(unit: &Unit, model: &Model, room: &Room) -> Option<Why> {
    let (length, (start, end)) = (unit.length(model.top()), unit.priced_window(model));
    if unit.window.earliest + length > unit.deadline() {
        Some(Why::TooTight)
    } else if start + length > end {
        Some(Why::BeyondPrices)
    } else {
        (unit.machines > room.machines).then_some(Why::NoRoom)
    }
}

/// Searches all plans together, and takes the result if the jobs that move really gain.
fn review(
    units: &mut [Unit],
    mut room: Room,
    model: &Model,
    planning: &Planning,
) -> Result<(), Error> {
    let mut free = Vec::new();
    for unit in units {
        let Some(block) = unit.block() else { continue };
        // A plan that was made under prices which the file no longer has stays as it is.
        if model.is_priced(block.start, block.length) && obstacle(unit, model, &room).is_none() {
            free.push(unit);
        } else {
            room.take_first(block, block.start + SLIP, false);
        }
    }
    if free.is_empty() {
        return Ok(());
    }
    let placements = search(&shared(&free), &room, model, planning)?;
    let Some(placements) = placements.into_iter().collect::<Option<Vec<_>>>() else {
        return Ok(());
    };
    let bill = |block: Option<Block>| {
        block.map_or(0.0, |block| {
            block.draw * model.price(block.start, block.length)
        })
    };
    let (mut gain, mut stake) = (0.0, 0.0);
    for (unit, &placement) in free.iter().zip(&placements) {
        if unit.fate != Fate::Planned(placement) {
            gain += bill(unit.block()) - bill(unit.block_at(placement));
            stake += bill(unit.block()).abs();
        }
    }
    if gain > REAL_GAIN * stake {
        for (unit, placement) in free.iter_mut().zip(placements) {
            unit.fate = Fate::Planned(placement);
        }
    }
    Ok(())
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

fn shared<'a, 'm>(units: &'a [&mut Unit<'m>]) -> Vec<&'a Unit<'m>> {
    units.iter().map(|unit| &**unit).collect()
}
