//! Moves the moments at which one gang hands its machines to the next.
//!
//! On a continuous curve no gang gains by moving such a *handover* alone, since the other is in
//! its way. Here all that meet at it move together: those on a curve change their speed, and those
//! with a table slide, taking the handover at their other end along.

use std::collections::BTreeMap;

use super::draft::Draft;
use crate::Error;
use crate::solver::batch::model::gang::{AllowedSpeeds, Block};
use crate::solver::batch::room::smooth::golden_section;
use crate::solver::tolerance::ROUNDING;
use crate::support::{Meter, sort_key};

/// A longer chain seldom has leeway, and would make each try dear.
const MOST_GANGS: usize = 24;

/// Rounds of golden section, which find the best shift to 3e-8 of the leeway.
const ROUNDS: usize = 36;

/// If other gangs are in the way of a shift, a quarter of it is tried, this many times in all.
const TRIES: usize = 4;

/// A gang at a handover, and which of its ends move with it.
#[derive(Clone, Copy)]
struct Joined {
    gang: usize,
    block: Block,
    moves: [bool; 2],
}

/// By the [`sort_key`] of a moment, the gangs that start or end at it.
type Handovers = BTreeMap<u64, Vec<usize>>;

/// Goes over all handovers until none gains or `steps` are spent. Leaves the draft whole.
pub fn adjust(draft: &mut Draft, steps: u64, meter: &mut Meter) -> Result<(), Error> {
    let until = meter.steps().saturating_add(steps);
    let mut has_gained = true;
    while std::mem::take(&mut has_gained) {
        let mut handovers = Handovers::new();
        for gang in 0..draft.gangs.len() {
            list(draft, gang, &mut handovers);
            meter.spend(64)?;
        }
        for key in handovers.keys().copied().collect::<Vec<_>>() {
            if meter.steps() >= until {
                return Ok(());
            }
            let Some(joined) = joined_at(draft, &handovers, key) else {
                continue;
            };
            if shift(draft, &joined) {
                has_gained = true;
                for member in &joined {
                    list(draft, member.gang, &mut handovers);
                }
            }
            draft.charge(meter)?;
        }
    }
    Ok(())
}

fn list(draft: &Draft, gang: usize, handovers: &mut Handovers) {
    if let Some(block) = draft.block(gang) {
        for time in ends(block) {
            handovers.entry(sort_key(time)).or_default().push(gang);
        }
    }
}

fn ends(block: Block) -> [f64; 2] {
    [block.start, block.end]
}

/// All that must move with a handover; `None` if they are too many, or fewer than two.
fn joined_at(draft: &Draft, handovers: &Handovers, key: u64) -> Option<Vec<Joined>> {
    let (mut keys, mut joined) = (vec![key], Vec::<Joined>::new());
    let mut next = 0;
    while let Some(&key) = keys.get(next) {
        next += 1;
        for &gang in handovers.get(&key)? {
            let block = draft.block(gang)?;
            let own = ends(block).map(sort_key);
            // A gang that has moved is still listed at its old ends.
            if !own.contains(&key) || joined.iter().any(|known| known.gang == gang) {
                continue;
            }
            if let AllowedSpeeds::Levels(_) = draft.gangs[gang].speeds {
                let other = own[usize::from(own[0] == key)];
                if !keys.contains(&other) {
                    keys.push(other);
                }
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

/// Moves the handover as far towards its best place as there is room; false if that gains nothing.
fn shift(draft: &mut Draft, joined: &[Joined]) -> bool {
    let (mut low, mut high) = (f64::MIN, f64::MAX);
    for member in joined {
        let (earliest, latest) = member.leeway(draft);
        (low, high) = (low.max(earliest), high.min(latest));
    }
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
    let before = cost(0.0);
    let (mut least, mut by) = (before, 0.0);
    for candidate in [low, high, golden_section(low, high, ROUNDS, cost)] {
        if cost(candidate) < least {
            (least, by) = (cost(candidate), candidate);
        }
    }
    draft.occupancy.spend(640 * joined.len());
    let noise = ROUNDING * least.abs();
    if least >= before - noise {
        return false;
    }
    for _ in 0..TRIES {
        let fits = move_all(draft, joined, by);
        if draft.keep_if(fits && draft.loss() < -noise && draft.keeps_caps()) {
            return true;
        }
        by /= 4.0;
    }
    false
}

/// Whether all have room once the handover is moved, on the pools that they had if possible.
fn move_all(draft: &mut Draft, joined: &[Joined], by: f64) -> bool {
    let mut moved = Vec::new();
    for member in joined {
        let (Some(block), Some(old)) = (member.shifted(draft, by), &draft.plan()[member.gang])
        else {
            return false;
        };
        moved.push((
            member.gang,
            draft.placement(member.gang, block, old.shares.clone()),
        ));
    }
    for member in joined {
        draft.lift(member.gang);
    }
    moved
        .iter()
        .all(|(gang, placement)| draft.restore(*gang, placement))
}

impl Joined {
    /// How far the handover may move for all that this gang's window and speeds care.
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
