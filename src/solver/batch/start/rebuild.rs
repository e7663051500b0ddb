//! Cheap plans by greedy passes over a draft. Each says whether it came out whole.

use super::{Ranking, Shortfall, greedy};
use crate::solver::batch::model::gang::{AllowedSpeeds, Gang};
use crate::solver::batch::model::rates::Cells;
use crate::solver::batch::room::cheapest::Manner;
use crate::solver::batch::search::draft::Draft;
use crate::support::{Meter, sort_key};
use crate::{Error, JobPlan};

/// Gangs are ranked among this many with neighbouring releases, which stay in the processor's cache.
const NEIGHBOURS: usize = 4096;

/// Moves each gang of a whole draft to its cheapest free block under `cells`, largest first and
/// twice over: the first pass frees what the second can use.
pub fn in_place(draft: &mut Draft, cells: Cells, meter: &mut Meter) -> Result<bool, Error> {
    let mut order: Vec<usize> = (0..draft.gangs.len()).collect();
    for neighbours in order.chunks_mut(NEIGHBOURS) {
        neighbours.sort_by_cached_key(|&gang| !sort_key(draft.gangs[gang].area()));
    }
    for &gang in order.iter().chain(&order) {
        draft.lift(gang);
        let fits = draft.insert(gang, cells, Manner::quick(gang % 2 == 0));
        draft.keep_if(fits && draft.keeps_caps());
        draft.charge(meter)?;
    }
    Ok(true)
}

/// Fills an empty draft, each gang at its cheapest free block under `cells`.
pub fn at_prices(draft: &mut Draft, cells: Cells, meter: &mut Meter) -> Result<bool, Error> {
    build(draft, meter, |draft, gang| {
        draft.insert(gang, cells, Manner::THOROUGH)
    })
}

/// Each gang at `factor` times its speed in the relaxation, or failing that as in [`at_prices`].
pub fn at_speeds(
    draft: &mut Draft,
    (relaxed, factor): (&[JobPlan], f64),
    cells: Cells,
    meter: &mut Meter,
) -> Result<bool, Error> {
    build(draft, meter, |draft, gang| {
        let own = draft.gangs[gang];
        let level = own.level_at(
            own.mode_within(own.volume / (factor * relaxed[gang].speed))
                .speed,
        );
        let is_at_speed = level.is_some_and(|level| {
            let speeds = AllowedSpeeds::Levels(&[level]);
            let hurried = own.mode(level);
            draft.insert_as(
                gang,
                &Gang {
                    speeds,
                    hurried,
                    ..own
                },
                draft.cells,
                Manner::THOROUGH,
            )
        });
        is_at_speed || draft.insert(gang, cells, Manner::THOROUGH)
    })
}

fn build(
    draft: &mut Draft,
    meter: &mut Meter,
    place: impl Fn(&mut Draft, usize) -> bool,
) -> Result<bool, Error> {
    let mut is_whole = true;
    greedy::fill(draft, meter, |draft, gang| {
        is_whole = is_whole && place(draft, gang);
        is_whole
    })?;
    Ok(is_whole && Shortfall::of(draft, Ranking::Equal).is_nothing())
}
