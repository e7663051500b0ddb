//! Tells jobs from their steps, also where a narrow column has cut the step's name off the id.

use super::command::export_again;
use super::field::Field;
use super::record::Record;
use crate::import::error::ImportError;
use crate::import::formats::jobs::log::{Assumption, Skip, Tally};

/// `sacct` leaves these empty for a step.
const OF_JOBS_ONLY: [Field; 4] = [
    Field::Partition,
    Field::User,
    Field::Timelimit,
    Field::TimelimitRaw,
];
const STEP_NAMES: [&str; 3] = ["batch", "extern", "interactive"];

#[derive(Default)]
pub struct Steps {
    /// Steps follow their job.
    last_job: String,
}

pub fn is_cut(id: &str) -> bool {
    id.ends_with('+')
}

impl Steps {
    pub fn job_id<'a>(
        &mut self,
        record: &Record<'a>,
        tally: &mut Tally,
    ) -> Result<Result<&'a str, Skip>, ImportError> {
        let ids = [Field::JobId, Field::JobIdRaw].map(|field| record.text(field));
        let mut filled = ids.into_iter().filter(|id| !id.is_empty());
        let whole = filled.clone().find(|id| !is_cut(id));
        let Some(id) = whole.or_else(|| filled.next()) else {
            return Err(ImportError::on_line(record.line, "the job has no id"));
        };
        // The tasks of an array that have yet to start are one row, such as 12_[3-9...].
        if ids.iter().any(|id| id.contains('[')) {
            return Ok(Err(Skip::NeverRan));
        }
        if id.contains('.') || is_cut(id) && self.is_step(id, record)? {
            return Ok(Err(Skip::JobStep));
        }
        if is_cut(id) {
            tally.assume(Assumption::CutId, id);
        }
        id.clone_into(&mut self.last_job);
        Ok(Ok(id))
    }

    fn is_step(&self, id: &str, record: &Record) -> Result<bool, ImportError> {
        let has = |&field: &Field| record.header.column(field).is_some();
        if OF_JOBS_ONLY.iter().any(has) {
            return Ok(OF_JOBS_ONLY
                .iter()
                .all(|&field| record.text(field).is_empty()));
        }
        if STEP_NAMES.contains(&record.text(Field::JobName)) {
            return Ok(true);
        }
        // A step is submitted as it starts.
        let waited = has(&Field::Submit) && record.text(Field::Submit) != record.text(Field::Start);
        if waited || !self.last_job.starts_with(id.trim_end_matches('+')) {
            return Ok(false);
        }
        if is_cut(&self.last_job) {
            let cause = export_again("is cut short, so could be a job or a step");
            return Err(record.error(Field::JobId, &cause));
        }
        Ok(true)
    }
}
