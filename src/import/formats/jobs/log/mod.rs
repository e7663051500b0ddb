//! What a cluster ran, whichever format recorded it.

mod repeats;
mod run;
mod size;
mod tally;

use jiff::tz::TimeZone;

use super::ids::number_repeats;
use super::job::JobRow;
use crate::Hint;
use crate::import::deadline::DeadlineRule;
use crate::import::per::Per;
use crate::words::counted;
pub use run::{Figure, RecordedRun};
pub use tally::{Assumption, Skip, Tally};

#[derive(Default)]
pub struct Log {
    pub jobs: Vec<LoggedJob>,
    /// What the jobs' widths count.
    pub per: Per,
    /// The cluster's size, if the log states it.
    pub processors: Option<usize>,
    /// The cluster's zone, if the log states it.
    pub time_zone: Option<TimeZone>,
    pub tally: Tally,
}

/// One run of a job. Times are in seconds.
pub struct LoggedJob {
    pub line: usize,
    pub id: String,
    /// `None` if other jobs may have the same id.
    pub submission: Option<Submission>,
    /// When it could first have started.
    pub release: f64,
    pub start: f64,
    pub run_time: f64,
    /// How long it stood still between its start and its finish.
    pub suspended: f64,
    /// How many machines it held.
    pub width: usize,
    pub time_limit: Option<f64>,
}

/// What tells jobs of one id apart, as far as the log has it.
#[derive(Default)]
pub struct Submission {
    pub time: Option<f64>,
    pub cluster: Option<String>,
}

impl LoggedJob {
    pub fn finish(&self) -> f64 {
        self.start + self.suspended + self.run_time
    }
}

impl Log {
    pub fn counting(per: Per) -> Self {
        Self {
            per,
            ..Self::default()
        }
    }

    pub fn add(&mut self, row: Result<LoggedJob, Skip>) {
        match row {
            Ok(job) => self.jobs.push(job),
            Err(reason) => self.tally.skip(reason),
        }
    }

    /// How many machines the cluster has, and how that is known. `peak` is that of
    /// [`Self::peak_width`].
    pub fn size(&self, peak: usize) -> (usize, String) {
        const STATED: &str = "the processors that the log's header states";
        let mut most = format!("the most {}s that the log uses at once", self.per.noun());
        if self.per == Per::Node {
            most += ", with a node that jobs shared counted for each";
        }
        let has_gaps = self.jobs.iter().any(|job| job.suspended > 0.0);
        match (self.processors, peak) {
            (Some(stated), peak) if peak > stated => (
                stated,
                format!("{STATED}, though its jobs use up to {peak}"),
            ),
            (Some(stated), _) => (stated, STATED.to_owned()),
            (None, peak) if has_gaps => (peak, format!("{most}, if suspended jobs gave way")),
            (None, peak) => (peak, most),
        }
    }

    /// The most machines in use at once.
    pub fn peak_width(&self) -> usize {
        size::peak(&self.jobs)
    }

    /// The note on the deadlines that `rule` gives.
    pub fn deadline_note(&self, rule: DeadlineRule) -> String {
        let has_gaps = self.jobs.iter().any(|job| job.suspended > 0.0);
        let gaps = if has_gaps { "suspended time + " } else { "" };
        let unlimited = self.jobs.iter().filter(|job| job.time_limit.is_none());
        let fallback = match (rule, unlimited.count()) {
            (DeadlineRule::Limit, jobs @ 1..) => format!(", as for {}", counted(jobs, "job")),
            _ => String::new(),
        };
        format!("deadlines: logged start + {gaps}{rule}{fallback} (--deadline)")
    }

    /// A job that was requeued is logged several times under one id; the later ones become `id#2`, ….
    pub fn into_jobs(
        self,
        rule: DeadlineRule,
        nominal_speed: f64,
        is_top_speed: bool,
    ) -> Vec<JobRow> {
        let row = |job: LoggedJob| JobRow {
            line: job.line,
            id: job.id,
            release: job.release,
            deadline: rule.deadline(job.start + job.suspended, job.run_time, job.time_limit),
            work: job.run_time * job.width as f64 * nominal_speed,
            max_parallelism: (job.width > 1).then_some(job.width),
            hint: Some(Hint {
                start: job.start,
                speed: (!is_top_speed).then_some(nominal_speed),
            }),
            ..JobRow::default()
        };
        let mut jobs: Vec<JobRow> = self.jobs.into_iter().map(row).collect();
        number_repeats(&mut jobs);
        jobs
    }
}
