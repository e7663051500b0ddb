//! Reads the queue.
//!
//! `squeue` escapes nothing, so any fixed delimiter could be forged in a name or a comment. Here it
//! is a fresh random word, handed over in the environment, which other users cannot read.

use std::collections::{HashMap, HashSet};

use uuid::Uuid;

use super::config::Config;
use super::job::{Hold, Job, State};
use super::text::{gpus, leading_number, minutes, time};
use crate::slurm::error::Error;
use crate::slurm::record::Comment;
use crate::slurm::tools::{Invocation, Tools};

/// All versions have these.
const FIELDS: [&str; 39] = [
    "JobArrayID",
    "JobID",
    "UserID",
    "Account",
    "QOS",
    "State",
    "Reason",
    "PriorityLong",
    "Nice",
    "RestartCnt",
    "BatchFlag",
    "Partition",
    "NumNodes",
    "NumCPUs",
    "NumTasks",
    "Sockets",
    "tres-per-job",
    "tres-per-node",
    "tres-per-socket",
    "tres-per-task",
    "tres-freq",
    "Feature",
    "ReqNodes",
    "Licenses",
    "NodeList",
    "SchedNodes",
    "Reservation",
    "Dependency",
    "TimeLimit",
    "SubmitTime",
    "EligibleTime",
    "AccrueTime",
    "StartTime",
    "EndTime",
    "Deadline",
    "Comment",
    "admin_comment",
    "Name",
    "OverSubscribe",
];

const EVERY_JOB: [&str; 3] = ["--noheader", "--all", "--local"];

#[derive(Debug, Clone, Copy)]
pub(in crate::slurm) struct QueueReader {
    /// From 26.05 `OverSubscribe` is `NO` for most jobs, and the field `Exclusive` tells which
    /// have their nodes to themselves.
    has_exclusive_field: bool,
}

/// What only the short format of `squeue` shows, by the number of a job or of its array.
#[derive(Debug, Default)]
pub(in crate::slurm) struct Extras {
    /// How many tasks of an array may run at once.
    pub throttles: HashMap<u32, usize>,
    /// The jobs that were submitted with `--exclude`.
    pub exclude_nodes: HashSet<u32>,
}

impl QueueReader {
    pub(super) fn new(config: &Config) -> Self {
        Self {
            has_exclusive_field: config.is_from((26, 5)),
        }
    }

    /// Every job, and every task of an array by itself, in the order of their ids.
    pub fn all(self, tools: &dyn Tools) -> Result<Vec<Job>, Error> {
        let mut jobs = self.read(tools, None)?;
        jobs.sort_by_key(|job| (job.family, job.member));
        Ok(jobs)
    }

    /// For one job, `squeue` does not have slurmctld send the whole queue.
    pub fn one(self, tools: &dyn Tools, id: &str) -> Result<Option<Job>, Error> {
        match self.read(tools, Some(id)) {
            Ok(jobs) => Ok(jobs.into_iter().find(|job| job.id == id)),
            Err(Error::Failed(complaint)) if complaint.contains("Invalid job id") => Ok(None),
            Err(error) => Err(error),
        }
    }

    fn read(self, tools: &dyn Tools, id: Option<&str>) -> Result<Vec<Job>, Error> {
        let mut fields = FIELDS.to_vec();
        if self.has_exclusive_field {
            fields.push("Exclusive");
        }
        let delimiter = format!("@{}", Uuid::new_v4().simple());
        let format = fields.iter().map(|field| format!("{field}:0{delimiter}"));
        let mut invocation = Invocation::new("squeue", &EVERY_JOB);
        invocation.variable = Some(("SQUEUE_FORMAT2", format.collect::<Vec<_>>().join(",")));
        invocation.args.push("--array".to_owned());
        invocation.args.extend(id.map(|id| format!("--jobs={id}")));
        let output = tools.run(&invocation)?;

        let garbled =
            || Error::Failed("squeue did not print the fields that it was asked for".to_owned());
        let cells: Vec<&str> = output.split(&delimiter).collect();
        let rows = cells.chunks_exact(fields.len());
        if !matches!(rows.remainder(), [end] if end.trim().is_empty()) {
            return Err(garbled());
        }
        let fields = &fields;
        rows.map(|cells| Row { fields, cells }.job().ok_or_else(garbled))
            .collect()
    }
}

impl Extras {
    pub(super) fn read(tools: &dyn Tools, jobs: &[Job], is_needed: bool) -> Result<Self, Error> {
        let mut extras = Self::default();
        for job in jobs.iter().filter(|job| job.id.contains('_')) {
            if let Some(throttle) = job.record().and_then(|record| record.throttle) {
                extras.throttles.insert(job.family, throttle);
            }
        }
        if !is_needed {
            return Ok(extras);
        }
        // A line is such as `12 1-100%10 n[3-4]`, and its last word may be missing.
        let args = [&EVERY_JOB[..], &["--states=pending", "--format=%F %K %x"]].concat();
        for line in tools.run(&Invocation::new("squeue", &args))?.lines() {
            let mut words = line.split_whitespace();
            let Some(family) = words.next().and_then(|word| word.parse().ok()) else {
                continue;
            };
            let throttle = words.next().and_then(|tasks| tasks.split_once('%'));
            if let Some(most @ 1..) = throttle.and_then(|(_, most)| most.parse().ok()) {
                extras.throttles.insert(family, most);
            }
            if words.next().is_some_and(|nodes| nodes != "(null)") {
                extras.exclude_nodes.insert(family);
            }
        }
        Ok(extras)
    }
}

struct Row<'a> {
    fields: &'a [&'a str],
    cells: &'a [&'a str],
}

impl Row<'_> {
    fn given(&self, name: &str) -> Option<&str> {
        let position = self.fields.iter().position(|&field| field == name)?;
        Some(self.cells[position]).filter(|&cell| cell != "(null)")
    }

    fn text(&self, name: &str) -> &str {
        self.given(name).unwrap_or_default()
    }

    /// At least 1. Of a range, such as the nodes `2-4`, it is the least.
    fn count(&self, name: &str) -> usize {
        leading_number(self.text(name)).unwrap_or(1).max(1) as usize
    }

    fn gpus(&self) -> usize {
        let nodes = self.count("NumNodes");
        let sockets = nodes.saturating_mul(self.count("Sockets"));
        let times = |name, count| gpus(self.text(name)).saturating_mul(count);
        times("tres-per-job", 1)
            .max(times("tres-per-node", nodes))
            .max(times("tres-per-socket", sockets))
            .max(times("tres-per-task", self.count("NumTasks")))
    }

    fn is_exclusive(&self) -> bool {
        match self.given("Exclusive") {
            // With USER or MCS the job shares its nodes with some others.
            Some(scope) => !matches!(scope, "" | "NO" | "NONE" | "USER" | "MCS"),
            None => self.text("OverSubscribe") == "NO",
        }
    }

    fn job(&self) -> Option<Job> {
        // The line break of the row before comes first.
        let id = self.text("JobArrayID").trim_start();
        let (family, member) = id.split_once(['_', '+']).unwrap_or((id, "0"));
        let state = match self.text("State") {
            "PENDING" => State::Pending,
            "RUNNING" | "CONFIGURING" | "RESIZING" | "SIGNALING" | "STOPPED" => State::Running,
            _ => State::Other,
        };
        let priority = self.text("PriorityLong").parse().unwrap_or(u32::MAX);
        let hold = match self.text("Reason") {
            _ if state != State::Pending || priority > 0 => None,
            "JobHeldUser" => Some(Hold::Owner),
            _ => Some(Hold::Administrator),
        };
        let mut comment = Comment::parse(self.text("Comment"));
        if let Some(record) = &mut comment.record {
            (record.limit, record.frequency, record.age) = (None, None, None);
        }
        let node_list = match state {
            State::Pending => "SchedNodes",
            _ => "NodeList",
        };
        let is_set = |name| !matches!(self.text(name), "" | "N/A");
        let reservation = self.given("Reservation").filter(|name| !name.is_empty());
        Some(Job {
            id: id.to_owned(),
            family: family.parse().ok()?,
            member: member.parse().ok()?,
            number: self.text("JobID").parse().ok()?,
            user: self.text("UserID").parse().ok()?,
            account: self.text("Account").to_owned(),
            qos: self.text("QOS").to_owned(),
            name: self.text("Name").to_owned(),
            state,
            hold,
            reason: self.text("Reason").to_owned(),
            priority,
            nice: self.text("Nice").parse::<i32>().map_or(0, i64::from),
            was_requeued: leading_number(self.text("RestartCnt")) > Some(0),
            has_script: self.text("BatchFlag") != "0",
            partitions: self.text("Partition").to_owned(),
            nodes: self.count("NumNodes"),
            cpus: self.count("NumCPUs"),
            gpus: self.gpus(),
            has_own_gpu_frequency: is_set("tres-freq"),
            is_exclusive: self.is_exclusive(),
            features: self.text("Feature").to_owned(),
            has_other_needs: is_set("ReqNodes") || is_set("Licenses"),
            node_list: self.text(node_list).to_owned(),
            reservation: reservation.map(str::to_owned),
            dependency: self.text("Dependency").to_owned(),
            limit: minutes(self.text("TimeLimit")).filter(|&limit| limit > 0),
            submit: time(self.text("SubmitTime"))?,
            eligible: time(self.text("EligibleTime")),
            ages_from: time(self.text("AccrueTime")),
            start: time(self.text("StartTime")),
            end: time(self.text("EndTime")),
            deadline: time(self.text("Deadline")),
            comment,
            admin_comment: self.given("admin_comment").map(Comment::parse),
        })
    }
}
