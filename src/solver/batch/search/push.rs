//! Puts a gang where it is wanted, and lifts those in its way.

use super::draft::Draft;
use crate::solver::batch::model::gang::{Block, Mode, Speeds};

/// The gangs that a move has lifted and has yet to place, and a buffer for finding more.
#[derive(Default)]
pub struct Lifted {
    pub gangs: Vec<usize>,
    /// Pushed into place by this move, and so not to be lifted again.
    pub fixed: Vec<usize>,
    pub near: Vec<usize>,
}

impl Lifted {
    pub fn clear(&mut self) {
        self.gangs.clear();
        self.fixed.clear();
    }
}

impl Draft<'_> {
    /// Puts a lifted gang at `block`; false if that takes lifting more than `most` others.
    pub fn push(&mut self, gang: usize, block: Block, most: usize, lifted: &mut Lifted) -> bool {
        let own = &self.gangs[gang];
        let mut has_looked = false;
        for count in 0..=most {
            let obstacle = self.occupancy.obstacle(own, &block);
            if obstacle.is_none() && self.seat(gang, block) {
                lifted.fixed.push(gang);
                return true;
            }
            if !std::mem::replace(&mut has_looked, true) {
                self.running_within(block.start, block.end, &mut lifted.near);
                lifted.near.retain(|other| !lifted.fixed.contains(other));
            }
            let Some(index) = self
                .in_the_way(&lifted.near, obstacle)
                .filter(|_| count < most)
            else {
                break;
            };
            let other = lifted.near.swap_remove(index);
            self.lift(other);
            lifted.gangs.push(other);
        }
        false
    }

    /// One of `near` that runs at the obstacle's time, by a lot that favours those which free the
    /// machines that are lacking. Without an obstacle the pools are what is wrong, and any may help.
    fn in_the_way(&mut self, near: &[usize], obstacle: Option<(f64, i32)>) -> Option<usize> {
        self.occupancy.spend(near.len());
        let Some((time, lacking)) = obstacle else {
            return (!near.is_empty()).then(|| self.rng.usize(..near.len()));
        };
        let mut best = None;
        for (index, &other) in near.iter().enumerate() {
            if self.runs_at(other, time) {
                let own = &self.gangs[other];
                let (width, lacking) = (f64::from(own.width), f64::from(lacking.max(1)));
                let fit = width.min(lacking) / width.max(lacking);
                let lot = self.rng.f64()
                    * fit.powf(0.5)
                    * (own.window() / own.hurried.duration).powf(0.0);
                if best.is_none_or(|(highest, _)| lot > highest) {
                    best = Some((lot, index));
                }
            }
        }
        best.map(|(_, index)| index)
    }

    /// Any of a gang's modes.
    pub fn any_mode(&mut self, gang: usize) -> Mode {
        let own = &self.gangs[gang];
        match own.speeds {
            Speeds::Levels(levels) => own.mode(levels[self.rng.usize(..levels.len())]),
            Speeds::Smooth(..) => {
                let (least, most) = (own.hurried.duration, own.mode_within(f64::MAX).duration);
                own.mode_within(least * (most / least).powf(1.2 * self.rng.f64() - 0.1))
            }
        }
    }

    /// A block of `mode` that begins or ends at a moment near `time` at which something changes:
    /// the window, the prices, or what is spare.
    pub fn block_near(&mut self, gang: usize, mode: Mode, time: f64) -> Option<Block> {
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
    pub fn block_at(
        &self,
        gang: usize,
        mode: Mode,
        moment: f64,
        keeps_start: bool,
    ) -> Option<Block> {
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
