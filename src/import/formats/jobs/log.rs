//! What a cluster ran, whichever format recorded it.

use std::collections::{BTreeMap, HashMap};

use super::job::{Hint, Job};
use crate::import::deadline::DeadlineRule;
use crate::render::words::counted;

#[derive(Default)]
pub struct Log {
    pub jobs: Vec<LoggedJob>,
    /// The cluster's size, if the log states it.
    pub processors: Option<usize>,
    /// Whether dates were read as UTC only because nothing named their zone.
    pub assumed_utc: bool,
    pub unknown_waits: usize,
    skipped: BTreeMap<Skip, usize>,
}

/// One job that ran. Times are in seconds.
pub struct LoggedJob {
    pub line: usize,
    pub id: String,
    /// When it could first have started.
    pub release: f64,
    pub start: f64,
    pub run_time: f64,
    pub processors: usize,
    pub time_limit: Option<f64>,
}

/// Why a row is not a job to schedule.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, thiserror::Error)]
pub enum Skip {
    #[error("job step")]
    JobStep,
    #[error("never ran")]
    NeverRan,
    #[error("still running")]
    StillRunning,
    #[error("no submit time")]
    NoSubmitTime,
    #[error("no processor count")]
    NoProcessors,
    #[error("part of a job that has its own row")]
    Partial,
    #[error("rest of a text that spans lines")]
    Continuation,
    #[error("repeated header")]
    Header,
}

impl Log {
    pub fn add(&mut self, row: Result<LoggedJob, Skip>) {
        match row {
            Ok(job) => self.jobs.push(job),
            Err(reason) => *self.skipped.entry(reason).or_default() += 1,
        }
    }

    /// A line for each reason to skip rows, and one for starts that are guessed.
    pub fn notes(&self) -> impl Iterator<Item = String> {
        let skipped = self.skipped.iter();
        let skipped =
            skipped.map(|(reason, &rows)| format!("skipped {}: {reason}", counted(rows, "row")));
        let guessed = counted(self.unknown_waits, "job");
        let guessed = format!("{guessed} with an unknown wait: taken to start when submitted");
        skipped.chain((self.unknown_waits > 0).then_some(guessed))
    }

    /// How many processors the cluster has, and how that is known.
    pub fn size(&self) -> (usize, String) {
        const STATED: &str = "the processors that the log's header states";
        match (self.processors, self.peak_processors()) {
            (Some(stated), peak) if peak > stated => (
                stated,
                format!("{STATED}, though its jobs use up to {peak}"),
            ),
            (Some(stated), _) => (stated, STATED.to_owned()),
            (None, peak) => (
                peak,
                "the most processors that the log uses at once".to_owned(),
            ),
        }
    }

    /// The most processors in use at once.
    pub fn peak_processors(&self) -> usize {
        let changes = self.jobs.iter().flat_map(|job| {
            let processors = job.processors as i64;
            [
                (job.start, processors),
                (job.start + job.run_time, -processors),
            ]
        });
        let mut changes: Vec<(f64, i64)> = changes.collect();
        changes.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let in_use = changes.iter().scan(0, |in_use, (_, change)| {
            *in_use += change;
            Some(*in_use)
        });
        in_use.fold(1, i64::max) as usize
    }

    /// A job that was requeued is logged several times under one id; the later ones become `id#2`, ….
    pub fn into_jobs(self, rule: DeadlineRule, nominal_speed: f64, is_top_speed: bool) -> Vec<Job> {
        let mut times_seen = HashMap::<&str, usize>::with_capacity(self.jobs.len());
        let jobs = self.jobs.iter().map(|job| {
            let nth = times_seen
                .entry(&job.id)
                .and_modify(|nth| *nth += 1)
                .or_insert(1);
            Job {
                line: job.line,
                id: match nth {
                    1 => job.id.clone(),
                    _ => format!("{}#{nth}", job.id),
                },
                release: job.release,
                deadline: rule.deadline(job.start, job.run_time, job.time_limit),
                work: job.run_time * job.processors as f64 * nominal_speed,
                max_parallelism: (job.processors > 1).then_some(job.processors),
                hint: Some(Hint {
                    start: job.start,
                    speed: (!is_top_speed).then_some(nominal_speed),
                }),
                ..Job::default()
            }
        });
        jobs.collect()
    }
}
