//! One look at the cluster, and what each command makes of it.

use std::collections::HashMap;

use super::plan::{Fate, Load, Model, Planning, Why, give_back, place, triage};
use super::read::{Job, Partition, Reservation, Rights, queue, throttles};
use super::report::Report;
use super::tools::Tools;
use super::{Error, MINUTE, Time};
use crate::import::Per;

/// No job is planned to end later than this from now.
const LONGEST_HORIZON: Time = 28 * 24 * 60 * MINUTE;

/// What to look at.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Scope<'a> {
    pub partition: Option<&'a str>,
    pub machine: Per,
    pub margin: Option<Time>,
}

pub(crate) struct Pass {
    pub(super) now: Time,
    pub(super) margin: Option<Time>,
    pub(super) partition: Partition,
    pub(super) rights: Rights,
    /// Of all partitions, which may share nodes.
    pub(super) jobs: Vec<Job>,
    throttles: HashMap<u32, usize>,
}

impl Pass {
    pub fn read(tools: &dyn Tools, scope: Scope) -> Result<Self, Error> {
        let partition = Partition::read(tools, scope.partition, scope.machine)?;
        let (rights, jobs) = (Rights::read(tools)?, queue(tools)?);
        Ok(Self {
            throttles: throttles(tools, &jobs)?,
            now: tools.now(),
            margin: scope.margin,
            partition,
            rights,
            jobs,
        })
    }

    /// Whatever was assumed is added to `notes`, even if planning then fails.
    pub fn plan(
        &self,
        tools: &dyn Tools,
        planning: &Planning,
        notes: &mut Vec<String>,
    ) -> Result<Report, Error> {
        let mut entries = triage(self);
        let is_ours = |fate| matches!(fate, Fate::Open | Fate::Planned(_) | Fate::Due(_));
        let ends = (entries.iter().filter(|entry| is_ours(entry.fate))).map(|entry| {
            let tasks = self.throttle(entry.job).map_or(1, |_| entries.len() as i64);
            let own = entry.job.own_limit().unwrap_or(0);
            entry.window.latest_start(0, 0, 1) + tasks * own * MINUTE
        });
        let horizon = ends.max().unwrap_or(0);
        let horizon = horizon.clamp(self.now + MINUTE, self.now + LONGEST_HORIZON);
        let model = Model::read(self, planning, horizon, notes)?;
        let reservations = Reservation::read_all(tools, horizon)?;
        let load = Load::new(self, &model, &reservations, horizon);
        let search = place(self, &model, &load, planning, &mut entries)?;
        Ok(Report::new(self, &entries, Some((&model, search))))
    }

    /// For when [`Self::plan`] fails: plans stand, and the other marked jobs get to run.
    pub fn without_plan(&self) -> Report {
        let mut entries = triage(self);
        for entry in entries.iter_mut().filter(|entry| entry.fate == Fate::Open) {
            entry.fate = Fate::Left(Why::NoPlan);
        }
        Report::new(self, &entries, None)
    }

    pub fn release(&self) -> Report {
        Report::new(self, &give_back(self), None)
    }

    pub(super) fn throttle(&self, job: &Job) -> Option<usize> {
        self.throttles.get(&job.family).copied()
    }
}
