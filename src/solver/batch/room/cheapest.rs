//! The cheapest block that a gang can have in some rooms.

use super::{Room, smooth};
use crate::solver::batch::model::gang::{AllowedSpeeds, Block, Gang, Mode, holds};
use crate::solver::batch::model::rates::Cells;

/// The levels that a quick search tries in a room: those that are cheapest at its mean prices.
const PROMISING: usize = 3;

/// How to look.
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
        let is_thorough = false;
        Self {
            is_late,
            is_thorough,
        }
    }
}

/// The best block so far in a search for one gang.
pub(super) struct Finder<'a> {
    pub gang: &'a Gang<'a>,
    pub manner: Manner,
    pub steps: usize,
    best: Option<Block>,
    least: f64,
}

/// The block and its cost at `cells`. For a table a thorough search is exact.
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
            AllowedSpeeds::Smooth(cost, curve) => {
                smooth::search(&mut finder, room, cells, cost, curve)
            }
            AllowedSpeeds::Levels(levels) => {
                let modes = levels.iter().rev().map(|&level| gang.mode(level));
                let modes = modes.take_while(|mode| holds(room.start, room.end, mode.duration));
                finder.try_modes(modes.filter(|mode| room.admits(mode.draw)), room, cells);
                finder.steps += levels.len();
            }
        }
    }
    *steps += finder.steps;
    (finder.best).map(|block| (block, cells.cost(&block, gang.width)))
}

/// The fastest mode that a room has the power and the time for.
pub fn fastest(gang: &Gang, room: &Room) -> Option<Mode> {
    let mode = match gang.speeds {
        AllowedSpeeds::Levels(levels) => {
            let mut modes = levels.iter().rev().map(|&level| gang.mode(level));
            modes.find(|mode| mode.draw <= room.most_draw)?
        }
        AllowedSpeeds::Smooth(cost, _) => {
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
    fn try_modes(&mut self, modes: impl Iterator<Item = Mode>, room: &Room, cells: Cells) {
        let (length, width) = (room.end - room.start, f64::from(self.gang.width));
        let is_thorough = self.manner.is_thorough;
        let try_mode = |mode| {
            let found = self.slide(mode, room, cells, self.least);
            self.offer(found);
        };
        let (count, energy, machine) = match cells.0 {
            [cell] => (1, cell.energy, width * cell.machine),
            _ if is_thorough => return modes.for_each(try_mode),
            _ => {
                let mean = |draw, width| cells.over(room.start, length, draw, width) / length;
                (PROMISING, mean(1.0, 0.0), mean(0.0, width))
            }
        };
        let mut best = [(f64::INFINITY, Mode::default()); PROMISING];
        for mode in modes {
            let mut next = (mode.duration * (mode.draw * energy + machine), mode);
            for kept in &mut best[..count] {
                if next.0 < kept.0 {
                    std::mem::swap(kept, &mut next);
                }
            }
        }
        let found = best
            .into_iter()
            .take_while(|&(cost, _)| cost < f64::INFINITY);
        found.map(|(_, mode)| mode).for_each(try_mode);
    }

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
