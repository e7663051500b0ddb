//! Gives one gang after another its cheapest free block.

use super::draft::Draft;
use crate::Error;
use crate::solver::batch::room::cheapest::Manner;
use crate::solver::tolerance::NEGLIGIBLE;
use crate::support::Meter;

/// For a plan that the search will yet change.
pub fn roughly(draft: &mut Draft, meter: &mut Meter) -> Result<(), Error> {
    polish(draft, 1, Manner::quick(false), meter)
}

pub fn thoroughly(draft: &mut Draft, meter: &mut Meter) -> Result<(), Error> {
    polish(draft, 3, Manner::THOROUGH, meter)
}

/// Leaves the draft whole, also when it is stopped.
fn polish(
    draft: &mut Draft,
    passes: usize,
    manner: Manner,
    meter: &mut Meter,
) -> Result<(), Error> {
    for _ in 0..passes {
        let mut has_gained = false;
        for gang in 0..draft.gangs.len() {
            has_gained |= one(draft, gang, manner, meter)?;
        }
        if !has_gained {
            break;
        }
    }
    Ok(())
}

/// Moves one gang if that gains something, and says whether it did.
pub fn one(
    draft: &mut Draft,
    gang: usize,
    manner: Manner,
    meter: &mut Meter,
) -> Result<bool, Error> {
    let noise = NEGLIGIBLE * draft.gangs[gang].least_cost.abs();
    if draft.excess(gang) <= noise {
        return Ok(false);
    }
    draft.lift(gang);
    let gains = draft.insert(gang, draft.cells, manner) && draft.loss() < -noise;
    let has_moved = draft.keep_if(gains && draft.keeps_caps());
    draft.charge(meter)?;
    Ok(has_moved)
}
