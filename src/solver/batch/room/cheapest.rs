//! The cheapest block that a gang can have in some rooms.

use super::{Room, smooth};
use crate::solver::batch::model::gang::{Block, Gang, Mode, Speeds, holds};
use crate::solver::batch::model::rates::Cells;

/// How to look.
#[derive(Clone, Copy, Default)]
pub struct Manner {
    /// Of equally cheap blocks take the last, not the first.
    pub is_late: bool,
    /// Find the speed on a curve to the last digits, and from more beginnings.
    pub is_thorough: bool,
}

/// The best block so far in a search for one gang.
pub(super) struct Finder<'a> {
    pub gang: &'a Gang<'a>,
    pub manner: Manner,
    pub steps: usize,
    best: Option<Block>,
    least: f64,
}

/// The block and its cost at `cells`. For a table this is exact.
pub fn block(
    gang: &Gang,
    rooms: &[Room],
    cells: Cells,
    manner: Manner,
    steps: &mut usize,
) -> Option<(Block, f64)> {
    let mut finder = Finder {
        gang,
        manner,
        steps: 0,
        best: None,
        least: f64::MAX,
    };
    for room in rooms {
        let cells = cells.within(room.start, room.end);
        finder.steps += 12;
        match gang.speeds {
            Speeds::Smooth(cost, curve) => smooth::search(&mut finder, room, cells, cost, curve),
            Speeds::Levels(levels) => {
                let modes = levels.iter().rev().map(|&level| gang.mode(level));
                for mode in modes.take_while(|mode| holds(room.start, room.end, mode.duration)) {
                    if room.admits(mode.draw) {
                        let found = finder.slide(mode, room, cells, finder.least);
                        finder.offer(found);
                    }
                }
            }
        }
    }
    *steps += finder.steps;
    (finder.best).map(|block| (block, cells.cost(&block, gang.width)))
}

/// The earliest of the cheapest blocks.
pub fn thoroughly(
    gang: &Gang,
    rooms: &[Room],
    cells: Cells,
    steps: &mut usize,
) -> Option<(Block, f64)> {
    let manner = Manner {
        is_late: false,
        is_thorough: true,
    };
    block(gang, rooms, cells, manner, steps)
}

/// The fastest mode that a room has the power and the time for.
pub fn fastest(gang: &Gang, room: &Room) -> Option<Mode> {
    let mode = match gang.speeds {
        Speeds::Levels(levels) => {
            let mut modes = levels.iter().rev().map(|&level| gang.mode(level));
            modes.find(|mode| mode.draw <= room.most_draw)?
        }
        Speeds::Smooth(cost, _) => {
            let shortest = smooth::shortest(gang, room, cost)?.duration;
            let leaving_room = gang.hurried.duration.min((room.end - room.start) / 2.0);
            let mode = gang.mode_within(shortest.max(leaving_room));
            Some(mode)
                .filter(|mode| mode.draw <= room.most_draw)
                .or(smooth::shortest(gang, room, cost))?
        }
    };
    holds(room.start, room.end, mode.duration).then_some(mode)
}

impl Finder<'_> {
    #[inline]
    pub fn offer(&mut self, found: Option<(Block, f64)>) {
        if let Some((block, cost)) = found
            && cost.is_finite()
            && (cost < self.least || (cost == self.least && self.manner.is_late))
        {
            (self.best, self.least) = (Some(block), cost);
        }
    }

    /// The cheapest block of one mode in a room that holds it, unless it costs over `bar`.
    ///
    /// As the block slides, its cost changes at a steady rate until either end enters another cell.
    #[inline]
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
        let (mut head, mut tail) = (0, inner.partition_point(|c| c.end - room.start <= duration));
        let mut cost = Cells(&cells[..=tail]).over(room.start, duration, draw, width);
        let (mut offset, mut best) = (0.0, (cost, 0.0, head, tail));
        self.steps += 6;
        while offset < slack {
            let (head_leaves, tail_leaves) = (edge(head), edge(tail) - duration);
            let next = if head_leaves < tail_leaves {
                head_leaves
            } else {
                tail_leaves
            };
            let next = if next < slack { next } else { slack };
            cost +=
                (next - offset) * (cells[tail].rate(draw, width) - cells[head].rate(draw, width));
            offset = next;
            if cost < best.0 || (is_late && cost == best.0) {
                best = (cost, offset, head, tail);
            }
            head += usize::from(head_leaves <= offset);
            tail += usize::from(tail_leaves <= offset);
            self.steps += 2;
        }
        let (cost, offset, head, tail) = best;
        if cost > bar {
            return None;
        }
        let block = if offset == 0.0 {
            mode.starting(room.start, room.end)
        } else if offset == slack {
            mode.ending(room.end, room.start)
        } else if offset == edge(head) {
            mode.starting(cells[head].end, room.end)
        } else {
            mode.ending(cells[tail].end, room.start)
        };
        Some((block?, cost))
    }
}
