//! The network on which a group's batches are tried.
//!
//! A crowded group is often most of the group it came from, and a batch changes few demands. So
//! such a group stays on the outer network, where each flow goes on from the last. The other jobs
//! there ask for no more than in the batch that left them uncrowded, and so stay uncrowded.

use super::claims::Claims;
use crate::solver::exact::engine::{FlowSeries, Method};
use crate::solver::exact::flow::{FlowProblem, Ticks};
use crate::solver::exact::part::Part;
use crate::solver::exact::ticks::{Grid, ticks_at_scale};

pub struct Network {
    pub problem: FlowProblem,
    pub flows: FlowSeries,
    /// By job, its index in the whole and the time it owns outside the network.
    pub jobs: Vec<(u32, f64)>,
    scale: f64,
}

impl Network {
    pub fn new(part: &Part, grid: &Grid, method: Method) -> Self {
        Self {
            problem: grid.flow.clone(),
            flows: FlowSeries::new(method),
            jobs: part.jobs.iter().map(|job| (job.index, job.owned)).collect(),
            scale: grid.scale,
        }
    }

    /// Whether a group within it is most of it, and would have no finer ticks of its own.
    pub fn suits(&self, grid: &Grid) -> bool {
        10 * grid.flow.jobs.len() > 7 * self.jobs.len() && grid.scale == self.scale
    }

    /// What a job needs of the network to have `time` in all.
    pub fn demand(&self, job: usize, time: f64) -> Ticks {
        ticks_at_scale(time - self.jobs[job].1, self.scale)
    }

    pub fn demand_what_is_held(&mut self, claims: &Claims) {
        for job in 0..self.jobs.len() {
            let held = self.demand(job, claims.times[self.jobs[job].0 as usize]);
            self.problem.jobs[job].amount = held.min(self.problem.jobs[job].room());
        }
    }
}
