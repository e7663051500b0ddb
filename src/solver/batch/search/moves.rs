//! The moves that look for a cheaper plan: lift a few gangs around one, and place them anew.

use super::draft::Draft;
use super::push::Lifted;
use crate::solver::batch::model::gang::{Block, Mode, Speeds};
use crate::solver::batch::model::rates::Cells;
use crate::solver::batch::room::cheapest::Manner;
use crate::support::sort_key;

pub struct Mover<'a> {
    pub draft: Draft<'a>,
    /// The true prices plus the shadow prices, which keep a gang from taking what others need more.
    guide: Cells<'a>,
    lifted: Lifted,
    placed: Vec<usize>,
}

impl<'a> Mover<'a> {
    pub fn new(draft: Draft<'a>, guide: Cells<'a>) -> Self {
        Self {
            guide: guide.within(draft.occupancy.start, draft.occupancy.end),
            draft,
            lifted: Lifted::default(),
            placed: Vec::new(),
        }
    }

    /// Tries one move around `gang`, and keeps it if it adds at most `allowance` to the cost.
    /// Returns what it added.
    pub fn attempt(&mut self, gang: usize, allowance: f64) -> f64 {
        self.lifted.clear();
        let is_whole = self.ruin(gang) && self.recreate(allowance);
        let loss = self.draft.loss();
        let is_good = is_whole && loss <= allowance && self.draft.keeps_caps();
        if self.draft.keep_if(is_good) {
            loss
        } else {
            0.0
        }
    }

    fn ruin(&mut self, gang: usize) -> bool {
        let Some(old) = self.draft.block(gang) else {
            return false;
        };
        self.draft.lift(gang);
        if self.draft.rng.f64() < 0.3 {
            self.lift_around(gang, &old);
            return true;
        }
        let most = 10_usize;
        (self.target(gang, &old))
            .is_some_and(|to| self.draft.push(gang, to, most, &mut self.lifted))
    }

    /// Lifts some of the gangs that run near one end of `old`, or elsewhere in the gang's window.
    fn lift_around(&mut self, gang: usize, old: &Block) {
        let (draft, near) = (&mut self.draft, &mut self.lifted.near);
        let (first, last) = draft.occupancy.window(&draft.gangs[gang]);
        let time = match draft.rng.u8(..3) {
            0 => old.start,
            1 => old.end,
            _ => first + draft.rng.f64() * (last - first),
        };
        let reach = old.mode.duration * draft.rng.f64() * 0.7;
        draft.running_within(time - reach, time + reach, near);
        let count = draft.rng.usize(1..=10_usize).min(near.len());
        self.lifted.gangs.push(gang);
        for _ in 0..count {
            let other = near.swap_remove(draft.rng.usize(..near.len()));
            draft.lift(other);
            self.lifted.gangs.push(other);
        }
    }

    /// Another block for a gang: at another speed, at another time, or both.
    fn target(&mut self, gang: usize, old: &Block) -> Option<Block> {
        let kind = self.draft.rng.f64();
        let (resize, shift) = (0.4, 0.3);
        let keeps_mode = kind >= resize && self.draft.rng.bool();
        let mode = if keeps_mode {
            old.mode
        } else {
            self.other_mode(gang, old.mode)
        };
        let draft = &mut self.draft;
        let block = if kind < resize {
            let keeps_start = draft.rng.bool();
            draft.block_at(
                gang,
                mode,
                if keeps_start { old.start } else { old.end },
                keeps_start,
            )
        } else if kind < resize + shift {
            let shift = (2.0 * draft.rng.f64() - 1.0) * draft.rng.f64() * old.mode.duration;
            draft.block_near(gang, mode, old.start + shift)
        } else {
            draft.any_block(gang, mode)
        };
        block.filter(|block| block != old)
    }

    /// Mostly a mode near `mode`, and more often a slower one.
    fn other_mode(&mut self, gang: usize, mode: Mode) -> Mode {
        let (own, rng) = (&self.draft.gangs[gang], &mut self.draft.rng);
        let is_slower = rng.f64() < 0.7;
        match own.speeds {
            _ if rng.f64() < 0.3 => self.draft.any_mode(gang),
            Speeds::Levels(levels) => {
                let index = levels.partition_point(|level| level.speed < mode.speed);
                let step = rng.usize(1..=2);
                let index = if is_slower {
                    index.saturating_sub(step)
                } else {
                    index + step
                };
                own.mode(levels[index.min(levels.len() - 1)])
            }
            Speeds::Smooth(..) => {
                let factor = 1.0 + rng.f64().powi(3);
                own.mode_within(mode.duration * if is_slower { factor } else { factor.recip() })
            }
        }
    }

    /// Places the lifted gangs under the guide's prices, then lets each improve at the true ones.
    fn recreate(&mut self, allowance: f64) -> bool {
        let draft = &mut self.draft;
        let manner = Manner {
            is_late: draft.rng.bool(),
            is_thorough: false,
        };
        let is_guided = draft.rng.f64() < 0.7;
        let cells = if is_guided { self.guide } else { draft.cells };
        let by_area = draft.rng.f64() < 0.5;
        let mut pushes = 2_usize;
        self.placed.clone_from(&self.lifted.fixed);
        let mut sorted = 0;
        loop {
            if self.lifted.gangs.len() > sorted {
                self.lifted.gangs.sort_by_cached_key(|&gang| {
                    let own = &draft.gangs[gang];
                    let urgency = if by_area {
                        own.area()
                    } else {
                        f64::from(own.width).powf(0.5) / (own.window() - own.hurried.duration * 0.9)
                    };
                    sort_key(urgency * (0.3 + draft.rng.f64()))
                });
            }
            let Some(gang) = self.lifted.gangs.pop() else {
                break;
            };
            sorted = self.lifted.gangs.len();
            if !draft.insert(gang, cells, manner) {
                let mode = if draft.rng.bool() {
                    draft.gangs[gang].hurried
                } else {
                    draft.any_mode(gang)
                };
                let block = draft.any_block(gang, mode).filter(|_| pushes > 0);
                if !block.is_some_and(|block| draft.push(gang, block, 3_usize, &mut self.lifted)) {
                    return false;
                }
                pushes -= 1;
            }
            self.placed.push(gang);
            if !is_guided && draft.loss() > allowance {
                return false;
            }
        }
        self.improve(manner, allowance)
    }

    /// Gives each gang that was placed its cheapest block, while the move can still be good enough.
    fn improve(&mut self, manner: Manner, allowance: f64) -> bool {
        let draft = &mut self.draft;
        self.placed
            .sort_by_key(|&gang| (!sort_key(draft.excess(gang)), gang));
        self.placed.dedup();
        let mut hope: f64 = self.placed.iter().map(|&gang| draft.excess(gang)).sum();
        for &gang in &self.placed {
            let excess = draft.excess(gang);
            if excess <= 0.0 {
                break;
            }
            if draft.loss() - hope * 1.0 > allowance {
                return false;
            }
            hope -= excess;
            draft.lift(gang);
            if !draft.insert(gang, draft.cells, manner) {
                return false;
            }
        }
        true
    }
}
