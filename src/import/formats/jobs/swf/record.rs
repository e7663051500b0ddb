//! One row of an SWF log.

use crate::import::error::{Column, ImportError};
use crate::import::formats::jobs::job::count;
use crate::import::formats::jobs::log::{Assumption, LoggedJob, Skip, Submission, Tally};
use crate::words::is_unix_seconds;

const COLUMNS: usize = 18;
const SUBMIT: (usize, &str) = (1, "submit time");
const WAIT: (usize, &str) = (2, "wait time");
const RUN: (usize, &str) = (3, "run time");
const ALLOCATED: (usize, &str) = (4, "allocated processors");
const REQUESTED: (usize, &str) = (7, "requested processors");
const TIME_LIMIT: (usize, &str) = (8, "requested time");
const STATUS: (usize, &str) = (10, "status");

#[derive(Clone, Copy)]
pub struct Record<'a> {
    line: usize,
    pub id: &'a str,
    /// The Unix time that its log counts from.
    pub origin: f64,
    pub submit: Option<f64>,
    pub wait: Option<f64>,
    pub run_time: Option<f64>,
    allocated: Option<usize>,
    requested: Option<usize>,
    time_limit: Option<f64>,
    /// Whether its status is that of one of a job's several runs.
    pub is_part: bool,
}

impl<'a> Record<'a> {
    pub fn read(
        line: usize,
        cells: impl Iterator<Item = &'a str>,
        origin: f64,
    ) -> Result<Self, ImportError> {
        let cells: Vec<&str> = cells.take(COLUMNS).collect();
        if cells.len() < COLUMNS {
            let cause = format!("{} columns, where the format has {COLUMNS}", cells.len());
            return Err(ImportError::on_line(line, cause));
        }
        let error = |(index, name), cause: &str| {
            ImportError::in_cell(line, &Column::new(index, name), cells[index], cause)
        };
        let known = |column: (usize, &'static str)| match cells[column.0].parse() {
            Ok(f64::MIN..0.0) => Ok(None),
            Ok(number @ 0.0..=f64::MAX) => Ok(Some(number)),
            _ => Err(error(column, "is not a number")),
        };
        let positive = |column| known(column).map(|value| value.filter(|&value| value > 0.0));
        let processors = |column| {
            let processors = positive(column)?.map(count).transpose();
            processors.map_err(|cause| error(column, &cause))
        };
        Ok(Self {
            line,
            id: cells[0],
            origin,
            submit: known(SUBMIT)?,
            wait: known(WAIT)?,
            run_time: positive(RUN)?,
            allocated: processors(ALLOCATED)?,
            requested: processors(REQUESTED)?,
            time_limit: positive(TIME_LIMIT)?,
            is_part: matches!(known(STATUS)?, Some(2.0..=4.0)),
        })
    }

    /// Whether its job has a number, which no other job of the log then has.
    pub fn is_numbered(&self) -> bool {
        !self.id.starts_with('-')
    }

    pub fn processors(&self) -> Option<usize> {
        self.allocated.or(self.requested)
    }

    /// Some converters write Unix times, and a header with the first of them too.
    fn is_absolute(&self, submit: f64) -> bool {
        is_unix_seconds(self.origin) && submit >= self.origin
    }

    pub fn release(&self) -> Option<f64> {
        let origin = |submit| {
            if self.is_absolute(submit) {
                0.0
            } else {
                self.origin
            }
        };
        self.submit.map(|submit| origin(submit) + submit)
    }

    pub fn job(&self, tally: &mut Tally) -> Result<LoggedJob, Skip> {
        let run_time = self.run_time.ok_or(Skip::NeverRan)?;
        let release = self.release().ok_or(Skip::NoSubmitTime)?;
        let processors = self.processors().ok_or(Skip::NoProcessors)?;
        if self.wait.is_none() {
            tally.assume(Assumption::UnknownWait, self.id);
        }
        if self.allocated.is_none() {
            tally.assume(Assumption::RequestedProcessors, self.id);
        }
        if self.submit.is_some_and(|submit| self.is_absolute(submit)) {
            tally.assume(Assumption::AbsoluteSubmitTime, self.id);
        }
        Ok(LoggedJob {
            line: self.line,
            id: self.id.to_owned(),
            submission: self.is_numbered().then_some(Submission {
                time: Some(release),
                cluster: None,
            }),
            release,
            start: release + self.wait.unwrap_or(0.0),
            run_time,
            suspended: 0.0,
            width: processors,
            time_limit: self.time_limit,
        })
    }
}
