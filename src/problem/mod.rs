//! What the caller asks for: jobs, machines and power curves.

mod cost;
mod job;
mod machines;
mod order;
mod present;
mod sleep;
mod steps;
mod validate;

use std::collections::BTreeMap;
use std::ops::Range;

use crate::support::sum;
use crate::{DropReason, Dropped};

pub use cost::{Cost, CostId};
pub(crate) use cost::{Formula, Level, Term};
pub use job::{Hint, Job, Running};
pub use machines::MachineGroup;
pub use sleep::Sleep;
#[cfg(feature = "server")]
pub(crate) use sleep::Transition;
pub(crate) use steps::Step;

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
    /// As given: in any order, and reaching past the jobs.
    pub(crate) energy_prices: Option<Vec<Step>>,
    /// As given: in any order, possibly overlapping.
    pub(crate) power_caps: Vec<Step>,
    /// By position of the job. Kept apart since most problems have none, and a [`Job`] is `Copy`.
    pub(crate) hints: BTreeMap<usize, Hint>,
    pub(crate) hint_machines: BTreeMap<usize, Vec<usize>>,
    pub(crate) running: BTreeMap<usize, Running>,
    /// For a job, the jobs that must end before it starts.
    pub(crate) after: BTreeMap<usize, Vec<usize>>,
    pub(crate) now: Option<f64>,
    pub(crate) sleep: Option<Sleep>,
}

impl Problem {
    /// A problem with no jobs and no machines, whose default cost is power = speed³.
    pub fn new() -> Self {
        Self {
            machines: Vec::new(),
            costs: vec![Cost::power_law(1.0, 3.0)],
            jobs: Vec::new(),
            idle_power: 0.0,
            energy_prices: None,
            power_caps: Vec::new(),
            hints: BTreeMap::new(),
            hint_machines: BTreeMap::new(),
            running: BTreeMap::new(),
            after: BTreeMap::new(),
            now: None,
            sleep: None,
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

    /// Sets the money or carbon that a unit of energy costs, as `(start, end, price)` in any
    /// order. The plan then has the least bill. The steps must not overlap, and must cover the
    /// first release to the last deadline. Prices may be zero or negative.
    pub fn set_energy_prices(&mut self, steps: impl IntoIterator<Item = (f64, f64, f64)>) {
        self.energy_prices = Some(steps.into_iter().map(Step::from).collect());
    }

    /// Keeps the total draw, idle machines included, at or below `power` from `start` to `end`.
    /// Of overlapping caps the lowest counts. Only for plans without preemption.
    pub fn add_power_cap(&mut self, start: f64, end: f64, power: f64) {
        self.power_caps.push((start, end, power).into());
    }

    /// Says where today's plan has the job at position `job`. If the hints are a valid plan
    /// without preemption, the answer is no worse. A hint that does not fit is no error.
    pub fn set_hint(&mut self, job: usize, hint: Hint) {
        self.hints.insert(job, hint);
    }

    /// Says that the job at position `job` has begun. Binds only plans without preemption.
    pub fn set_running(&mut self, job: usize, running: Running) {
        self.running.insert(job, running);
    }

    /// Names the machines that today's plan gives the job at position `job`, which must have a
    /// hint. The job keeps them while it keeps its start, unless no valid plan does.
    pub fn set_hint_machines(&mut self, job: usize, machines: impl IntoIterator<Item = usize>) {
        self.hint_machines
            .insert(job, machines.into_iter().collect());
    }

    /// Lets the job at position `job` start only once the jobs at the positions `earlier` have
    /// ended. Only for plans without preemption.
    pub fn set_after(&mut self, job: usize, earlier: impl IntoIterator<Item = usize>) {
        self.after.insert(job, earlier.into_iter().collect());
    }

    /// Begins the plan at `now`: nothing starts earlier, and idle power counts from then. Energy
    /// prices are needed only from then, and past their last step the price is their mean.
    pub fn set_now(&mut self, now: f64) {
        self.now = Some(now);
    }

    /// Lets a machine sleep wherever that costs less than idling.
    pub fn set_sleep(&mut self, sleep: Sleep) {
        self.sleep = Some(sleep);
    }

    pub(crate) fn machine_count(&self) -> usize {
        let counts = self.machines.iter().map(|group| group.count);
        counts.fold(0, usize::saturating_add)
    }

    /// Each group with the numbers of its machines. The count must be valid.
    pub(crate) fn numbered_groups(&self) -> impl Iterator<Item = (Range<u32>, &MachineGroup)> {
        let mut machines = 0..0;
        self.machines.iter().map(move |group| {
            machines = machines.end..machines.end + group.count as u32;
            (machines.clone(), group)
        })
    }

    /// From `now`, or else the first release, to the last deadline; `(0, 0)` without either.
    pub(crate) fn horizon(&self) -> (f64, f64) {
        let windows = self.jobs.iter().map(|job| (job.release, job.deadline));
        let all = windows.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        match self.now {
            Some(now) => (now, all.map_or(now, |(_, last)| last.max(now))),
            None => all.unwrap_or_default(),
        }
    }

    /// The jobs whose deadline is not after their release, which only dropping allows.
    pub(crate) fn empty_windows(&self) -> impl Iterator<Item = Dropped> {
        let jobs = self.jobs.iter().enumerate();
        let reason = DropReason::EmptyWindow;
        jobs.filter_map(move |(job, given)| {
            (!given.has_window()).then_some(Dropped { job, reason })
        })
    }

    /// For each group, the stretches of the horizon in which it is up: start, end and machines.
    pub(crate) fn uptime(&self) -> impl Iterator<Item = (f64, f64, f64)> {
        let (first, last) = self.horizon();
        self.uptime_within(first, last)
    }

    /// The same from `first` to `last`.
    pub(crate) fn uptime_within(
        &self,
        first: f64,
        last: f64,
    ) -> impl Iterator<Item = (f64, f64, f64)> {
        let stretches = self.machines.iter().flat_map(move |group| {
            let outages = group.merged_outages().into_iter().chain([(last, last)]);
            outages.scan(first, move |up_since, (down, up)| {
                let start = std::mem::replace(up_since, up.max(first));
                Some((start, down.min(last), group.count as f64))
            })
        });
        stretches.filter(|(start, end, _)| start < end)
    }

    /// Machine time on offer within the horizon, outages taken off.
    pub(crate) fn machine_time(&self) -> f64 {
        sum((self.uptime()).map(|(start, end, machines)| machines * (end - start)))
    }
}

impl Default for Problem {
    fn default() -> Self {
        Self::new()
    }
}
