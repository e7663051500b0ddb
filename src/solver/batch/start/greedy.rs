//! Places gangs one by one, and never moves one again.

use super::{Ranking, Shortfall};
use crate::Error;
use crate::solver::batch::model::gang::Gang;
use crate::solver::batch::model::{Plan, Site};
use crate::solver::batch::search::draft::Draft;
use crate::support::{Meter, sort_key};

/// Running gangs go first, those with named machines before the others; then by latest start.
fn urgency(gang: &Gang) -> (bool, bool, u64) {
    let due = gang.links.map_or(gang.deadline, |links| links.due);
    let latest_start = due - gang.hurried.duration;
    (
        !gang.is_running,
        gang.pinned.is_empty(),
        sort_key(latest_start),
    )
}

/// Has `place` try each gang that has no place, the most urgent first.
pub fn fill<'a>(
    draft: &mut Draft<'a>,
    meter: &mut Meter,
    mut place: impl FnMut(&mut Draft<'a>, usize) -> bool,
) -> Result<(), Error> {
    let mut order: Vec<usize> = super::unplaced(draft.plan()).collect();
    order.sort_by_cached_key(|&gang| urgency(&draft.gangs[gang]));
    for gang in order {
        let is_placed = place(draft, gang);
        draft.keep_if(is_placed);
        draft.charge(meter)?;
    }
    Ok(())
}

/// Builds `plan` anew by falling priority, so that no gang is left out for one of a lower priority.
/// Gangs stay where they were as long as that is free.
pub fn by_priority(
    gangs: &[Gang],
    site: &Site,
    plan: Plan,
    meter: &mut Meter,
) -> Result<(Plan, Shortfall), Error> {
    let mut order: Vec<usize> = (0..gangs.len()).collect();
    order.sort_by_cached_key(|&gang| {
        let (own, placed) = (&gangs[gang], plan[gang].as_ref());
        let relieves = placed.is_some_and(|placed| placed.block.mode.draw < 0.0);
        // Of those without a place the smallest go first, which tends to keep more.
        (
            !Ranking::ByPriority.rank(own),
            placed.is_none(),
            !relieves,
            sort_key(own.area()),
        )
    });
    let mut draft = Draft::empty(gangs, site);
    for gang in order {
        let stays = (plan[gang].as_ref()).is_some_and(|placed| draft.restore(gang, placed));
        let is_placed = stays || draft.hurry(gang);
        draft.keep_if(is_placed);
        draft.charge(meter)?;
    }
    // The gangs that keep a cap below the idle draw may be of any priority.
    if draft.occupancy.overdraft() > 0.0 {
        draft = Draft::empty(gangs, site).with_plan(plan, meter)?;
    }
    let shortfall = Shortfall::of(&draft, Ranking::ByPriority);
    Ok((draft.into_plan(), shortfall))
}
