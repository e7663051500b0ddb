//! The cheapest block that a gang can have in some rooms.

use super::finder::Finder;
pub use super::finder::Manner;
use super::{Room, smooth};
use crate::problem::Level;
use crate::solver::batch::model::gang::{AllowedSpeeds, Block, Gang, Mode, holds};
use crate::solver::batch::model::rates::Cells;

/// The levels that a quick search tries in a room: those that are cheapest at its mean prices.
/// Fewer give worse plans, since the best start is cheaper than the mean.
const PROMISING: usize = 3;

/// The block that costs least at `cells`. For a table a thorough search is exact.
pub fn block(
    gang: &Gang,
    rooms: &[Room],
    cells: Cells,
    manner: Manner,
    steps: &mut usize,
) -> Option<Block> {
    let mut finder = Finder::new(gang, manner);
    // The cells may be those of all time, and each room is then found sooner among the window's.
    let cells = if rooms.len() > 1 {
        cells.within(gang.release, gang.deadline)
    } else {
        cells
    };
    for room in rooms {
        let cells = cells.within(room.start, room.end);
        finder.steps += 12;
        match gang.speeds {
            AllowedSpeeds::Smooth(cost, curve) => {
                smooth::search(&mut finder, room, cells, cost, curve)
            }
            AllowedSpeeds::Levels(levels) => search_levels(&mut finder, room, cells, levels),
        }
    }
    *steps += finder.steps;
    finder.best
}

fn search_levels(finder: &mut Finder, room: &Room, cells: Cells, levels: &[Level]) {
    let gang = finder.gang;
    finder.steps += levels.len();
    let fastest_first = levels.iter().rev().map(|&level| gang.mode(level));
    let modes = fastest_first
        .take_while(|mode| holds(room.start, room.end, mode.duration))
        .filter(|mode| room.admits(mode.draw));
    let (length, width) = (room.end - room.start, f64::from(gang.width));
    if let [cell] = cells.0 {
        let cost = |mode: &Mode| mode.duration * cell.rate(mode.draw, width);
        if let [Some(mode)] = cheapest_modes(modes, cost) {
            finder.try_mode(mode, room, cells);
        }
    } else if finder.manner.is_thorough {
        for mode in modes {
            finder.try_mode(mode, room, cells);
        }
    } else {
        let mean = |draw, width| cells.over(room.start, length, draw, width) / length;
        let (energy, machines) = (mean(1.0, 0.0), mean(0.0, width));
        let cost = |mode: &Mode| mode.duration * (mode.draw * energy + machines);
        let promising: [_; PROMISING] = cheapest_modes(modes, cost);
        for mode in promising.into_iter().flatten() {
            finder.try_mode(mode, room, cells);
        }
    }
}

/// The `N` modes that cost least, cheapest first.
#[inline]
fn cheapest_modes<const N: usize>(
    modes: impl Iterator<Item = Mode>,
    cost: impl Fn(&Mode) -> f64,
) -> [Option<Mode>; N] {
    let mut best = [(f64::INFINITY, Mode::default()); N];
    for mode in modes {
        let mut next = (cost(&mode), mode);
        for kept in &mut best {
            if next.0 < kept.0 {
                std::mem::swap(kept, &mut next);
            }
        }
    }
    best.map(|(cost, mode)| (cost < f64::INFINITY).then_some(mode))
}

/// The fastest mode that a room has the power and the time for.
pub fn fastest(gang: &Gang, room: &Room) -> Option<Mode> {
    let mode = match gang.speeds {
        AllowedSpeeds::Levels(levels) => {
            let mut modes = levels.iter().rev().map(|&level| gang.mode(level));
            modes.find(|mode| mode.draw <= room.most_draw)?
        }
        AllowedSpeeds::Smooth(cost, _) => {
            // A curve's top speed may be far beyond need, so it goes only as fast as leaves room.
            let shortest = smooth::shortest(gang, room, cost)?;
            let leaving_room = gang.hurried.duration.min((room.end - room.start) / 2.0);
            let mode = gang.mode_within(shortest.duration.max(leaving_room));
            if mode.draw <= room.most_draw {
                mode
            } else {
                shortest
            }
        }
    };
    holds(room.start, room.end, mode.duration).then_some(mode)
}
