//! One look at the whole cluster.

use super::config::Config;
use super::job::{Job, State};
use super::limits::Limits;
use super::partition::Partition;
use super::queue::{Extras, QueueReader};
use super::reservations::Reservation;
use super::rights::Rights;
use crate::import::Per;
use crate::policy::{HORIZON, Time};
use crate::slurm::error::Error;
use crate::slurm::opt_in::OptIn;
use crate::slurm::tools::Tools;

#[derive(Debug)]
pub(in crate::slurm) struct Cluster {
    pub now: Time,
    pub config: Config,
    pub rights: Rights,
    pub partition: Partition,
    pub reader: QueueReader,
    /// Of all partitions, since they may share nodes, and in the order of their ids.
    pub jobs: Vec<Job>,
    pub extras: Extras,
    pub reservations: Vec<Reservation>,
    pub limits: Limits,
}

impl Cluster {
    pub fn read(tools: &dyn Tools, partition: Option<&str>, per: Per) -> Result<Self, Error> {
        let config = Config::read(tools)?;
        let partition = Partition::read(tools, &config, partition, per)?;
        let rights = Rights::read(tools, &config)?;
        let reader = QueueReader::new(&config);
        let jobs = reader.all(tools)?;
        let reservations = Reservation::read_all(tools, tools.now() + HORIZON)?;

        // Each call costs slurmctld something, so these two are made only for a marked job.
        let has_marked = jobs
            .iter()
            .any(|job| job.state == State::Pending && OptIn::of(&job.comment.text).is_given());
        let extras = Extras::read(tools, &jobs, has_marked)?;
        let limits = if has_marked && config.has_accounting() {
            Limits::read(tools)?
        } else {
            Limits::default()
        };
        Ok(Self {
            now: tools.now(),
            config,
            rights,
            partition,
            reader,
            jobs,
            extras,
            reservations,
            limits,
        })
    }

    pub fn throttle(&self, job: &Job) -> Option<usize> {
        self.extras.throttles.get(&job.family).copied()
    }

    /// The latest time at which a job that has started may still run, if there is one.
    pub fn last_moment(&self, job: &Job) -> Option<Time> {
        // A job that has overrun is about to be ended.
        Some((job.end? + self.partition.overtime?).max(self.now + 1))
    }
}
