//! The partition that is planned, and its nodes.

use std::collections::HashMap;

use super::config::Config;
use super::job::Job;
use super::text::{gpus, leading_number, minutes, value};
use crate::import::Per;
use crate::policy::{MINUTE, Time};
use crate::slurm::error::Error;
use crate::slurm::tools::{Invocation, Tools};

/// How the names begin of the states in which a node takes no new job. A node that is silent still
/// counts: all are for a moment when Slurm restarts, and Slurm sets it down if that lasts.
const UNUSABLE: [&str; 5] = ["down", "drain", "fail", "future", "inval"];

#[derive(Debug)]
pub(in crate::slurm) struct Partition {
    pub name: String,
    pub per: Per,
    pub nodes: HashMap<String, Node>,
    /// In minutes. A job with a longer limit would wait for ever.
    pub longest_limit: Option<i64>,
    /// The QOS whose limits hold for all its jobs.
    pub qos: Option<String>,
    /// How long a job may run past its limit. `None` if for ever.
    pub overtime: Option<Time>,
    /// How long a node idles before Slurm suspends it. `None` if Slurm never does.
    pub suspend_time: Option<Time>,
    is_exclusive: bool,
    /// The least of each resource that any node has, and the most.
    least: Resources,
    most: Resources,
}

#[derive(Debug, Clone, Copy)]
pub(in crate::slurm) struct Node {
    resources: Resources,
    /// 1, its processors or its GPUs, by `--per`.
    pub machines: usize,
    pub is_usable: bool,
    is_asleep: bool,
}

#[derive(Debug, Clone, Copy)]
struct Resources {
    cpus: usize,
    gpus: usize,
}

/// What `sinfo` prints for one node of one partition.
struct Row<'a> {
    /// With a star after the default one.
    partition: &'a str,
    node: &'a str,
    cpus: &'a str,
    state: &'a str,
    limit: &'a str,
    availability: &'a str,
    sharing: &'a str,
    resources: &'a str,
}

impl<'a> Row<'a> {
    const FORMAT: &'static str = "--format=%P %N %c %T %l %a %h %G";

    fn parse(line: &'a str) -> Option<Self> {
        let mut words = line.split_whitespace();
        Some(Self {
            partition: words.next()?,
            node: words.next()?,
            cpus: words.next()?,
            state: words.next()?,
            limit: words.next()?,
            availability: words.next()?,
            sharing: words.next()?,
            resources: words.next().unwrap_or_default(),
        })
    }

    fn node(&self, per: Per) -> Node {
        let resources = Resources {
            cpus: self.cpus.parse::<u16>().map_or(1, usize::from).max(1),
            gpus: gpus(self.resources),
        };
        let is_out = UNUSABLE.iter().any(|bad| self.state.starts_with(bad));
        Node {
            resources,
            machines: match per {
                Per::Node => 1,
                Per::Cpu => resources.cpus,
                Per::Gpu => resources.gpus,
            },
            is_usable: !is_out && matches!(self.availability, "up" | "drain"),
            // A node with % is going down, and one with ~ is off.
            is_asleep: self.state.ends_with(['~', '%']),
        }
    }
}

impl Partition {
    /// Without a `name`, reads the cluster's default partition.
    pub fn read(
        tools: &dyn Tools,
        config: &Config,
        name: Option<&str>,
        per: Per,
    ) -> Result<Self, Error> {
        let args = ["--noheader", "--all", "--local", "--Node", Row::FORMAT];
        let output = tools.run(&Invocation::new("sinfo", &args))?;
        let rows: Vec<Row> = output.lines().filter_map(Row::parse).collect();
        let is_ours = |row: &&Row| match name {
            Some(name) => row.partition.trim_end_matches('*') == name,
            None => row.partition.ends_with('*'),
        };
        let Some(first) = rows.iter().find(is_ours) else {
            return Err(unknown(name, rows.iter().map(|row| row.partition)));
        };
        let name = first.partition.trim_end_matches('*').to_owned();

        let mut nodes = HashMap::new();
        let mut least = first.node(per).resources;
        let mut most = least;
        for row in rows.iter().filter(is_ours) {
            let node = row.node(per);
            let Resources { cpus, gpus } = node.resources;
            (least.cpus, least.gpus) = (least.cpus.min(cpus), least.gpus.min(gpus));
            (most.cpus, most.gpus) = (most.cpus.max(cpus), most.gpus.max(gpus));
            nodes.insert(row.node.to_owned(), node);
        }
        if per == Per::Gpu && most.gpus == 0 {
            let message = format!("--per gpu: no node of {name} has a GPU (--partition)");
            return Err(Error::BadInput(message));
        }

        let args = ["--oneliner", "--all", "show", "partition", &name];
        let settings = tools.run_optional(&Invocation::new("scontrol", &args))?;
        let qos = value(&settings, "QoS").filter(|&qos| qos != "N/A");
        let has_sleepers = nodes.values().any(|node| node.is_asleep);
        Ok(Self {
            per,
            nodes,
            longest_limit: minutes(first.limit),
            qos: qos.map(str::to_owned),
            overtime: overtime(&settings, config),
            // Older versions do not show a partition's own time, but its sleeping nodes tell.
            suspend_time: suspend_time(&name, &settings, config).or(has_sleepers.then_some(0)),
            is_exclusive: first.sharing == "EXCLUSIVE",
            least,
            most,
            name,
        })
    }

    pub fn machines(&self) -> usize {
        self.nodes.values().map(|node| node.machines).sum()
    }

    pub fn cpus_per_machine(&self) -> f64 {
        let cpus: usize = self.nodes.values().map(|node| node.resources.cpus).sum();
        cpus as f64 / self.machines() as f64
    }

    /// The machines that a job takes. With `--per gpu` that may be none.
    pub fn width(&self, job: &Job) -> usize {
        let nodes = self.most.nodes_for(job).unwrap_or(job.nodes);
        let has_whole_nodes = job.is_exclusive || self.is_exclusive;
        match self.per {
            Per::Node => nodes,
            Per::Cpu if has_whole_nodes => nodes * self.most.cpus,
            Per::Gpu if has_whole_nodes => nodes * self.most.gpus,
            Per::Cpu => job.cpus,
            Per::Gpu => job.gpus,
        }
    }

    /// How many nodes hold the job, whichever ones Slurm picks. `None` if some would not do.
    pub fn nodes_to_reserve(&self, job: &Job) -> Option<usize> {
        self.least.nodes_for(job)
    }
}

impl Resources {
    /// How many nodes like this a job needs. `None` if it needs GPUs and they have none.
    fn nodes_for(self, job: &Job) -> Option<usize> {
        if job.gpus > 0 && self.gpus == 0 {
            return None;
        }
        let for_cpus = job.cpus.div_ceil(self.cpus);
        let for_gpus = job.gpus.div_ceil(self.gpus.max(1));
        Some(job.nodes.max(for_cpus).max(for_gpus))
    }
}

fn overtime(settings: &str, config: &Config) -> Option<Time> {
    let own = value(settings, "OverTimeLimit").filter(|&limit| limit != "NONE");
    match own.unwrap_or(config.text("OverTimeLimit")) {
        "UNLIMITED" => None,
        limit => Some(leading_number(limit).unwrap_or(0) * MINUTE),
    }
}

fn suspend_time(name: &str, settings: &str, config: &Config) -> Option<Time> {
    match value(settings, "SuspendTime") {
        _ if config.lists("SuspendExcParts", name) => None,
        None | Some("GLOBAL") => config.suspend_time(),
        Some(own) => leading_number(own),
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
