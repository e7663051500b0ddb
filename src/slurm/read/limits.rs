//! The longest time limit that a job's QOS and association allow.
//!
//! Slurm lets an administrator set any limit, so it does not hold us to `MaxWall`.

use std::collections::HashMap;

use super::job::Job;
use super::partition::Partition;
use super::text::{leading_number, value};
use crate::slurm::error::Error;
use crate::slurm::tools::{Invocation, Tools};

#[derive(Debug, Default)]
pub(in crate::slurm) struct Limits {
    by_qos: HashMap<String, Limit>,
    /// By user and account. Of a user's associations for several partitions, all count.
    by_association: HashMap<(u32, String), Vec<Limit>>,
}

/// In minutes for each job.
#[derive(Debug)]
struct Limit {
    wall: Option<i64>,
    cpus: Option<i64>,
    nodes: Option<i64>,
    gpus: Option<i64>,
}

impl Limits {
    pub fn read(tools: &dyn Tools) -> Result<Self, Error> {
        let args = ["--oneliner", "show", "assoc_mgr", "flags=assoc,qos"];
        let output = tools.run_optional(&Invocation::new("scontrol", &args))?;
        let mut limits = Self::default();
        for line in output.lines() {
            let Some(limit) = Limit::parse(line) else {
                continue;
            };
            if let Some(qos) = line.strip_prefix("QOS=") {
                let name = qos.split('(').next().unwrap_or_default();
                limits.by_qos.insert(name.to_owned(), limit);
            } else if let Some(association) = association(line) {
                let known = limits.by_association.entry(association).or_default();
                known.push(limit);
            }
        }
        Ok(limits)
    }

    /// In minutes. Where several limits apply Slurm takes one of them, and this takes the lowest.
    pub fn longest(&self, job: &Job, partition: &Partition) -> Option<i64> {
        let mut limits = Vec::new();
        limits.extend(self.by_qos.get(&job.qos));
        limits.extend(partition.qos.as_ref().and_then(|qos| self.by_qos.get(qos)));
        if let Some(own) = self.by_association.get(&(job.user, job.account.clone())) {
            limits.extend(own);
        }
        limits.iter().filter_map(|limit| limit.longest(job)).min()
    }
}

/// From a line such as `ClusterName=c Account=physics UserName=ada(1000) Partition= ...`.
fn association(line: &str) -> Option<(u32, String)> {
    let (_, number) = value(line, "UserName")?.rsplit_once('(')?;
    let user = number.trim_end_matches(')').parse().ok()?;
    Some((user, value(line, "Account")?.to_owned()))
}

impl Limit {
    /// `None` if the line sets no such limit.
    fn parse(line: &str) -> Option<Self> {
        let wall = value(line, "MaxWallPJ")?;
        let resource_minutes = value(line, "MaxTRESMinsPJ").unwrap_or_default();
        if wall.is_empty() && resource_minutes.is_empty() {
            return None;
        }
        let words = resource_minutes.replace(',', " ");
        let of = |resource| value(&words, resource).and_then(leading_number);
        Some(Self {
            wall: leading_number(wall),
            cpus: of("cpu"),
            nodes: of("node"),
            gpus: of("gres/gpu"),
        })
    }

    fn longest(&self, job: &Job) -> Option<i64> {
        let shared = |minutes: Option<i64>, count: usize| minutes?.checked_div(count as i64);
        let limits = [
            self.wall,
            shared(self.cpus, job.cpus),
            shared(self.nodes, job.nodes),
            shared(self.gpus, job.gpus),
        ];
        limits.into_iter().flatten().min()
    }
}
