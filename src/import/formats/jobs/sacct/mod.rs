//! The output of Slurm's `sacct`: delimited, in columns of fixed width, or as JSON.
//!
//! Text is cut into sections at each [`header`], and those into records by [`delimited`] or
//! [`fixed`]. [`values`] reads a record as a run, as [`json`] does a job, and the
//! [run](super::log::RecordedRun) weighs its columns against each other.

mod command;
mod delimited;
mod field;
mod fixed;
mod header;
pub mod json;
mod record;
mod section;
mod shape;
mod steps;
mod values;

use super::log::Log;
use crate::import::error::ImportError;
use crate::import::per::Per;
use crate::import::text::conventions::Conventions;
pub use command::COMMAND;
use section::sections;
pub use section::{is_left_to_it, is_log, why_not_a_log};
use steps::Steps;
use values::Values;

pub fn read(text: &str, conventions: &Conventions, per: Per) -> Result<Log, ImportError> {
    let mut log = Log::counting(per);
    let mut values = Values::new(conventions, per);
    // Any date may be the one that shows how the others are to be read.
    for section in sections(text, per) {
        section.header.check_complete(per)?;
        section.for_each_row(&mut |row| {
            if let Ok(record) = &row {
                values.observe(record);
            }
            Ok(())
        })?;
    }
    let mut steps = Steps::default();
    for section in sections(text, per) {
        section.for_each_row(&mut |row| {
            let job = match row {
                Ok(record) => match steps.job_id(&record, &mut log.tally)? {
                    Ok(id) => values.job(id, &record, &mut log.tally)?,
                    Err(reason) => Err(reason),
                },
                Err(reason) => Err(reason),
            };
            log.add(job);
            Ok(())
        })?;
    }
    for note in values.notes() {
        log.tally.remark(note);
    }
    log.join_repeats();
    log.note_several_clusters();
    Ok(log)
}
