//! Improves plans that fit, where that is worth the change.

use super::fate::Fate;
use super::model::Model;
use super::room::{Block, Room};
use super::search::search;
use super::unit::{Unit, shared};
use super::{Planning, SLIP};
use crate::slurm::Error;

/// The share of their bill that jobs must gain to be moved.
const REAL_GAIN: f64 = 0.01;

/// Searches all plans together, and takes the result if the jobs that move really gain.
pub(super) fn review(
    units: &mut [Unit],
    mut room: Room,
    model: &Model,
    planning: &Planning,
) -> Result<(), Error> {
    let mut free = Vec::new();
    for unit in units {
        let Some(block) = unit.block() else { continue };
        // A plan that was made under prices which the file no longer has stays as it is.
        if model.is_priced(block.start, block.length) && unit.obstacle(model, &room).is_none() {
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
