//! The partition that is planned, and its nodes.

use std::collections::HashMap;

use super::job::Job;
use super::minutes;
use crate::import::Per;
use crate::slurm::Error;
use crate::slurm::tools::{Invocation, Tools};

/// How the names begin of the states in which a node takes no new job. One that is silent still
/// counts: all are for a moment when Slurm restarts, and Slurm sets it down if that lasts.
const UNUSABLE: [&str; 5] = ["down", "drain", "fail", "future", "inval"];

#[derive(Debug)]
pub(in crate::slurm) struct Partition {
    pub name: String,
    pub machine: Per,
    pub nodes: HashMap<String, Node>,
    /// In minutes. A job with a longer limit would wait for ever.
    pub longest_limit: Option<i64>,
    is_exclusive: bool,
    most_cpus: usize,
}

#[derive(Debug, Clone, Copy)]
pub(in crate::slurm) struct Node {
    pub cpus: usize,
    pub machines: usize,
    pub is_usable: bool,
}

impl Partition {
    /// Without a `name`, the cluster's default.
    pub fn read(tools: &dyn Tools, name: Option<&str>, machine: Per) -> Result<Self, Error> {
        let format = "--format=%P %N %c %T %l %a %h";
        let args = ["--noheader", "--all", "--local", "--Node", format];
        let output = tools.run(&Invocation::new("sinfo", &args))?;
        let rows: Vec<[&str; 7]> = (output.lines())
            .filter_map(|line| line.split_whitespace().collect::<Vec<_>>().try_into().ok())
            .collect();
        let is_ours = |row: &&[&str; 7]| match name {
            Some(name) => row[0].trim_end_matches('*') == name,
            None => row[0].ends_with('*'),
        };
        let Some(&[found, _, _, _, limit, availability, sharing]) = rows.iter().find(is_ours)
        else {
            return Err(unknown(name, rows.iter().map(|row| row[0])));
        };
        let nodes = rows
            .iter()
            .filter(is_ours)
            .map(|&[_, node, cpus, state, ..]| {
                let cpus = cpus.parse::<u16>().map_or(1, usize::from).max(1);
                let is_out = UNUSABLE.iter().any(|bad| state.starts_with(bad));
                let figures = Node {
                    cpus,
                    machines: if machine == Per::Cpu { cpus } else { 1 },
                    is_usable: !is_out && matches!(availability, "up" | "drain"),
                };
                (node.to_owned(), figures)
            });
        let nodes: HashMap<_, _> = nodes.collect();
        Ok(Self {
            name: found.trim_end_matches('*').to_owned(),
            machine,
            longest_limit: minutes(limit),
            is_exclusive: sharing == "EXCLUSIVE",
            most_cpus: nodes.values().map(|node| node.cpus).max().unwrap_or(1),
            nodes,
        })
    }

    pub fn machines(&self) -> usize {
        self.nodes.values().map(|node| node.machines).sum()
    }

    pub fn usable_machines(&self) -> usize {
        let usable = self.nodes.values().filter(|node| node.is_usable);
        usable.map(|node| node.machines).sum()
    }

    pub fn cpus_per_machine(&self) -> f64 {
        let cpus: usize = self.nodes.values().map(|node| node.cpus).sum();
        cpus as f64 / self.machines() as f64
    }

    /// The machines that a job takes.
    pub fn width(&self, job: &Job) -> usize {
        let nodes = job.nodes.max(job.cpus.div_ceil(self.most_cpus));
        match self.machine {
            Per::Node | Per::Gpu => nodes,
            Per::Cpu if job.is_exclusive || self.is_exclusive => nodes * self.most_cpus,
            Per::Cpu => job.cpus,
        }
    }
}

fn unknown<'a>(name: Option<&str>, listed: impl Iterator<Item = &'a str>) -> Error {
    let mut names: Vec<_> = listed.map(|name| name.trim_end_matches('*')).collect();
    names.sort_unstable();
    names.dedup();
    let fault = match name {
        Some(name) => format!("no partition with nodes is called {name:?}"),
        None => "the cluster has no default partition".to_owned(),
    };
    Error::BadInput(format!("{fault}; --partition takes: {}", names.join(", ")))
}
