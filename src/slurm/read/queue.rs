//! Reads the queue.
//!
//! `squeue` escapes nothing, so any fixed delimiter could be forged in a name or a comment. Here it
//! is a fresh random word, handed over in the environment, which other users cannot read.

use std::collections::HashMap;

use uuid::Uuid;

use super::job::{Hold, Job, State};
use super::{minutes, time};
use crate::slurm::Error;
use crate::slurm::record::Comment;
use crate::slurm::tools::{Invocation, Tools};

const FIELDS: [&str; 23] = [
    "JobArrayID",
    "JobID",
    "UserID",
    "State",
    "Reason",
    "PriorityLong",
    "Partition",
    "NumNodes",
    "NumCPUs",
    "OverSubscribe",
    "NodeList",
    "SchedNodes",
    "Reservation",
    "Dependency",
    "TimeLimit",
    "SubmitTime",
    "EligibleTime",
    "StartTime",
    "EndTime",
    "Deadline",
    "Comment",
    "admin_comment",
    "Name",
];

const EVERY_JOB: [&str; 3] = ["--noheader", "--all", "--local"];

/// Every job, and every task of an array by itself.
pub(in crate::slurm) fn queue(tools: &dyn Tools) -> Result<Vec<Job>, Error> {
    let delimiter = format!("@{}", Uuid::new_v4().simple());
    let format = FIELDS.map(|field| format!("{field}:0{delimiter}"));
    let output = tools.run(&Invocation {
        variable: Some(("SQUEUE_FORMAT2", format.join(","))),
        ..Invocation::new("squeue", &[&EVERY_JOB[..], &["--array"]].concat())
    })?;
    let cells: Vec<&str> = output.split(&delimiter).collect();
    let (rows, rest) = cells.as_chunks::<{ FIELDS.len() }>();
    let jobs: Option<Vec<Job>> = rows.iter().map(job).collect();
    jobs.filter(|_| matches!(rest, [end] if end.trim().is_empty()))
        .ok_or_else(|| {
            Error::Failed("squeue did not print the fields that it was asked for".into())
        })
}

/// For each array that has a throttle, how many of its tasks may run at once.
pub(in crate::slurm) fn throttles(
    tools: &dyn Tools,
    jobs: &[Job],
) -> Result<HashMap<u32, usize>, Error> {
    let tasks = || jobs.iter().filter(|job| job.id.contains('_'));
    let recorded = tasks().filter_map(|job| Some((job.family, job.record()?.throttle?)));
    let mut throttles: HashMap<_, _> = recorded.collect();
    if tasks().any(|job| job.state == State::Pending) {
        let args = [&EVERY_JOB[..], &["--format=%F %K"]].concat();
        let output = tools.run(&Invocation::new("squeue", &args))?;
        throttles.extend(output.lines().filter_map(|line| {
            let (family, tasks) = line.split_once(' ')?;
            let throttle = tasks.split_once('%')?.1.trim().parse().ok();
            Some((
                family.parse::<u32>().ok()?,
                throttle.filter(|&most| most > 0)?,
            ))
        }));
    }
    Ok(throttles)
}

fn job(row: &[&str; FIELDS.len()]) -> Option<Job> {
    let given = |name: &str| {
        let cell = row[FIELDS.iter().position(|&field| field == name)?];
        Some(cell).filter(|&cell| cell != "(null)")
    };
    let text = |name| given(name).unwrap_or_default();
    let count = |name| text(name).parse::<u32>().ok();
    // The line break of the row before comes first.
    let id = text("JobArrayID").trim_start();
    let (family, member) = id.split_once(['_', '+']).unwrap_or((id, "0"));
    member.parse::<u32>().ok()?;
    let state = match text("State") {
        "PENDING" => State::Pending,
        "RUNNING" | "CONFIGURING" | "RESIZING" | "SIGNALING" | "STOPPED" => State::Running,
        _ => State::Other,
    };
    let hold = match text("Reason") {
        "JobHeldUser" => Hold::Owner,
        _ => Hold::Administrator,
    };
    let mut comment = Comment::parse(text("Comment"));
    if let Some(record) = &mut comment.record {
        (record.limit, record.kilohertz) = (None, None);
    }
    let node_list = match state {
        State::Pending => "SchedNodes",
        _ => "NodeList",
    };
    Some(Job {
        id: id.to_owned(),
        family: family.parse().ok()?,
        number: count("JobID")?,
        user: count("UserID")?,
        name: text("Name").to_owned(),
        state,
        hold: (state == State::Pending && text("PriorityLong") == "0").then_some(hold),
        is_in_line: matches!(text("Reason"), "None" | "Priority" | "Resources"),
        partitions: text("Partition").to_owned(),
        nodes: count("NumNodes").unwrap_or(1).max(1) as usize,
        cpus: count("NumCPUs").unwrap_or(1).max(1) as usize,
        is_exclusive: text("OverSubscribe") == "NO",
        node_list: text(node_list).to_owned(),
        has_reservation: !text("Reservation").is_empty(),
        dependency: text("Dependency").to_owned(),
        limit: minutes(text("TimeLimit")).filter(|&limit| limit > 0),
        submit: time(text("SubmitTime"))?,
        eligible: time(text("EligibleTime")),
        start: time(text("StartTime")),
        end: time(text("EndTime")),
        deadline: time(text("Deadline")),
        comment,
        admin_comment: given("admin_comment").map(Comment::parse),
    })
}
