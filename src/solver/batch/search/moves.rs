//! The moves that look for a cheaper plan: lift a few gangs around one, and place them anew.

use super::draft::Draft;
use super::push::Lifted;
use crate::solver::batch::model::gang::{Block, Gang};
use crate::solver::batch::model::rates::Cells;
use crate::solver::batch::room::cheapest::Manner;
use crate::support::sort_key;

/// The share of moves that lift gangs by lot, and the most that they lift. The others push.
const BY_LOT: f64 = 0.2;
const MOST_BY_LOT: usize = 12;

/// A lot takes its gangs from around a moment: up to this share of a block to either side.
const LOT_REACH: f64 = 0.7;

/// The most gangs that one push may lift; with more, hardly any move is kept.
const MOST_PUSHED: usize = 12;

/// A lifted gang that finds no room pushes too, up to this many in a move. Few such chains succeed,
/// but they are often the only way for a wide gang to move.
const MORE_PUSHES: usize = 8;

/// What taking machine time from other gangs is guessed to cost, as a share of what they pay for it.
const PENALTY: f64 = 0.4;

/// The share of moves that place gangs at the guide's prices. The others fill gaps that it shuns.
const GUIDED: f64 = 0.85;

/// A gang with less than this share of the area of a move's first is slight: it matters by
/// being in the way. Some moves run those at top speed, and they slow down only to save a move.
const SLIGHT: f64 = 0.05;
const HURRIED: f64 = 0.5;

pub struct Mover<'a> {
    pub draft: Draft<'a>,
    /// The true prices plus the shadow prices, which keep a gang from taking what others need more.
    guide: Cells<'a>,
    /// See [`PENALTY`]; for a unit of machine time.
    penalty: f64,
    lifted: Lifted,
    /// The gangs that this move has placed, and that may gain from another look at the true prices.
    placed: Vec<usize>,
}

impl<'a> Mover<'a> {
    pub fn new(draft: Draft<'a>, guide: Cells<'a>) -> Self {
        let paid: f64 = draft.gangs.iter().map(|gang| gang.least_cost.abs()).sum();
        let area: f64 = draft.gangs.iter().map(Gang::area).sum();
        Self {
            guide: guide.within(draft.occupancy.start, draft.occupancy.end),
            penalty: (PENALTY * paid / area).max(f64::MIN_POSITIVE),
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

    /// Lifts `gang` and some near it, or pushes it elsewhere. False if the push fails.
    fn ruin(&mut self, gang: usize) -> bool {
        let Some(old) = self.draft.block(gang) else {
            return false;
        };
        self.draft.lift(gang);
        if self.draft.rng.f64() < BY_LOT {
            self.lift_around(gang, &old);
            return true;
        }
        let target = self
            .draft
            .promising_block(gang, &old, self.guide, self.penalty);
        target.is_some_and(|block| self.draft.push(gang, block, MOST_PUSHED, &mut self.lifted))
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
        let reach = old.mode.duration * draft.rng.f64() * LOT_REACH;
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
        let manner = Manner::quick(self.draft.rng.bool());
        let is_guided = self.draft.rng.f64() < GUIDED;
        let is_hurried = is_guided && self.draft.rng.f64() < HURRIED;
        let cells = if is_guided {
            self.guide
        } else {
            self.draft.cells
        };
        let slight = SLIGHT * self.draft.gangs[first].area();
        let mut pushes = 0;
        self.placed.clone_from(&self.lifted.fixed);
        self.sort_lifted();
        while let Some(gang) = self.lifted.gangs.pop() {
            let has_room = match is_hurried && self.draft.gangs[gang].area() < slight {
                true => self.draft.tuck(gang),
                false => self.draft.insert(gang, cells, manner),
            };
            if !has_room {
                pushes += 1;
                if pushes > MORE_PUSHES || !self.push_in(gang) {
                    return false;
                }
                self.sort_lifted();
            }
            if is_guided || !has_room {
                self.placed.push(gang);
            }
            // A gang that was placed at the true prices gets no cheaper as others are added.
            if !is_guided && self.draft.loss() > allowance {
                return false;
            }
        }
        self.improve(manner, allowance, slight)
    }

    /// Roughly by area, with the largest last: they are the hardest to place, and are taken first.
    fn sort_lifted(&mut self) {
        let Draft { gangs, rng, .. } = &mut self.draft;
        let blurred_area = |&gang: &usize| sort_key(gangs[gang].area() * (0.3 + rng.f64()));
        self.lifted.gangs.sort_by_cached_key(blurred_area);
    }

    /// Makes room for a gang that found none.
    fn push_in(&mut self, gang: usize) -> bool {
        let Self { draft, lifted, .. } = self;
        let target = draft.least_crowded_block(gang, &lifted.fixed);
        target.is_some_and(|block| draft.push(gang, block, MOST_PUSHED, lifted))
    }

    /// Gives each gang that was placed its cheapest block, while the move can still be good enough.
    fn improve(&mut self, manner: Manner, allowance: f64, slight: f64) -> bool {
        let draft = &mut self.draft;
        self.placed
            .sort_by_key(|&gang| (!sort_key(draft.excess(gang)), gang));
        self.placed.dedup();
        // The most that the gangs which are still to come could save.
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
