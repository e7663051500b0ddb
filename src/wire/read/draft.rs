//! A problem whose names are not yet resolved, nor its values checked.
//!
//! Every problem passes through a [`Draft`]. The JSON reader makes one, and so does an import, which
//! may also start from a JSON file and change it. [`Draft::judge`] is the one way to a [`Request`].

use std::collections::BTreeMap;
use std::mem::take;
use std::time::{Duration, Instant};

use xxhash_rust::xxh3::xxh3_64;

use super::cost::LabelledCost;
use super::fragment::Fragment;
use super::jobs::{BOTH_COSTS, Jobs};
use super::machines::Machines;
use super::reader::Reader;
use crate::units::Units;
use crate::wire::limits::Size;
use crate::wire::pointers::At;
use crate::wire::{FieldError, Limits, Refusal, Request};
use crate::{CostId, Fault, Hint, Job, OnInfeasible, Options, Problem, Stop};

#[derive(Default)]
pub(crate) struct Draft {
    /// As yet without machines, jobs, costs and idle power.
    pub problem: Problem,
    pub options: Options,
    pub cost: Option<LabelledCost>,
    pub profiles: BTreeMap<String, LabelledCost>,
    pub idle_power: Option<f64>,
    pub units: Units,
    pub(super) machines: Machines,
    pub(super) jobs: Jobs,
    pub(super) time_limit: Option<Duration>,
    pub(super) limits: Limits,
    /// The values that could not be read. Placeholders stand for them.
    pub(super) faults: Vec<FieldError>,
    /// Why a JSON file could not be read to its end.
    pub(super) refusal: Option<Refusal>,
}

/// The cost function that one job has.
#[derive(Clone)]
pub(crate) enum JobCost {
    Default,
    Profile(String),
    Own(LabelledCost),
}

impl Draft {
    pub fn new(limits: &Limits) -> Self {
        Self {
            limits: *limits,
            ..Self::default()
        }
    }

    /// Whatever is wrong with `json` is kept for [`Self::judge`], since a flag may yet replace it.
    pub fn read(json: &[u8], limits: &Limits) -> Self {
        let mut reader = Reader::untimed(json, limits);
        match reader.document(|reader| reader.problem(&At::Root)) {
            Ok(draft) => Self {
                limits: *limits,
                faults: reader.errors,
                ..draft
            },
            Err(refusal) => Self {
                refusal: Some(refusal),
                ..Self::new(limits)
            },
        }
    }

    /// Whether no value is a placeholder.
    pub fn is_readable(&self) -> bool {
        self.faults.is_empty() && self.refusal.is_none()
    }

    /// Checks the sizes and the values. The draft's time limit counts from now.
    pub fn judge(mut self, stop: &Stop) -> Result<Request, Refusal> {
        if let Some(refusal) = self.refusal.take() {
            return Err(refusal);
        }
        self.check_sizes()?;
        let mut stop = stop.clone();
        if let Some(deadline) = self
            .time_limit
            .and_then(|limit| Instant::now().checked_add(limit))
        {
            stop = stop.with_deadline(deadline);
        }
        self.resolve(At::Root, stop)
    }

    /// The reader checks sizes as it goes. These are the ones that an import can add to.
    fn check_sizes(&self) -> Result<(), Refusal> {
        let (limits, jobs, units) = (&self.limits, &self.jobs, &self.units);
        limits.check(Size::Jobs, jobs.jobs.len())?;
        limits.check(Size::Profiles, self.profiles.len())?;
        limits.check_unnamed_machines(self.machines.ids.len())?;
        let prices = self.problem.energy_prices.as_ref();
        limits.check(Size::PriceSteps, prices.map_or(0, Vec::len))?;

        let check_name = |name: &str| limits.check(Size::IdBytes, name.len());
        let own_costs = jobs.own_costs.iter().map(|(_, cost)| cost);
        for given in own_costs.chain(&self.cost).chain(self.profiles.values()) {
            limits.check(
                Size::Levels,
                given.levels().count() + given.cost.terms().len(),
            )?;
            given
                .levels()
                .filter_map(|(_, label)| label)
                .try_for_each(check_name)?;
        }
        jobs.ids.iter().try_for_each(check_name)?;
        jobs.profile_names.iter().try_for_each(check_name)?;
        let unit_names = [&units.time, &units.power, &units.price]
            .into_iter()
            .flatten();
        unit_names
            .chain(self.profiles.keys())
            .try_for_each(|name| check_name(name))
    }

    /// Drops the faults at or below a JSON Pointer, whose value is being replaced.
    pub fn forget_faults(&mut self, pointer: &str) {
        self.faults.retain(|fault| {
            let rest = fault.pointer.strip_prefix(pointer);
            !rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
        });
    }

    /// Takes on the faults of a value that is to stand at `pointer`, and returns the value.
    pub fn accept<T>(&mut self, pointer: &str, fragment: Fragment<T>) -> T {
        for fault in fragment.faults {
            self.fault(format!("{pointer}{}", fault.pointer), fault.message);
        }
        fragment.value
    }

    fn fault(&mut self, pointer: String, message: String) {
        if self.faults.len() < Fault::MOST_REPORTED {
            self.faults.push(FieldError { pointer, message });
        }
    }

    pub fn set_time_limit(&mut self, limit: Duration) {
        if limit.is_zero() {
            let message = "must be a whole number of at least 1, but is 0";
            self.fault("/time_limit_ms".to_owned(), message.to_owned());
        } else {
            self.time_limit = Some(limit);
        }
    }

    pub fn set_machines(&mut self, count: usize) {
        self.machines = Machines::counted(count);
    }

    /// `None` until there are machines.
    pub fn machine_count(&self) -> Option<usize> {
        (!self.machines.groups.is_empty()).then(|| self.machines.ids.len())
    }

    /// The cost function of the jobs that name none, whether it was given or not.
    pub fn default_cost(&self) -> LabelledCost {
        let built_in = || self.problem.costs[CostId::DEFAULT.0].clone().into();
        self.cost.clone().unwrap_or_else(built_in)
    }

    pub fn add_job(
        &mut self,
        id: &str,
        job: Job,
        hint: Option<Hint>,
        profile: Option<&str>,
        own_cost: Option<Fragment<LabelledCost>>,
    ) {
        let position = self.job_count();
        self.jobs
            .jobs
            .push(job.with_tie_break(xxh3_64(id.as_bytes())));
        self.jobs.ids.push(id);
        self.jobs.hints.extend(hint.map(|hint| (position, hint)));
        if let Some(name) = profile {
            self.set_job_cost(position, JobCost::Profile(name.to_owned()));
        }
        if let Some(cost) = own_cost {
            let cost = self.accept(&format!("/jobs/{position}/cost"), cost);
            self.set_job_cost(position, JobCost::Own(cost));
            if profile.is_some() {
                self.fault(
                    format!("/jobs/{position}/cost_profile"),
                    BOTH_COSTS.to_owned(),
                );
            }
        }
    }

    pub fn job_count(&self) -> usize {
        self.jobs.jobs.len()
    }

    /// How far past the last deadline a plan may reach: 0 unless jobs may end late, and then the
    /// time that they take one after another, at the default cost's top speed or else at speed 1.
    pub fn overrun(&self) -> f64 {
        if self.options.on_infeasible != OnInfeasible::Late && self.problem.now.is_none() {
            return 0.0;
        }
        let top = self.cost.as_ref().and_then(|given| given.cost.top_level());
        let work = self
            .jobs
            .jobs
            .iter()
            .map(|job| job.work / job.max_parallelism as f64);
        let time = work.sum::<f64>() / top.map_or(1.0, |top| top.speed);
        // A bad value is refused where it stands, and must not spoil the prices or the cap too.
        if time.is_finite() { time.max(0.0) } else { 0.0 }
    }

    /// From `now`, or else the first release, to the last deadline. Never empty: a plan from `now`
    /// has a time to run in even if every job is overdue.
    pub fn horizon(&self) -> Option<(f64, f64)> {
        let jobs = self.jobs.jobs.iter();
        let first_release = jobs.clone().map(|job| job.release).reduce(f64::min)?;
        let last_deadline = jobs.map(|job| job.deadline).reduce(f64::max)?;
        match self.problem.now {
            Some(now) => Some((now, last_deadline.max(now.next_up()))),
            None => (first_release < last_deadline).then_some((first_release, last_deadline)),
        }
    }

    /// The cost of each job, which is left with the default one.
    pub fn take_job_costs(&mut self) -> Vec<JobCost> {
        let jobs = &mut self.jobs;
        let mut costs = vec![JobCost::Default; jobs.jobs.len()];
        let (users, names) = (take(&mut jobs.profile_users), take(&mut jobs.profile_names));
        for (job, name) in users.into_iter().zip(names.iter()) {
            costs[job] = JobCost::Profile(name.to_owned());
        }
        for (job, cost) in take(&mut jobs.own_costs) {
            costs[job] = JobCost::Own(cost);
        }
        costs
    }

    /// For a job that has the default cost. Jobs must be given theirs in order.
    pub fn set_job_cost(&mut self, job: usize, cost: JobCost) {
        match cost {
            JobCost::Default => {}
            JobCost::Profile(name) => {
                self.jobs.profile_users.push(job);
                self.jobs.profile_names.push(&name);
            }
            JobCost::Own(cost) => self.jobs.own_costs.push((job, cost)),
        }
    }

    /// A job's work, and the speeds that it names: first the one it runs at, then the hinted one.
    pub fn work_and_speeds(&mut self, job: usize) -> (&mut f64, [Option<&mut f64>; 2]) {
        fn find<T>(by_job: &mut [(usize, T)], job: usize) -> Option<&mut T> {
            let found = by_job.binary_search_by_key(&job, |&(job, _)| job).ok()?;
            Some(&mut by_job[found].1)
        }
        let jobs = &mut self.jobs;
        let running = find(&mut jobs.running, job).and_then(|running| running.speed.as_mut());
        let hinted = find(&mut jobs.hints, job).and_then(|hint| hint.speed.as_mut());
        (&mut jobs.jobs[job].work, [running, hinted])
    }
}
