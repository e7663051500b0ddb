//! The moves that look for a cheaper plan: lift a few gangs around one, and place them anew.

use super::draft::Draft;
use super::push::Lifted;
use crate::solver::batch::model::gang::Block;
use crate::solver::batch::model::rates::Cells;
use crate::solver::batch::room::cheapest::Manner;
use crate::support::sort_key;

/// The share of moves that lift gangs by lot, and the most that they lift. The others push.
const BY_LOT: f64 = 0.3;
const MOST_BY_LOT: usize = 10;

/// The most gangs that the first push of a move may lift. One that then finds no room pushes too.
const MOST_PUSHED: usize = 48;
const MORE_PUSHES: usize = 2;
const MOST_PUSHED_NEXT: usize = 8;

/// The share of moves that place gangs at the guide's prices.
const GUIDED: f64 = 0.85;

/// A gang with less than this share of the area of a move's first is slight: it matters by
/// being in the way. Some moves run those at top speed, and they slow down only to save a move.
const SLIGHT: f64 = 0.02;
const HURRIED: f64 = 0.5;

pub struct Mover<'a> {
    pub draft: Draft<'a>,
    /// The true prices plus the shadow prices, which keep a gang from taking what others need more.
    guide: Cells<'a>,
    lifted: Lifted,
    /// Those that may gain from another look at the true prices.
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
        let is_whole = self.ruin(gang) && self.recreate(gang, allowance);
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
        if self.draft.rng.f64() < BY_LOT {
            self.lift_around(gang, &old);
            return true;
        }
        (self.draft.other_block(gang, &old))
            .is_some_and(|to| self.draft.push(gang, to, MOST_PUSHED, &mut self.lifted))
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
        let count = draft.rng.usize(1..=MOST_BY_LOT).min(near.len());
        self.lifted.gangs.push(gang);
        for _ in 0..count {
            let other = near.swap_remove(draft.rng.usize(..near.len()));
            draft.lift(other);
            self.lifted.gangs.push(other);
        }
    }

    /// Places the lifted gangs under the guide's prices, then lets each improve at the true ones.
    fn recreate(&mut self, first: usize, allowance: f64) -> bool {
        let rng = &mut self.draft.rng;
        let (manner, is_guided, by_area) =
            (Manner::quick(rng.bool()), rng.f64() < GUIDED, rng.bool());
        let is_hurried = is_guided && rng.f64() < HURRIED;
        let (slight, mut pushes) = (SLIGHT * self.draft.gangs[first].area(), 0);
        self.placed.clone_from(&self.lifted.fixed);
        self.sort_lifted(by_area);
        while let Some(gang) = self.lifted.gangs.pop() {
            let draft = &mut self.draft;
            let is_placed = match is_hurried && draft.gangs[gang].area() < slight {
                true => draft.tuck(gang),
                false => draft.insert(
                    gang,
                    if is_guided { self.guide } else { draft.cells },
                    manner,
                ),
            };
            if !is_placed {
                pushes += 1;
                if pushes > MORE_PUSHES || !self.push_anywhere(gang) {
                    return false;
                }
                self.sort_lifted(by_area);
            }
            self.placed.extend(is_guided.then_some(gang));
            if !is_guided && self.draft.loss() > allowance {
                return false;
            }
        }
        self.improve(manner, allowance, slight)
    }

    /// Roughly by area, or by width for the slack that they have; the hardest to place come last.
    fn sort_lifted(&mut self, by_area: bool) {
        let Draft { gangs, rng, .. } = &mut self.draft;
        self.lifted.gangs.sort_by_cached_key(|&gang| {
            let own = &gangs[gang];
            let slack = own.window() - 0.9 * own.hurried.duration;
            let hardness = if by_area {
                own.area()
            } else {
                f64::from(own.width).sqrt() / slack
            };
            sort_key(hardness * (0.3 + rng.f64()))
        });
    }

    fn push_anywhere(&mut self, gang: usize) -> bool {
        let draft = &mut self.draft;
        let mode = if draft.rng.bool() {
            draft.gangs[gang].hurried
        } else {
            draft.any_mode(gang)
        };
        let block = draft.any_block(gang, mode);
        block.is_some_and(|block| draft.push(gang, block, MOST_PUSHED_NEXT, &mut self.lifted))
    }

    /// Gives each gang that was placed its cheapest block, while the move can still be good enough.
    fn improve(&mut self, manner: Manner, allowance: f64, slight: f64) -> bool {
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
            if draft.loss() - hope > allowance {
                return false;
            }
            hope -= excess;
            if draft.gangs[gang].area() < slight && draft.loss() <= allowance {
                continue;
            }
            draft.lift(gang);
            if !draft.insert(gang, draft.cells, manner) {
                return false;
            }
        }
        true
    }
}
