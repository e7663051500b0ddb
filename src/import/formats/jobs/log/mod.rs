//! What a cluster ran, whichever format recorded it.

mod repeats;
mod size;
mod tally;

use std::collections::HashMap;

use jiff::tz::TimeZone;

use super::job::JobRow;
use crate::Hint;
use crate::import::deadline::DeadlineRule;
use crate::words::counted;
pub use tally::{Assumption, Skip, Tally};

#[derive(Default)]
pub struct Log {
    pub jobs: Vec<LoggedJob>,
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
    pub processors: usize,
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
    pub fn add(&mut self, row: Result<LoggedJob, Skip>) {
        match row {
            Ok(job) => self.jobs.push(job),
            Err(reason) => self.tally.skip(reason),
        }
    }

    /// How many processors the cluster has, and how that is known. `peak` is that of
    /// [`Self::peak_processors`].
    pub fn size(&self, peak: usize) -> (usize, String) {
        const STATED: &str = "the processors that the log's header states";
        const PEAK: &str = "the most processors that the log uses at once";
        let has_gaps = self.jobs.iter().any(|job| job.suspended > 0.0);
        match (self.processors, peak) {
            (Some(stated), peak) if peak > stated => (
                stated,
                format!("{STATED}, though its jobs use up to {peak}"),
            ),
            (Some(stated), _) => (stated, STATED.to_owned()),
            (None, peak) if has_gaps => (peak, format!("{PEAK}, if suspended jobs gave way")),
            (None, peak) => (peak, PEAK.to_owned()),
        }
    }

    /// The most processors in use at once.
    pub fn peak_processors(&self) -> usize {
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
        let mut times_seen = HashMap::<&str, usize>::with_capacity(self.jobs.len());
        let jobs = self.jobs.iter().map(|job| {
            let nth = times_seen
                .entry(&job.id)
                .and_modify(|nth| *nth += 1)
                .or_insert(1);
            JobRow {
                line: job.line,
                id: match nth {
                    1 => job.id.clone(),
                    _ => format!("{}#{nth}", job.id),
                },
                release: job.release,
                deadline: rule.deadline(job.start + job.suspended, job.run_time, job.time_limit),
                work: job.run_time * job.processors as f64 * nominal_speed,
                max_parallelism: (job.processors > 1).then_some(job.processors),
                hint: Some(Hint {
                    start: job.start,
                    speed: (!is_top_speed).then_some(nominal_speed),
                }),
                ..JobRow::default()
            }
        });
        jobs.collect()
    }
}
