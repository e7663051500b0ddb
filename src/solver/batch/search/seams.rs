//! Moves the moments at which one gang hands its machines to the next.
//!
//! On a continuous curve no gang gains by moving such a *seam* alone, since the other is in its
//! way. Here all that meet at it move together: those on a curve change their speed, and those
//! with a table slide, taking the seam at their other end along.

use std::collections::BTreeMap;

use super::draft::Draft;
use crate::Error;
use crate::solver::batch::model::gang::{AllowedSpeeds, Block};
use crate::solver::batch::room::smooth::golden_section;
use crate::solver::tolerance::ROUNDING;
use crate::support::{Meter, sort_key};

const MOST_GANGS: usize = 24;

/// A gang at a seam, and which of its ends move with it.
#[derive(Clone, Copy)]
struct Joined {
    gang: usize,
    block: Block,
    moves: [bool; 2],
}

/// By the [`sort_key`] of a moment, the gangs that start or end at it.
type Seams = BTreeMap<u64, Vec<usize>>;

/// Goes over all seams until none gains or `steps` are spent. Leaves the draft whole.
pub fn adjust(draft: &mut Draft, steps: u64, meter: &mut Meter) -> Result<(), Error> {
    let until = meter.steps().saturating_add(steps);
    let mut has_gained = true;
    while std::mem::take(&mut has_gained) {
        let mut seams = Seams::new();
        for gang in 0..draft.gangs.len() {
            for time in draft.block(gang).into_iter().flat_map(ends) {
                seams.entry(sort_key(time)).or_default().push(gang);
            }
            meter.spend(64)?;
        }
        for key in seams.keys().copied().collect::<Vec<_>>() {
            if meter.steps() >= until {
                return Ok(());
            }
            let Some(joined) = joined_at(draft, &seams, key) else {
                continue;
            };
            if shift(draft, &joined) {
                has_gained = true;
                for &Joined { gang, .. } in &joined {
                    for time in draft.block(gang).into_iter().flat_map(ends) {
                        seams.entry(sort_key(time)).or_default().push(gang);
                    }
                }
            }
            draft.charge(meter)?;
        }
    }
    Ok(())
}

fn ends(block: Block) -> [f64; 2] {
    [block.start, block.end]
}

/// All that must move with a seam; `None` if they are too many, or fewer than two.
fn joined_at(draft: &Draft, seams: &Seams, key: u64) -> Option<Vec<Joined>> {
    let (mut keys, mut joined) = (vec![key], Vec::<Joined>::new());
    let mut next = 0;
    while let Some(&key) = keys.get(next) {
        next += 1;
        for &gang in seams.get(&key)? {
            let block = draft.block(gang)?;
            let own = ends(block).map(sort_key);
            // A gang that has moved is still listed at its old ends.
            if !own.contains(&key) || joined.iter().any(|known| known.gang == gang) {
                continue;
            }
            if let AllowedSpeeds::Levels(_) = draft.gangs[gang].speeds {
                let other = own[usize::from(own[0] == key)];
                keys.extend((!keys.contains(&other)).then_some(other));
            }
            joined.push(Joined {
                gang,
                block,
                moves: [false; 2],
            });
            if joined.len() > MOST_GANGS {
                return None;
            }
        }
    }
    for member in &mut joined {
        member.moves = ends(member.block).map(|time| keys.contains(&sort_key(time)));
    }
    (joined.len() > 1).then_some(joined)
}

/// Moves the seam as far towards its best place as there is room; false if that gains nothing.
fn shift(draft: &mut Draft, joined: &[Joined]) -> bool {
    let (low, high) = (joined.iter().map(|member| member.leeway(draft)))
        .fold((f64::MIN, f64::MAX), |all, own| {
            (all.0.max(own.0), all.1.min(own.1))
        });
    if low >= high {
        return false;
    }
    let cost = |by: f64| {
        let costs = joined.iter().map(|member| {
            let block = member.shifted(draft, by)?;
            Some(draft.cells.cost(&block, draft.gangs[member.gang].width))
        });
        costs.sum::<Option<f64>>().unwrap_or(f64::MAX)
    };
    let best = [low, high, golden_section(low, high, 36, cost)].map(|by| (cost(by), by));
    let (least, mut by) = best
        .into_iter()
        .fold((cost(0.0), 0.0), |a, b| if b.0 < a.0 { b } else { a });
    let noise = ROUNDING * least.abs();
    draft.occupancy.spend(640 * joined.len());
    if least >= cost(0.0) - noise {
        return false;
    }
    (0..4).any(|_| {
        let before: Vec<_> = joined
            .iter()
            .map(|member| draft.plan()[member.gang].clone())
            .collect();
        joined.iter().for_each(|member| draft.lift(member.gang));
        let fits = joined.iter().zip(before).all(|(member, before)| {
            let moved = member.shifted(draft, by).zip(before);
            moved.is_some_and(|(block, before)| {
                draft.restore(
                    member.gang,
                    &draft.placement(member.gang, block, before.shares),
                )
            })
        });
        by /= 4.0;
        draft.keep_if(fits && draft.loss() < -noise && draft.keeps_caps())
    })
}

impl Joined {
    /// How far the seam may move for all that this gang's window and speeds care.
    fn leeway(&self, draft: &Draft) -> (f64, f64) {
        let (gang, Block { start, end, mode }) = (&draft.gangs[self.gang], self.block);
        let (earliest, latest) = (gang.release - start, gang.deadline - end);
        let longer = gang.mode_within(f64::MAX).duration - mode.duration;
        let shorter = mode.duration - gang.least_duration();
        match self.moves {
            [true, _] if gang.is_running => (0.0, 0.0),
            [true, true] => (earliest, latest),
            [true, false] => (earliest.max(-longer), shorter),
            [false, _] => (-shorter, latest.min(longer)),
        }
    }

    fn shifted(&self, draft: &Draft, by: f64) -> Option<Block> {
        let gang = &draft.gangs[self.gang];
        let moved = |time: f64, moves: bool| if moves { time + by } else { time };
        let start = moved(self.block.start, self.moves[0]).max(gang.release);
        let end = moved(self.block.end, self.moves[1]).min(gang.deadline);
        let mode = match self.moves {
            [true, true] => self.block.mode,
            _ => gang.mode_within(end - start),
        };
        mode.between(start, end)
    }
}
