//! One look at the cluster, and what each command makes of it.

use super::backstop::Backstops;
use super::error::Error;
use super::fate::{Fate, Placement, Why};
use super::picture::Picture;
use super::read::Cluster;
use super::report::Report;
use super::site;
use super::tools::Tools;
use super::triage::{give_back, triage};
use crate::import::{Files, Flags, Per};
use crate::policy::{self, MINUTE, Planner, Settings};
use crate::units::Units;

/// What a plan is made from, beside the cluster.
pub(crate) struct Planning<'a> {
    pub flags: &'a Flags,
    pub files: &'a dyn Files,
    pub settings: Settings,
    pub planner: &'a dyn Planner,
}

pub(crate) struct Pass(Cluster);

impl Pass {
    /// Without a `partition`, the pass is for the cluster's default one.
    pub fn read(tools: &dyn Tools, partition: Option<&str>, per: Per) -> Result<Self, Error> {
        Cluster::read(tools, partition, per).map(Self)
    }

    /// Whatever was assumed is added to `notes`, even if planning then fails.
    pub fn plan(&self, planning: &Planning, notes: &mut Vec<String>) -> Result<Report, Error> {
        let cluster = &self.0;
        let (site, units) = site::read(cluster, planning.flags, planning.files, notes)?;
        let mut verdicts = triage(cluster);
        let picture = Picture::new(cluster, &site, &mut verdicts);
        let (settings, planner) = (&planning.settings, planning.planner);
        let decisions = policy::decide(&picture.queue, &site, settings, planner, notes);
        picture.settle(&decisions.map_err(Error::Failed)?, &mut verdicts);
        Ok(Report::new(cluster, &verdicts, units))
    }

    /// For when [`Self::plan`] fails. Plans stand until a minute after their start. Nobody can tell
    /// whether a job that still waits then will be in time, so it gets top speed, as new jobs do.
    pub fn without_plan(&self) -> Report {
        let cluster = &self.0;
        let backstops = Backstops::of(cluster);
        let mut verdicts = triage(cluster);
        for verdict in verdicts.iter_mut().filter(|it| it.fate == Fate::Open) {
            let backstop = backstops.window_of(verdict.job);
            verdict.fate = match Placement::standing(verdict.job, backstop, cluster.now) {
                Some(plan) if cluster.now <= plan.start + MINUTE => Fate::Planned(plan),
                _ => Fate::Left(Why::NoPlan),
            };
        }
        Report::new(cluster, &verdicts, Units::default())
    }

    pub fn release(&self) -> Report {
        let cluster = &self.0;
        let verdicts = give_back(cluster);
        let mut report = Report::new(cluster, &verdicts, Units::default());
        // Even a job that is not ours to change gives up its backstop.
        let backstops = Backstops::of(cluster);
        for verdict in &verdicts {
            if matches!(verdict.fate, Fate::Untouched(_))
                && cluster.rights.may_reserve()
                && let Some(held) = backstops.held_by(verdict.job)
            {
                report.removals.push(backstops.removal(held, None));
            }
        }
        report
    }
}
