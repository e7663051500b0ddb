//! How much work a request is, told before it is solved.

use super::limits::{Size, UNNAMED_PER_MACHINE};
use super::{Refusal, Request};
use crate::solver::search_steps;
use crate::tariff::Tariff;

/// The steps of a search that weigh 1. Searches have lanes of their own, so this only sets the
/// scale: a search of 100 jobs at the default effort weighs about 100,000.
const STEPS_OF_WEIGHT_ONE: f64 = 750.0;

impl Request {
    /// A rough measure of the work ahead, in which a job or a segment counts 1.
    pub(crate) fn weight(&self) -> usize {
        if !self.is_search() {
            return self.exact_weight(self.options.segments) as usize;
        }
        let steps = search_steps(&self.problem, &self.options) as f64;
        let mut weight = self.exact_weight(false) + steps / STEPS_OF_WEIGHT_ONE;
        if self.options.segments || self.names_job_machines() {
            // A block is written once for each machine, however many prices it meets.
            weight += self.total_parallelism() as f64 + self.problem.machine_count() as f64;
            weight += self.outages_by_machine() as f64;
        }
        weight as usize
    }

    /// The weight of the solve with preemption, in a float since it may pass any integer.
    pub(super) fn exact_weight(&self, segments: bool) -> f64 {
        let problem = &self.problem;
        let machines = problem.machine_count();
        let tariff = Tariff::of(problem);
        let jobs = problem.jobs.iter().filter(|job| job.has_window());
        let jobs = jobs.map(|job| {
            let steps = |tariff: &Tariff| tariff.steps(job.release, job.deadline).len();
            let is_written = segments && self.options.has_segments_for(job);
            let width = if is_written { job.max_parallelism } else { 1 };
            tariff.as_ref().map_or(1, steps) as f64 * width.min(machines) as f64
        });
        let cluster = if segments {
            machines.saturating_add(self.outages_by_machine())
        } else {
            let groups = problem.machines.iter();
            let listed: usize = groups.map(|group| 1 + group.outages.len()).sum();
            listed + machines / UNNAMED_PER_MACHINE
        };
        let steps = problem.energy_prices.as_ref().map_or(0, Vec::len) + problem.power_caps.len();
        jobs.sum::<f64>() + cluster as f64 + steps as f64
    }

    /// Whether the segments are within the limits. Only they cost something for each machine.
    pub(crate) fn check_segments(&self) -> Result<(), Refusal> {
        let sizes = [
            (Size::Machines, self.problem.machine_count()),
            (Size::MachineIdBytes, self.machine_ids.stem_bytes()),
            (Size::OutagesByMachine, self.outages_by_machine()),
            (Size::TotalParallelism, self.total_parallelism()),
        ];
        (sizes.into_iter())
            .try_for_each(|(size, total)| self.limits.check_for_segments(size, total))
    }

    /// Whether the answer lists each job's machines, which it does with or without segments.
    pub(super) fn names_job_machines(&self) -> bool {
        self.is_search() && self.problem.now.is_some()
    }

    /// Whether those lists are within the limits.
    pub(super) fn check_job_machines(&self) -> Result<(), Refusal> {
        self.limits
            .check(Size::TotalParallelism, self.total_parallelism())
    }

    fn total_parallelism(&self) -> usize {
        let machines = self.problem.machine_count();
        let jobs = self.problem.jobs.iter();
        let jobs = jobs.filter(|job| self.options.has_segments_for(job));
        let widths = jobs.map(|job| job.max_parallelism.min(machines));
        widths.fold(0, usize::saturating_add)
    }

    pub(super) fn outages_by_machine(&self) -> usize {
        let groups = self.problem.machines.iter();
        let outages = groups.map(|group| group.count.saturating_mul(group.outages.len()));
        outages.fold(0, usize::saturating_add)
    }
}
