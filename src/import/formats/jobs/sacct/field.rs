//! The columns of `sacct` that are read.

use super::shape::Shape;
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
    AllocTres,
    ReqCpus,
    ReqTres,
}

pub const FIELDS: usize = Field::ReqTres as usize + 1;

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
        "alloctres" => (Field::AllocTres, Shape::Resources),
        "reqcpus" => (Field::ReqCpus, Shape::Count),
        "reqtres" => (Field::ReqTres, Shape::Resources),
        other if FREE_TEXT.iter().any(|part| other.contains(part)) => return (None, Shape::Text),
        _ => return (None, Shape::Word),
    };
    (Some(field), shape)
}
