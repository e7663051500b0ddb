//! From a finished part's ticks back to real time.
//!
//! The map never reverses two moments, so runs that did not overlap still do not. It does merge
//! moments that only rounding set apart, which removes the slivers between them.

use std::ops::Range;

use crate::solver::exact::flow::{Run, Ticks};
use crate::solver::exact::part::Part;
use crate::solver::exact::ticks::Grid;
use crate::solver::restate::instance::Instance;
use crate::solver::tolerance::BLUR;
use crate::support::parallel;

/// A job holds `machines` machines from `start` to `end`, in real time.
#[derive(Debug, Clone, Copy)]
pub struct Holding {
    pub start: f64,
    pub end: f64,
    pub machines: u32,
}

impl Holding {
    /// Its machine time.
    pub fn time(&self) -> f64 {
        (self.end - self.start) * f64::from(self.machines)
    }
}

/// A run of a final part, from a moment in the first of `intervals` to one in the last.
#[derive(Debug, Clone)]
pub struct PlacedRun {
    pub holding: Holding,
    pub intervals: Range<u32>,
}

#[derive(Clone, Copy, Default)]
struct Moment {
    slot: u32,
    time: f64,
}

/// Adds the runs to `placed`, in the order given. `smallest` is the least demand, with what it owns, of any
/// job, which bounds how far a moment may move.
pub fn place(
    instance: &Instance,
    part: &Part,
    grid: &Grid,
    runs: &[Run],
    smallest: f64,
    placed: &mut Vec<PlacedRun>,
) {
    let slot_times = |slot: usize| {
        let interval = part.slots[slot].interval as usize;
        (instance.times[interval], instance.times[interval + 1])
    };
    let blur = grid.ticks(BLUR * smallest) - 1;
    let moments = moments(grid, runs, blur.max(0), slot_times);

    let interval = |moment: Moment| part.slots[moment.slot as usize].interval;
    placed.extend(
        runs.iter()
            .zip(moments.chunks_exact(2))
            .map(|(run, ends)| PlacedRun {
                holding: Holding {
                    start: ends[0].time,
                    end: ends[1].time,
                    machines: run.machines,
                },
                intervals: interval(ends[0])..interval(ends[1]) + 1,
            }),
    );
}

/// The start and the end of each run. Those within `blur` of a slot's bound or of the moment
/// before become that.
fn moments(
    grid: &Grid,
    runs: &[Run],
    blur: Ticks,
    slot_times: impl Fn(usize) -> (f64, f64),
) -> Vec<Moment> {
    let mut ends = Vec::with_capacity(2 * runs.len());
    ends.extend(
        runs.iter()
            .flat_map(|run| [run.start, run.end])
            .zip(0_u32..),
    );
    parallel::sort_by_key(&mut ends, |&(tick, _)| tick);

    let bounds = &grid.flow.bounds;
    let mut moments = vec![Moment::default(); ends.len()];
    let (mut slot, mut anchor, mut time) = (0, Ticks::MIN / 2, f64::NEG_INFINITY);
    for (tick, index) in ends {
        while tick > bounds[slot + 1] {
            slot += 1;
        }
        let (start, end) = slot_times(slot);
        let (after_start, before_end) = (tick - bounds[slot], bounds[slot + 1] - tick);
        if after_start.min(before_end) <= blur {
            time = time.max(if after_start < before_end { start } else { end });
        } else if tick - anchor > blur {
            anchor = tick;
            // Measured from the nearer bound, for precision.
            let exact = if after_start < before_end {
                start + grid.real_time(slot, after_start)
            } else {
                end - grid.real_time(slot, before_end)
            };
            time = time.max(exact.max(start).min(end));
        }
        moments[index as usize] = Moment {
            slot: slot as u32,
            time,
        };
    }
    moments
}
