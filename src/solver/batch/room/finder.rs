//! Finds the cheapest start for a mode, and keeps the best block of all that were tried.

use std::hint::select_unpredictable;

use super::Room;
use super::load::lesser;
use crate::solver::batch::model::gang::{Block, Gang, Mode};
use crate::solver::batch::model::rates::Cells;

/// How to look for the cheapest block.
#[derive(Clone, Copy)]
pub struct Manner {
    /// Of equally cheap blocks take the last, not the first.
    pub is_late: bool,
    /// Try every level of a table, and find the speed on a curve to the last digits.
    pub is_thorough: bool,
}

impl Manner {
    pub const THOROUGH: Self = Self {
        is_late: false,
        is_thorough: true,
    };

    pub fn quick(is_late: bool) -> Self {
        Self {
            is_late,
            is_thorough: false,
        }
    }
}

/// A search for one gang's cheapest block.
pub(super) struct Finder<'a> {
    pub gang: &'a Gang<'a>,
    pub manner: Manner,
    pub steps: usize,
    pub best: Option<Block>,
    /// What the best block costs.
    least: f64,
}

impl<'a> Finder<'a> {
    pub fn new(gang: &'a Gang<'a>, manner: Manner) -> Self {
        Self {
            gang,
            manner,
            steps: 0,
            best: None,
            least: f64::MAX,
        }
    }

    /// Keeps a block with its cost if it is the best so far.
    #[inline]
    pub fn offer(&mut self, found: Option<(Block, f64)>) {
        if let Some((block, cost)) = found
            && cost.is_finite()
            && (cost < self.least || (cost == self.least && self.manner.is_late))
        {
            (self.best, self.least) = (Some(block), cost);
        }
    }

    /// Offers the cheapest block of one mode in a room that holds it.
    #[inline]
    pub fn try_mode(&mut self, mode: Mode, room: &Room, cells: Cells) {
        let found = self.slide(mode, room, cells, self.least);
        self.offer(found);
    }

    /// The cheapest block of one mode in a room that holds it, unless it costs over `bar`. `cells`
    /// are those that meet the room.
    ///
    /// As the block slides, its cost changes at a steady rate until either end enters another cell.
    /// So the block moves from one such offset to the next, with its start in the cell `head` and
    /// its end in the cell `tail`.
    pub fn slide(
        &mut self,
        mode: Mode,
        room: &Room,
        cells: Cells,
        bar: f64,
    ) -> Option<(Block, f64)> {
        let (Mode { duration, draw, .. }, width) = (mode, f64::from(self.gang.width));
        let (cells, is_late) = (cells.0, self.manner.is_late);
        let slack = match self.gang.is_running {
            true => 0.0,
            false => (room.end - room.start) - duration,
        };
        // Times count from the room's start, which keeps their digits.
        let edge = |cell: usize| cells[cell].end - room.start;
        let inner = &cells[..cells.len() - 1];
        let mut head = 0;
        let mut tail = inner.partition_point(|cell| cell.end - room.start <= duration);
        let mut cost = Cells(&cells[..=tail]).over(room.start, duration, draw, width);
        // The least cost so far, and the head and tail on the way to it; `None` at offset 0.
        let (mut least, mut best) = (cost, None);
        let (mut offset, first_tail) = (0.0, tail);
        // Which end moves next is as good as random, so the loop is written without branches.
        while offset < slack {
            let (head_leaves, tail_leaves) = (edge(head), edge(tail) - duration);
            let next = lesser(lesser(head_leaves, tail_leaves), slack);
            let slope = cells[tail].rate(draw, width) - cells[head].rate(draw, width);
            cost += (next - offset) * slope;
            offset = next;
            let is_best = (cost < least) | (is_late & (cost == least));
            best = select_unpredictable(is_best, Some((head as u32, tail as u32)), best);
            least = lesser(cost, least);
            head += usize::from(head_leaves <= tail_leaves);
            tail += usize::from(tail_leaves <= head_leaves);
        }
        self.steps += 8 + head + (tail - first_tail);
        if least > bar {
            return None;
        }
        let block = match best.map(|(head, tail)| (head as usize, tail as usize)) {
            None => mode.starting(room.start, room.end),
            Some((head, tail)) if slack <= lesser(edge(head), edge(tail) - duration) => {
                mode.ending(room.end, room.start)
            }
            Some((head, tail)) if edge(head) <= edge(tail) - duration => {
                mode.starting(cells[head].end, room.end)
            }
            Some((_, tail)) => mode.ending(cells[tail].end, room.start),
        };
        Some((block?, least))
    }
}
