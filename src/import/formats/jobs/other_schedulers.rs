//! The accounting files of schedulers that are recognised but not read. Their layouts change from
//! version to version, and a few of their fields make a [table](super::table_log) that is read.

use crate::import::error::ImportError;
use crate::import::text::table::MOST_LINES_ABOVE;

const LSF: &str = "this is a log of LSF, which is not read as it is; export a CSV table with the \
    header jobId,submitTime,startTime,eventTime,numProcessors, from those fields of the JOB_FINISH \
    records in lsb.acct (the 4th, 8th, 11th, 3rd and 7th), and add a column time_limit in seconds \
    if you have the run limits";
const GRID_ENGINE: &str = "this is a log of Grid Engine, which is not read as it is; export a CSV \
    table with the header job_number,submission_time,start_time,end_time,slots, from those fields \
    of its accounting file (the 6th, 9th, 10th, 11th and 35th), and add a column h_rt in seconds \
    if you have the time limits";
/// The oldest accounting files of Grid Engine have this many fields, and later ones more.
const GRID_ENGINE_FIELDS: usize = 43;

/// Gives an error that says what to export, if `text` is such a file.
pub fn refuse(text: &str) -> Result<(), ImportError> {
    for line in text.lines().take(MOST_LINES_ABOVE) {
        if is_of_lsf(line) {
            return Err(ImportError::new(LSF));
        }
        if is_of_grid_engine(line) {
            return Err(ImportError::new(GRID_ENGINE));
        }
    }
    Ok(())
}

/// A record of `lsb.acct` or `lsb.events`, or a line of `bacct`, `bhist -l` or `bjobs`.
fn is_of_lsf(line: &str) -> bool {
    let is_record = ["\"JOB_FINISH\" \"", "\"JOB_FINISH2\" \"", "\"JOB_NEW\" \""]
        .iter()
        .any(|start| line.starts_with(start));
    is_record
        || line.starts_with("Accounting information about jobs that are")
        || line.starts_with("Job <") && line.contains("User <")
        || line.starts_with("JOBID ") && (line.contains("_HOST") || line.contains("FINISH_TIME"))
}

/// A record of the accounting file, or a line of `qacct -j`.
fn is_of_grid_engine(line: &str) -> bool {
    let fields: Vec<&str> = line.split(':').take(GRID_ENGINE_FIELDS).collect();
    let is_number = |field: usize| fields[field].parse::<u64>().is_ok();
    let is_record = fields.len() == GRID_ENGINE_FIELDS && [5, 8, 9, 10].into_iter().all(is_number);
    is_record || line.starts_with("qsub_time  ") || line.starts_with("jobnumber  ")
}
