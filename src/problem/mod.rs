//! What the caller asks for: jobs, machines and power curves.

mod cost;
mod job;
mod machines;
mod validate;

pub use cost::{Cost, CostId};
pub(crate) use cost::{Curve, Level, Term};
pub use job::Job;
pub use machines::MachineGroup;

/// Jobs to be run on identical machines.
///
/// Building never fails: [`solve`](crate::solve) reports every bad value at once.
#[derive(Debug, Clone)]
pub struct Problem {
    pub(crate) machines: Vec<MachineGroup>,
    /// Indexed by [`CostId`]; the first is the default.
    pub(crate) costs: Vec<Cost>,
    pub(crate) jobs: Vec<Job>,
    pub(crate) idle_power: f64,
}

impl Problem {
    /// A problem with no jobs and no machines, whose default cost is power = speed³.
    pub fn new() -> Self {
        Self {
            machines: Vec::new(),
            costs: vec![Cost::power_law(1.0, 3.0)],
            jobs: Vec::new(),
            idle_power: 0.0,
        }
    }

    /// Adds a count of machines, or a [`MachineGroup`] with outages.
    /// Machines are numbered from 0 in the order they are added.
    pub fn add_machines(&mut self, group: impl Into<MachineGroup>) {
        self.machines.push(group.into());
    }

    /// Adds a job. Results name it by its position, counted from 0.
    pub fn add_job(&mut self, job: Job) {
        self.jobs.push(job);
    }

    /// Registers a cost function for use with [`Job::with_cost`].
    pub fn add_cost(&mut self, cost: Cost) -> CostId {
        self.costs.push(cost);
        CostId(self.costs.len() - 1)
    }

    /// Sets the cost function of the jobs that name none.
    pub fn set_default_cost(&mut self, cost: Cost) {
        self.costs[CostId::DEFAULT.0] = cost;
    }

    /// Sets the draw of an available machine that runs nothing.
    pub fn set_idle_power(&mut self, power: f64) {
        self.idle_power = power;
    }

    pub(crate) fn machine_count(&self) -> usize {
        let counts = self.machines.iter().map(|group| group.count);
        counts.fold(0, usize::saturating_add)
    }

    /// From the first release to the last deadline; `(0, 0)` without jobs.
    pub(crate) fn horizon(&self) -> (f64, f64) {
        let windows = self.jobs.iter().map(|job| (job.release, job.deadline));
        windows
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
            .unwrap_or_default()
    }

    /// Machine time on offer within the horizon, outages taken off.
    pub(crate) fn machine_time(&self) -> f64 {
        let (start, end) = self.horizon();
        let per_group = self.machines.iter().map(|group| {
            let outages = group.merged_outages().into_iter();
            let lost: f64 = outages
                .map(|(from, to)| (to.min(end) - from.max(start)).max(0.0))
                .sum();
            group.count as f64 * (end - start - lost)
        });
        per_group.sum()
    }
}

impl Default for Problem {
    fn default() -> Self {
        Self::new()
    }
}
