//! The best speed on a continuous curve.
//!
//! At steady prices it has a closed form. Otherwise the best block has one end on the edge of a
//! cell or of the room: a ladder of durations finds that edge, and the other end is then set by
//! golden section.

use super::Room;
use super::finder::Finder;
use crate::Cost;
use crate::solver::batch::model::gang::{Block, Gang, Mode, holds, on_curve};
use crate::solver::batch::model::rates::{Cell, Cells};
use crate::solver::restate::curve::Curve;
use crate::support::{from_sort_key, sort_key};

/// Steps to charge for a draw on the curve.
const EVALUATION: usize = 12;

/// The ladder's shortest duration is at least this share of its longest, since a curve without a
/// top speed has no shortest.
const LADDER_SPAN: f64 = 1.0 / 1024.0;

/// How closely a search looks: the rungs of its ladder, how many of the best it refines, and the
/// rounds of golden section for each. A round narrows the bracket to 62%.
struct Care {
    rungs: i32,
    refined: usize,
    rounds: usize,
}

impl Care {
    fn of(finder: &Finder) -> Self {
        let (rungs, refined, rounds) = match finder.manner.is_thorough {
            true => (12, 3, 30),
            false => (5, 1, 8),
        };
        Self {
            rungs,
            refined,
            rounds,
        }
    }
}

pub(super) fn search(finder: &mut Finder, room: &Room, cells: Cells, cost: &Cost, curve: &Curve) {
    let gang = finder.gang;
    let slowest = gang.mode_within(room.end - room.start);
    let Some(fastest) = shortest(gang, room, cost) else {
        return;
    };
    let was_bisected = fastest.speed < cost.max_speed;
    finder.steps += EVALUATION * if was_bisected { 16 } else { 2 };
    if !holds(room.start, room.end, fastest.duration.max(slowest.duration)) {
        return;
    }
    let mode_of = |duration: f64| match duration {
        _ if duration <= fastest.duration => fastest,
        _ if duration >= slowest.duration => slowest,
        _ => gang.mode_within(duration),
    };
    let steady = |cell: &Cell| match cell.energy > 0.0 {
        true => gang.volume * curve.pace(cell.machine / cell.energy - gang.idle_power),
        false => 0.0,
    };
    if let [cell] = cells.0 {
        // At a price of zero or less the cost is concave in the duration.
        for mode in [mode_of(steady(cell)), slowest] {
            let found = finder.slide(mode, room, cells, f64::MAX);
            finder.offer(found.filter(|_| mode.draw <= room.most_draw));
        }
        finder.steps += 4 * EVALUATION;
        return;
    }

    let Care { rungs, refined, .. } = Care::of(finder);
    let low = fastest.duration.max(LADDER_SPAN * slowest.duration);
    let ratio = (slowest.duration / low).powf(1.0 / f64::from(rungs)) * (1.0 + f64::EPSILON);
    let mut found: Vec<(Block, f64)> = Vec::new();
    for rung in 0..=rungs {
        found.extend(finder.slide(mode_of(low * ratio.powi(rung)), room, cells, f64::MAX));
    }
    finder.steps += EVALUATION * found.len();
    found.sort_by(|a, b| a.1.total_cmp(&b.1));
    found.truncate(refined);
    for (block, cost) in found {
        finder.offer(Some((block, cost)).filter(|_| block.mode.draw <= room.most_draw));
        let duration = block.mode.duration;
        let is_lowest_rung = duration <= low * ratio.sqrt();
        let shortest = if is_lowest_rung {
            0.0
        } else {
            duration / ratio
        };
        let bracket = (
            shortest.max(fastest.duration),
            (duration * ratio).min(slowest.duration),
        );
        refine(finder, room, cells, &block, bracket, mode_of);
    }
}

/// Keeps either end of `block` in place, and tries the durations within `bracket`.
fn refine(
    finder: &mut Finder,
    room: &Room,
    cells: Cells,
    block: &Block,
    (low, high): (f64, f64),
    mode_of: impl Fn(f64) -> Mode,
) {
    let (gang, rounds) = (finder.gang, Care::of(finder).rounds);
    for keeps_start in [true, false] {
        if gang.is_running && !keeps_start {
            break;
        }
        let at = |duration: f64| {
            let mode = Some(mode_of(duration)).filter(|mode| mode.draw <= room.most_draw)?;
            let block = match keeps_start {
                true => mode.starting(block.start, room.end),
                false => mode.ending(block.end, room.start),
            };
            block.map(|block| (block, cells.cost(&block, gang.width)))
        };
        let reach = |time: f64| {
            if keeps_start {
                time - block.start
            } else {
                block.end - time
            }
        };
        let high = high.min(reach(if keeps_start { room.end } else { room.start }));
        let best = golden_section(low, high, rounds, |x| {
            at(x).map_or(f64::MAX, |found| found.1)
        });
        // The least is often at a kink, which golden section only comes near.
        let loose = if keeps_start {
            block.start + best
        } else {
            block.end - best
        };
        let next = cells.0.partition_point(|cell| cell.end < loose);
        let kinks = cells.0[next.saturating_sub(1)..].iter().take(2);
        for duration in kinks.map(|cell| reach(cell.end)).chain([high, best]) {
            finder.offer(at(duration));
        }
        finder.steps += 2 * EVALUATION * (rounds + 6);
    }
}

/// Where `cost` is least from `low` to `high`, if it falls and then rises.
pub fn golden_section(
    mut low: f64,
    mut high: f64,
    rounds: usize,
    cost: impl Fn(f64) -> f64,
) -> f64 {
    const SHARE: f64 = 0.381_966_011_250_105_1;
    let mut best = low + SHARE * (high - low);
    let mut least = cost(best);
    for _ in 0..rounds {
        let far = if high - best > best - low { high } else { low };
        let probe = best + SHARE * (far - best);
        let there = cost(probe);
        let worse = if there < least {
            std::mem::replace(&mut best, probe)
        } else {
            probe
        };
        least = least.min(there);
        if worse < best {
            low = worse;
        } else {
            high = worse;
        }
    }
    best
}

/// The fastest mode that the room has the power for. With no limit at all it takes no time.
pub(super) fn shortest(gang: &Gang, room: &Room, cost: &Cost) -> Option<Mode> {
    let at = |speed: f64| gang.mode(on_curve(cost, speed));
    let top = at(cost.max_speed);
    if top.draw <= room.most_draw || room.most_draw == f64::MAX {
        return Some(top);
    }
    let slowest = gang.mode_within(room.end - room.start);
    let (mut fits, mut passes) = (sort_key(slowest.speed), sort_key(top.speed));
    while passes.saturating_sub(fits) > 1 {
        let middle = fits.midpoint(passes);
        if at(from_sort_key(middle)).draw <= room.most_draw {
            fits = middle;
        } else {
            passes = middle;
        }
    }
    (slowest.draw <= room.most_draw).then(|| at(from_sort_key(fits)))
}
