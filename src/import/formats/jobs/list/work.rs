//! What the column of work stands for.

use super::rows::ListedJob;
use super::top_speeds::TopSpeeds;
use crate::Hint;
use crate::import::deadline::DeadlineRule;
use crate::import::formats::jobs::job::JobRow;
use crate::import::text::value::Quantity;
use crate::words::figure;

pub struct Work {
    /// Whether it is a run time at top speed, and not at speed 1.
    pub is_run_time: bool,
    /// Whether it is that of each of a job's machines, and not their sum.
    pub is_per_machine: bool,
    /// The speed at which it was measured, whichever it is.
    pub nominal_speed: Option<f64>,
    pub top_speeds: TopSpeeds,
}

impl Work {
    /// How much of the column a job gets through in a unit of time, at top speed.
    pub fn per_second(&self, job: &JobRow) -> f64 {
        let is_timed = self.is_run_time || self.nominal_speed.is_some();
        self.sharing(job)
            * if is_timed {
                1.0
            } else {
                self.top_speeds.of_job(job)
            }
    }

    /// `rule` gives the deadline, if the job has none.
    pub fn job(&self, listed_job: ListedJob, rule: DeadlineRule) -> JobRow {
        let ListedJob { job, .. } = listed_job;
        let (release, written) = (listed_job.release.value(), listed_job.work.value());
        let logged_speed = self.nominal_speed.unwrap_or(self.top_speeds.of_job(&job));
        let is_measured = self.is_run_time || self.nominal_speed.is_some();
        let speed = if is_measured { logged_speed } else { 1.0 };
        let copies = if self.is_per_machine {
            width(&job)
        } else {
            1.0
        };
        let deadline = match listed_job.deadline {
            Some(deadline) => deadline.value(),
            None => rule.deadline(release, written / self.sharing(&job), None),
        };
        // A nominal speed says that the jobs have run, so each has a start.
        let start = listed_job.start.map(Quantity::value);
        let start = start.or(self.nominal_speed.map(|_| release));
        JobRow {
            release,
            deadline,
            work: written * copies * speed,
            hint: start.map(|start| Hint {
                start,
                speed: Some(logged_speed),
            }),
            ..job
        }
    }

    /// Notes the readings that make a difference to these jobs.
    pub fn explain(&self, listed: &[ListedJob], notes: &mut Vec<String>) {
        let jobs = || listed.iter().map(|listed_job| &listed_job.job);
        let top = jobs()
            .map(|job| self.top_speeds.of_job(job))
            .find(|&top| top != 1.0);
        if let Some(top) = top.filter(|_| self.nominal_speed.is_none()) {
            notes.push(match self.is_run_time {
                true => {
                    "work is written as a time, so is the run time at top speed (--nominal-speed)"
                        .to_owned()
                }
                false => format!(
                    "work is the run time at speed 1, and the top speed is {}; if it was measured \
                     there, give --nominal-speed {top}",
                    figure(top)
                ),
            });
        }
        if self.is_run_time && !self.is_per_machine && jobs().any(|job| width(job) > 1.0) {
            let note = "work is the sum over a job's machines; if it is the time on each, name the column \"run time\"";
            notes.push(note.to_owned());
        }
    }

    /// The machines that the column's figure is shared among.
    fn sharing(&self, job: &JobRow) -> f64 {
        if self.is_per_machine { 1.0 } else { width(job) }
    }
}

fn width(job: &JobRow) -> f64 {
    job.max_parallelism.unwrap_or(1).max(1) as f64
}
