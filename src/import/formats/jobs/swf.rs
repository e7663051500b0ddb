//! The Standard Workload Format of the Parallel Workloads Archive: comments after `;`, then a
//! line of 18 numbers for each job, with -1 for unknown.

use super::job::count;
use super::log::{Log, LoggedJob, Skip};
use crate::import::error::{Column, ImportError};

const COLUMNS: usize = 18;
const SUBMIT: (usize, &str) = (1, "submit time");
const WAIT: (usize, &str) = (2, "wait time");
const RUN: (usize, &str) = (3, "run time");
const ALLOCATED: (usize, &str) = (4, "allocated processors");
const REQUESTED: (usize, &str) = (7, "requested processors");
const TIME_LIMIT: (usize, &str) = (8, "requested time");
const STATUS: (usize, &str) = (10, "status");

/// Whether the first line that is not a comment is a row of numbers.
pub fn is_swf(text: &str) -> bool {
    records(text).next().is_some_and(|(_, cells)| {
        cells.len() >= 5 && cells.iter().all(|cell| cell.parse::<f64>().is_ok())
    })
}

pub fn read(text: &str) -> Result<Log, ImportError> {
    let origin = header(text, "UnixStartTime").unwrap_or(0.0);
    let mut log = Log::default();
    for (line, cells) in records(text) {
        if cells.len() < COLUMNS {
            let cause = format!("{} columns, where the format has {COLUMNS}", cells.len());
            return Err(ImportError::on_line(line, cause));
        }
        let record = Record { line, cells };
        let job = record.job(origin)?;
        log.unknown_waits += usize::from(job.is_ok() && record.known(WAIT, Ok)?.is_none());
        log.add(job);
    }
    let size = |name| {
        header(text, name)
            .and_then(|size| count(size).ok())
            .filter(|&size| size > 0)
    };
    // Nodes count as processors only if the log never uses more.
    let nodes = || size("MaxNodes").filter(|&nodes| nodes >= log.peak_processors());
    log.processors = size("MaxProcs").or_else(nodes);
    Ok(log)
}

fn records(text: &str) -> impl Iterator<Item = (usize, Vec<&str>)> {
    let data = text
        .lines()
        .map(|line| line.split(';').next().unwrap_or_default());
    let records = (1..).zip(data.map(|data| data.split_whitespace().collect::<Vec<_>>()));
    records.filter(|(_, cells)| !cells.is_empty())
}

/// The number in a comment such as `; MaxProcs: 140`.
fn header(text: &str, name: &str) -> Option<f64> {
    let comments = text
        .lines()
        .filter_map(|line| line.trim_start().strip_prefix(';'));
    let mut entries = comments.filter_map(|comment| comment.split_once(':'));
    let (_, value) = entries.find(|(key, _)| key.trim().eq_ignore_ascii_case(name))?;
    let value: f64 = value.split_whitespace().next()?.parse().ok()?;
    value.is_finite().then_some(value)
}

struct Record<'a> {
    line: usize,
    cells: Vec<&'a str>,
}

impl Record<'_> {
    fn job(&self, origin: f64) -> Result<Result<LoggedJob, Skip>, ImportError> {
        let positive = |&value: &f64| value > 0.0;
        // A checkpointed job has a row for each part, and one for the whole.
        if matches!(self.known(STATUS, Ok)?, Some(2.0..=4.0)) {
            return Ok(Err(Skip::Partial));
        }
        let Some(run_time) = self.known(RUN, Ok)?.filter(positive) else {
            return Ok(Err(Skip::NeverRan));
        };
        let Some(submit) = self.known(SUBMIT, Ok)? else {
            return Ok(Err(Skip::NoSubmitTime));
        };
        let counts = [self.known(ALLOCATED, count)?, self.known(REQUESTED, count)?];
        let Some(processors) = counts.into_iter().flatten().find(|&count| count > 0) else {
            return Ok(Err(Skip::NoProcessors));
        };
        Ok(Ok(LoggedJob {
            line: self.line,
            id: self.cells[0].to_owned(),
            release: origin + submit,
            start: origin + submit + self.known(WAIT, Ok)?.unwrap_or(0.0),
            run_time,
            processors,
            time_limit: self.known(TIME_LIMIT, Ok)?.filter(positive),
        }))
    }

    /// The value in a column, unless it is negative.
    fn known<T>(
        &self,
        (index, name): (usize, &str),
        convert: fn(f64) -> Result<T, String>,
    ) -> Result<Option<T>, ImportError> {
        let text = self.cells[index];
        let value = match text.parse() {
            Ok(f64::MIN..0.0) => Ok(None),
            Ok(number @ 0.0..=f64::MAX) => convert(number).map(Some),
            _ => Err("is not a number".to_owned()),
        };
        value.map_err(|cause| {
            ImportError::in_cell(self.line, &Column::new(index, name), text, &cause)
        })
    }
}
