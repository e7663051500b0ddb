//! The published algorithm for one shared cost function: the parametric maximum flow of Gallo,
//! Grigoriadis and Tarjan.
//!
//! With a shared cost, least energy is least Σ p²/w, so each job's demand is its work times one
//! parameter, the pace. Raising the pace only adds excess, which leaves the labels of a forward
//! push–relabel run valid; lowering it does the same for a reverse run. So a whole rising, or
//! falling, sequence of paces costs no more than one maximum flow.
//!
//! A part is reached with a forward run that stopped at a lower pace and a reverse run that
//! stopped at a higher one. Both go on at its own pace, in step. After the cut, the crowded side
//! wants lower paces and the other side higher ones; the run that suits the larger side is the
//! one kept, and the other has cost no more than it. The larger side thus continues a flow
//! that is already paid for, and only the smaller side begins anew:
//! T(n) ≤ T(k) + T(n − k) + O(k·n²) with k ≤ n/2, which is **O(n³)**.

use std::sync::Arc;

use super::graph::Graph;
use super::outcome;
use super::push_relabel::{Direction, PushRelabel};
use crate::Error;
use crate::solver::exact::flow::{Outcome, Ticks};
use crate::solver::exact::part::Part;
use crate::solver::exact::ticks::Grid;
use crate::solver::tolerance::ROUNDING;
use crate::support::Meter;

/// The two runs that a part inherits; none at the top.
#[derive(Clone, Default)]
pub struct Carried {
    forward: Option<Arc<Snapshot>>,
    reverse: Option<Arc<Snapshot>>,
}

/// A finished run on a part, from which any part inside it can go on.
struct Snapshot {
    /// For each job: its index in the instance, and the arc it would have to the part's first slot.
    jobs: Vec<(u32, isize)>,
    intervals: Vec<u32>,
    scale: f64,
    direction: Direction,
    flow: Vec<Ticks>,
    labels: Vec<u32>,
}

/// Also returns what the crowded side and the other side inherit.
pub fn max_flow(
    part: &Part,
    grid: &Grid,
    carried: Carried,
    meter: &mut Meter,
) -> Result<(Outcome, [Carried; 2]), Error> {
    let graph = Graph::new(&grid.flow, meter)?;
    let mut resume = |snapshot: &Option<Arc<Snapshot>>, direction| {
        let (flow, labels) = match snapshot {
            Some(snapshot) => snapshot.restrict(part, grid, direction, meter)?,
            None => (meter.zeros(graph.arcs())?, None),
        };
        PushRelabel::new(&graph, direction, flow, labels, meter)
    };
    let mut ahead = resume(&carried.forward, Direction::Forward)?;
    let mut behind = resume(&carried.reverse, Direction::Reverse)?;
    while behind.step(meter)? {
        if behind.work > ahead.work {
            std::mem::swap(&mut ahead, &mut behind);
        }
    }
    let (mut kept, unfinished) = (behind, ahead);

    let outcome = outcome(&graph, &kept.flow, meter)?;
    let Outcome::Crowded(crowded) = &outcome else {
        return Ok((outcome, Default::default()));
    };
    let most_are_crowded = 2 * crowded.iter().filter(|&&job| job).count() > crowded.len();
    if most_are_crowded == (kept.direction == Direction::Forward) {
        kept = unfinished;
        while kept.step(meter)? {}
    }
    let snapshot = Some(Arc::new(Snapshot::new(part, grid, kept)));
    let crowded_side = Carried {
        forward: carried.forward,
        reverse: snapshot.clone(),
    };
    let other_side = Carried {
        forward: snapshot,
        reverse: carried.reverse,
    };
    Ok((outcome, [crowded_side, other_side]))
}

impl Snapshot {
    fn new(part: &Part, grid: &Grid, run: PushRelabel) -> Self {
        let jobs = part.jobs.iter().scan(0, |arcs, job| {
            let origin = *arcs - job.from as isize;
            *arcs += (job.to - job.from) as isize;
            Some((job.index, origin))
        });
        Self {
            jobs: jobs.collect(),
            intervals: part.slots.iter().map(|slot| slot.interval).collect(),
            scale: grid.scale,
            direction: run.direction,
            flow: run.flow,
            labels: run.labels,
        }
    }

    /// The flow on the arcs of a part inside this one, in that part's ticks, and the labels if
    /// they were for `direction`.
    fn restrict(
        &self,
        part: &Part,
        grid: &Grid,
        direction: Direction,
        meter: &mut Meter,
    ) -> Result<(Vec<Ticks>, Option<Vec<u32>>), Error> {
        let jobs: Vec<usize> = (part.jobs.iter())
            .map(|job| self.jobs.partition_point(|known| known.0 < job.index))
            .collect();
        let slots: Vec<usize> = (part.slots.iter())
            .map(|slot| {
                self.intervals
                    .partition_point(|&interval| interval < slot.interval)
            })
            .collect();

        let problem = &grid.flow;
        let factor = grid.scale / self.scale;
        // On a much finer scale the old amounts could overflow when summed. No flow that is
        // worth keeping comes near this total.
        let mut left = Ticks::MAX / 2;
        let mut flow = Vec::with_capacity(problem.arcs() as usize);
        for (demand, &job) in problem.jobs.iter().zip(&jobs) {
            meter.spend((demand.to - demand.from) as usize)?;
            flow.extend((demand.from as usize..demand.to as usize).map(|slot| {
                let old = self.flow[slots[slot].wrapping_add_signed(self.jobs[job].1)];
                let capacity = problem.length(slot) * Ticks::from(demand.width);
                // An arc that was full stays full, though its capacity is rounded anew.
                let was_full = (old + 1) as f64 * factor >= capacity as f64 * (1.0 - ROUNDING);
                let scaled = if old > 0 && was_full {
                    capacity
                } else {
                    (old as f64 * factor) as Ticks
                };
                let amount = scaled.min(capacity).min(left);
                left -= amount;
                amount
            }));
        }
        let nodes = (jobs.iter().copied()).chain(slots.iter().map(|slot| self.jobs.len() + slot));
        let labels =
            (direction == self.direction).then(|| nodes.map(|node| self.labels[node]).collect());
        Ok((flow, labels))
    }
}
