//! Blocks drawn by lot, for a gang to be pushed to.

use super::draft::Draft;
use crate::solver::batch::model::gang::{AllowedSpeeds, Block, Mode};

/// The shares of other blocks that keep one end, and that lie nearby. The rest lie anywhere.
const RESIZES: f64 = 0.4;
const SHIFTS: f64 = 0.3;

impl Draft<'_> {
    /// Another block for a gang: at another speed, at another time, or both.
    pub fn other_block(&mut self, gang: usize, old: &Block) -> Option<Block> {
        let kind = self.rng.f64();
        let keeps_mode = kind >= RESIZES && self.rng.bool();
        let mode = if keeps_mode {
            old.mode
        } else {
            self.other_mode(gang, old.mode)
        };
        let block = if kind < RESIZES {
            let keeps_start = self.rng.bool();
            self.block_at(
                gang,
                mode,
                if keeps_start { old.start } else { old.end },
                keeps_start,
            )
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
        let is_slower = rng.f64() < 0.7;
        match own.speeds {
            _ if rng.f64() < 0.3 => self.any_mode(gang),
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
                own.mode_within(least * (most / least).powf(1.2 * self.rng.f64() - 0.1))
            }
        }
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
        let edge = self.cells.within(time, time).0[0].end;
        let moment = match self.rng.u8(..3) {
            0 if edge < last => edge,
            _ => self.occupancy.next_change(time).unwrap_or(time),
        };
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
        let time = first + (1.2 * self.rng.f64() - 0.1) * (last - first - mode.duration);
        match time {
            _ if time <= first => self.block_at(gang, mode, first, true),
            _ if time + mode.duration >= last => self.block_at(gang, mode, last, false),
            _ => self.block_near(gang, mode, time),
        }
    }
}
