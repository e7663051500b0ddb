//! Shares out time among table jobs that are indifferent between two levels.
//!
//! Giving each the same share would make all of them mix two speeds. Instead they move to the
//! slower level one after the other, so at most one is caught between. The order is fixed per
//! job, which keeps demand monotone from part to part, as the parametric flow needs.

use super::demand::CurveDemand;
use crate::solver::exact::part::Part;
use crate::solver::exact::ticks::Grid;
use crate::support::{Sum, sum};

/// A job's move from the faster level to the slower.
struct Slowdown {
    turn: u32,
    index: u32,
    /// The time it takes at the faster level, within its bounds.
    least: f64,
    /// What the slower level would add.
    extra: f64,
}

pub fn round_to_levels(part: &Part, grid: &Grid, curves: &[CurveDemand], wishes: &mut [f64]) {
    if curves.iter().all(|curve| curve.tie.is_none()) {
        return;
    }
    let mut tied = Vec::new();
    let mut spare = Sum::default();
    for (index, (job, demand)) in part.jobs.iter().zip(&grid.flow.jobs).enumerate() {
        let Some((fast, slow)) = curves[job.curve as usize].tie else {
            continue;
        };
        let most = job.owned + grid.time(demand.room());
        let bounded = |time: f64| time.max(job.owned).min(most);
        let least = bounded(job.work * fast);
        let extra = bounded(job.work * slow) - least;
        if extra > 0.0 {
            spare.add(bounded(wishes[index]) - least);
            wishes[index] = least;
            tied.push(Slowdown {
                turn: turn(job.index),
                index: index as u32,
                least,
                extra,
            });
        }
    }

    // A weighted selection: each halving settles half of the jobs, in linear time overall.
    let mut undecided = &mut tied[..];
    while !undecided.is_empty() {
        let half = undecided.len() / 2;
        let (early, middle, late) = undecided.select_nth_unstable_by_key(half, |job| job.turn);
        let early_extra = sum(early.iter().map(|job| job.extra));
        if early_extra > spare.value() {
            undecided = early;
            continue;
        }
        for job in early.iter() {
            wishes[job.index as usize] = job.least + job.extra;
        }
        spare.add(-early_extra);
        let given = middle.extra.min(spare.value()).max(0.0);
        wishes[middle.index as usize] = middle.least + given;
        spare.add(-given);
        if given < middle.extra {
            break;
        }
        undecided = late;
    }
}

/// Multiples of the golden ratio: any first few turns are spread evenly over time, so that the
/// demands are likely to fit without another cut.
fn turn(job: u32) -> u32 {
    job.wrapping_mul(0x9E37_79B9)
}
