//! The columns of `sacct` that are read.

use super::shape::Shape;
use crate::import::per::Per;
use crate::import::text::names::key;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Field {
    JobId,
    JobIdRaw,
    JobName,
    Cluster,
    Partition,
    User,
    State,
    Submit,
    Eligible,
    Start,
    End,
    Elapsed,
    ElapsedRaw,
    Suspended,
    Timelimit,
    TimelimitRaw,
    AllocCpus,
    NCpus,
    AllocNodes,
    AllocTres,
    ReqCpus,
    ReqTres,
}

/// The number of fields. `ReqTres` must stay the last.
pub const FIELDS: usize = Field::ReqTres as usize + 1;

/// The columns that say how many such machines a job had, the most trusted first.
pub fn allocated(per: Per) -> &'static [Field] {
    match per {
        Per::Cpu => &[Field::AllocCpus, Field::NCpus, Field::AllocTres],
        Per::Node => &[Field::AllocNodes, Field::AllocTres],
        Per::Gpu => &[Field::AllocTres],
    }
}

/// The columns that say how many it asked for.
pub fn requested(per: Per) -> &'static [Field] {
    match per {
        Per::Cpu => &[Field::ReqCpus, Field::ReqTres],
        Per::Node | Per::Gpu => &[Field::ReqTres],
    }
}

/// The amounts of such machines among trackable resources, given as names and amounts. Slurm lists
/// GPUs as `gres/gpu`, or by model as `gres/gpu:a100`, or both ways.
pub fn amounts_of<T>(per: Per, resources: impl Iterator<Item = (impl AsRef<str>, T)>) -> Vec<T> {
    let wanted = match per {
        Per::Cpu => "cpu",
        Per::Node => "node",
        Per::Gpu => "gres/gpu",
    };
    let mut by_model = Vec::new();
    for (name, amount) in resources {
        match name.as_ref().strip_prefix(wanted) {
            Some("") => return vec![amount],
            Some(model) if model.starts_with(':') => by_model.push(amount),
            _ => {}
        }
    }
    by_model
}

/// Parts of the names of the columns that hold users' or administrators' own text.
const FREE_TEXT: [&str; 16] = [
    "account",
    "command",
    "comment",
    "constraint",
    "container",
    "dir",
    "extra",
    "label",
    "licenses",
    "line",
    "name",
    "reason",
    "reservation",
    "std",
    "text",
    "wckey",
];

/// The field that a column holds, if it is read, and what its cells look like.
pub fn of_column(name: &str) -> (Option<Field>, Shape) {
    let (field, shape) = match key(name).as_str() {
        "jobid" => (Field::JobId, Shape::Id),
        "jobidraw" => (Field::JobIdRaw, Shape::Id),
        "jobname" => (Field::JobName, Shape::Text),
        "cluster" => (Field::Cluster, Shape::Word),
        "partition" => (Field::Partition, Shape::Word),
        "user" => (Field::User, Shape::Word),
        "state" => (Field::State, Shape::State),
        "submit" => (Field::Submit, Shape::Time),
        "eligible" => (Field::Eligible, Shape::Time),
        "start" => (Field::Start, Shape::Time),
        "end" => (Field::End, Shape::Time),
        "elapsed" => (Field::Elapsed, Shape::Duration),
        "elapsedraw" => (Field::ElapsedRaw, Shape::Count),
        "suspended" => (Field::Suspended, Shape::Duration),
        "timelimit" => (Field::Timelimit, Shape::Limit),
        // At its fixed width, the name is cut short.
        "timelimitraw" | "timelimitr" => (Field::TimelimitRaw, Shape::Limit),
        "alloccpus" => (Field::AllocCpus, Shape::Count),
        "ncpus" => (Field::NCpus, Shape::Count),
        // A waiting job may have a range here, so no shape is expected.
        "allocnodes" | "nnodes" => (Field::AllocNodes, Shape::Word),
        "alloctres" => (Field::AllocTres, Shape::Resources),
        "reqcpus" => (Field::ReqCpus, Shape::Count),
        "reqtres" => (Field::ReqTres, Shape::Resources),
        other if FREE_TEXT.iter().any(|part| other.contains(part)) => return (None, Shape::Text),
        _ => return (None, Shape::Word),
    };
    (Some(field), shape)
}
