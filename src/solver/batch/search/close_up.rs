//! Lets gangs follow one another at once, where machines sleep and it costs nothing.
//!
//! The search knows nothing of rests, so it leaves a gang at any of its equally cheap starts. But
//! wherever the load rises, that many machines have rested and may have to wake. A gang that starts
//! as another ends takes over its machines, and spares them that.

use std::collections::BTreeMap;

use super::draft::Draft;
use crate::Error;
use crate::solver::batch::model::gang::Block;
use crate::solver::tolerance::NEGLIGIBLE;
use crate::support::{Meter, from_sort_key, sort_key};

/// A gang tries so many changes of the load on each side. Further off, the price is seldom the same.
const NEIGHBOURS: usize = 12;
/// A move can make room for that of an earlier gang, but a third pass finds little.
const PASSES: usize = 2;

/// By the sort key of a moment, the machines that become busy then less those that become free.
#[derive(Default)]
struct LoadChanges(BTreeMap<u64, i64>);

impl LoadChanges {
    fn add(&mut self, block: &Block, machines: i64) {
        for (time, change) in [(block.start, machines), (block.end, -machines)] {
            let total = self.0.entry(sort_key(time)).or_default();
            *total += change;
            if *total == 0 {
                self.0.remove(&sort_key(time));
            }
        }
    }

    /// How many machines a gang would take over at its start, and hand on at its end.
    fn handed_over(&self, block: &Block, width: i64) -> i64 {
        let at = |time: f64| self.0.get(&sort_key(time)).copied().unwrap_or(0);
        (-at(block.start)).clamp(0, width) + at(block.end).clamp(0, width)
    }

    /// The moments on both sides of `time` at which the load changes.
    fn around(&self, time: f64) -> impl Iterator<Item = f64> {
        let earlier = self.0.range(..sort_key(time)).rev().take(NEIGHBOURS);
        let later = self.0.range(sort_key(time)..).take(NEIGHBOURS);
        earlier.chain(later).map(|(&key, _)| from_sort_key(key))
    }
}

/// The draft must be whole, and stays so.
pub fn run(draft: &mut Draft, meter: &mut Meter) -> Result<(), Error> {
    let mut changes = LoadChanges::default();
    for (gang, placed) in draft.gangs.iter().zip(draft.plan().iter().flatten()) {
        changes.add(&placed.block, i64::from(gang.width));
    }
    for _ in 0..PASSES {
        for gang in 0..draft.gangs.len() {
            let Some(block) = draft.block(gang).filter(|_| !draft.gangs[gang].is_running) else {
                continue;
            };
            let width = i64::from(draft.gangs[gang].width);
            changes.add(&block, -width);
            let block = move_closer(draft, gang, block, &changes);
            changes.add(&block, width);
            draft.charge(meter)?;
        }
    }
    Ok(())
}

/// Moves a gang from `block` to where it hands over the most machines, and returns where it is.
fn move_closer(draft: &mut Draft, gang: usize, block: Block, changes: &LoadChanges) -> Block {
    let own = &draft.gangs[gang];
    let (first, last) = draft.occupancy.window(own);
    let cost = draft.cells.cost(&block, own.width);
    let noise = NEGLIGIBLE * cost.abs();
    let handed_over = |block: &Block| changes.handed_over(block, i64::from(own.width));

    let starts = changes.around(block.start).filter(|&start| start >= first);
    let ends = changes.around(block.end).filter(|&end| end <= last);
    let mut rivals = Vec::from_iter(starts.filter_map(|start| block.mode.starting(start, last)));
    rivals.extend(ends.filter_map(|end| block.mode.ending(end, first)));
    let at_present = handed_over(&block);
    rivals.retain(|rival| {
        handed_over(rival) > at_present && draft.cells.cost(rival, own.width) <= cost + noise
    });
    rivals.sort_by_key(|rival| -handed_over(rival));

    for rival in rivals {
        draft.lift(gang);
        let fits = draft.occupancy.obstacle(own, &rival).is_none() && draft.seat(gang, rival);
        // The loss counts the toll for leaving a hint too.
        if draft.keep_if(fits && draft.loss() <= noise && draft.keeps_caps()) {
            return rival;
        }
    }
    block
}
