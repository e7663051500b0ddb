//! Where to push a gang: blocks are drawn by lot, and the most promising of several is taken.
//!
//! A push to a block that was drawn blindly fails nine times in ten, and weighing a block costs far
//! less than pushing a gang there and placing the others anew.

use super::draft::Draft;
use crate::solver::batch::model::gang::{AllowedSpeeds, Block, Mode};
use crate::solver::batch::model::rates::Cells;

/// The blocks that are weighed for the first gang of a move, and for one that found no room. With
/// many more, the same few blocks would win again and again.
const FIRST_DRAWS: usize = 8;
const LATER_DRAWS: usize = 18;

/// The shares of other blocks that keep one end, and that lie nearby. The rest lie anywhere.
const RESIZES: f64 = 0.3;
const SHIFTS: f64 = 0.3;

/// The share of other modes that are any of the gang's, and the share of the rest that are slower:
/// a gang slows down only by pushing, and speeds up whenever it is pushed.
const ANY_MODE: f64 = 0.3;
const SLOWER: f64 = 0.7;

/// Lots reach this share beyond either end of a range, so that the ends themselves are drawn often.
const OVERSHOOT: f64 = 0.1;

impl Draft<'_> {
    /// A block other than `old` for a lifted gang. It is cheap at prices halfway from the true ones
    /// to `guide`, when the machine time that it takes from other gangs costs `penalty` besides.
    pub fn promising_block(
        &mut self,
        gang: usize,
        old: &Block,
        guide: Cells,
        penalty: f64,
    ) -> Option<Block> {
        let own = &self.gangs[gang];
        let prices = [self.cells, guide].map(|cells| cells.within(own.release, own.deadline));
        let (mut best, mut least) = (None, f64::INFINITY);
        for _ in 0..FIRST_DRAWS {
            let Some(block) = self.other_block(gang, old) else {
                continue;
            };
            self.occupancy.spend(24);
            let cost = prices[0]
                .cost(&block, own.width)
                .midpoint(prices[1].cost(&block, own.width));
            if cost >= least {
                continue;
            }
            let shortage = self
                .occupancy
                .shortage(own, &block, (least - cost) / penalty);
            if cost + penalty * shortage < least {
                (best, least) = (Some(block), cost + penalty * shortage);
            }
        }
        best
    }

    /// A block for a lifted gang that takes little from the others, and leaves `fixed` in place.
    pub fn least_crowded_block(&mut self, gang: usize, fixed: &[usize]) -> Option<Block> {
        let own = &self.gangs[gang];
        let machines = self.occupancy.site.supply.0[0].machines;
        let beside = machines.saturating_sub(own.width);
        let (mut best, mut least) = (None, f64::INFINITY);
        for _ in 0..LATER_DRAWS {
            let mode = if self.rng.bool() {
                own.hurried
            } else {
                self.any_mode(gang)
            };
            let Some(block) = self.any_block(gang, mode) else {
                continue;
            };
            let clashes = |&other: &usize| {
                let meets = |placed: Block| placed.start < block.end && block.start < placed.end;
                self.gangs[other].width > beside && self.block(other).is_some_and(meets)
            };
            if fixed.iter().any(clashes) {
                continue;
            }
            let shortage = self.occupancy.shortage(own, &block, least);
            if shortage < least {
                (best, least) = (Some(block), shortage);
            }
        }
        best
    }

    /// Another block for a gang: at another speed, at another time, or both.
    fn other_block(&mut self, gang: usize, old: &Block) -> Option<Block> {
        let kind = self.rng.f64();
        let keeps_mode = kind >= RESIZES && self.rng.bool();
        let mode = if keeps_mode {
            old.mode
        } else {
            self.other_mode(gang, old.mode)
        };
        let block = if kind < RESIZES {
            let keeps_start = self.rng.bool();
            let kept_end = if keeps_start { old.start } else { old.end };
            self.block_at(gang, mode, kept_end, keeps_start)
        } else if kind < RESIZES + SHIFTS {
            let shift = (2.0 * self.rng.f64() - 1.0) * self.rng.f64() * old.mode.duration;
            self.block_near(gang, mode, old.start + shift)
        } else {
            self.any_block(gang, mode)
        };
        block.filter(|block| block != old)
    }

    /// Mostly a mode near `mode`, and more often a slower one.
    fn other_mode(&mut self, gang: usize, mode: Mode) -> Mode {
        let (own, rng) = (&self.gangs[gang], &mut self.rng);
        let is_slower = rng.f64() < SLOWER;
        match own.speeds {
            _ if rng.f64() < ANY_MODE => self.any_mode(gang),
            AllowedSpeeds::Levels(levels) => {
                let index = levels.partition_point(|level| level.speed < mode.speed);
                let step = rng.usize(1..=2);
                let index = if is_slower {
                    index.saturating_sub(step)
                } else {
                    index + step
                };
                own.mode(levels[index.min(levels.len() - 1)])
            }
            AllowedSpeeds::Smooth(..) => {
                let factor = 1.0 + rng.f64().powi(3);
                own.mode_within(mode.duration * if is_slower { factor } else { factor.recip() })
            }
        }
    }

    /// Any of a gang's modes.
    pub fn any_mode(&mut self, gang: usize) -> Mode {
        let own = &self.gangs[gang];
        match own.speeds {
            AllowedSpeeds::Levels(levels) => own.mode(levels[self.rng.usize(..levels.len())]),
            AllowedSpeeds::Smooth(..) => {
                let (least, most) = (own.hurried.duration, own.mode_within(f64::MAX).duration);
                own.mode_within(least * (most / least).powf(self.overshooting_lot()))
            }
        }
    }

    /// A number from a little below 0 to a little above 1.
    fn overshooting_lot(&mut self) -> f64 {
        (1.0 + 2.0 * OVERSHOOT) * self.rng.f64() - OVERSHOOT
    }

    /// A block of `mode` that begins or ends at a moment near `time` at which something changes:
    /// the window, the prices, or what is spare.
    fn block_near(&mut self, gang: usize, mode: Mode, time: f64) -> Option<Block> {
        let (_, last) = self.occupancy.window(&self.gangs[gang]);
        let keeps_start = self.rng.bool();
        let time = if keeps_start {
            time
        } else {
            time + mode.duration
        };
        let mut moment = f64::INFINITY;
        if self.rng.u8(..3) == 0 {
            moment = self.cells.within(time, time).0[0].end;
        }
        if moment >= last {
            moment = self.occupancy.next_change(time).unwrap_or(time);
        }
        self.block_at(gang, mode, moment, keeps_start)
    }

    /// The block that starts or ends at `moment`, moved into the window if need be.
    fn block_at(&self, gang: usize, mode: Mode, moment: f64, keeps_start: bool) -> Option<Block> {
        let own = &self.gangs[gang];
        let (first, last) = self.occupancy.window(own);
        if own.is_running {
            return mode
                .starting(own.release, last)
                .filter(|_| first == own.release);
        }
        match keeps_start {
            true => mode
                .starting(moment.max(first), last)
                .or_else(|| mode.ending(last, first)),
            false => mode
                .ending(moment.min(last), first)
                .or_else(|| mode.starting(first, last)),
        }
    }

    /// A block of `mode` anywhere in the gang's window, and now and then at its very ends.
    pub fn any_block(&mut self, gang: usize, mode: Mode) -> Option<Block> {
        let (first, last) = self.occupancy.window(&self.gangs[gang]);
        let time = first + self.overshooting_lot() * (last - first - mode.duration);
        match time {
            _ if time <= first => self.block_at(gang, mode, first, true),
            _ if time + mode.duration >= last => self.block_at(gang, mode, last, false),
            _ => self.block_near(gang, mode, time),
        }
    }
}
