//! The accounting log of PBS Professional, OpenPBS and Torque.
//!
//! Each line is `date;type;id;name=value …`. A record of type `E` ends a job, and one of type `R`
//! ends a run that is to be repeated. Their times are Unix seconds, so no zone is needed.

mod record;
mod resources;

use super::log::{Assumption, Log, LoggedJob, Skip, Submission, Tally};
use crate::import::error::ImportError;
use crate::import::per::Per;
use crate::import::text::table::MOST_LINES_ABOVE;
use record::Record;

/// Prologues and the staging of files hold a job's nodes for up to about this long without counting
/// as its run time. A longer gap is a suspension.
const LONGEST_OVERHEAD: f64 = 300.0;

pub fn is_log(text: &str) -> bool {
    let mut head = text.lines().take(MOST_LINES_ABOVE);
    head.any(|line| Record::of(0, line).is_some())
}

pub fn read(text: &str, per: Per) -> Result<Log, ImportError> {
    let mut log = Log::counting(per);
    for (number, line) in (1..).zip(text.lines()) {
        match Record::of(number, line) {
            Some(record) if matches!(record.kind, "E" | "R") => {
                let job = job(&record, per, &mut log.tally)?;
                log.add(job);
            }
            Some(_) => log.tally.skip(Skip::OtherEvent),
            None if line.contains(char::is_alphanumeric) => log.tally.skip(Skip::NoRow),
            None => {}
        }
    }
    log.join_repeats();
    Ok(log)
}

fn job(
    record: &Record,
    per: Per,
    tally: &mut Tally,
) -> Result<Result<LoggedJob, Skip>, ImportError> {
    // The record of a whole array spans its tasks, which have their own.
    if record.id.contains("[]") {
        return Ok(Err(Skip::WholeArray));
    }
    let Some(start) = record.time("start")? else {
        return Ok(Err(Skip::NeverRan));
    };
    let span = record.time("end")?.map(|end| end - start);
    let walltime = record.duration("resources_used.walltime")?;
    let run_time = match (walltime, span) {
        (_, Some(..0.0)) => return Ok(Err(Skip::EndsEarly)),
        (Some(walltime), Some(span)) => walltime.min(span),
        (Some(only), None) | (None, Some(only)) => only,
        (None, None) => return Ok(Err(Skip::NoRunTime)),
    };
    if run_time == 0.0 {
        return Ok(Err(Skip::NeverRan));
    }
    let width = resources::count(record, per)?;
    if width == 0 {
        return Ok(Err(Skip::lacking(per)));
    }
    let mut assume_if = |condition: bool, assumption| {
        if condition {
            tally.assume(assumption, record.id);
        }
    };
    let gap = span.map_or(0.0, |span| span - run_time);
    let suspended = if gap > LONGEST_OVERHEAD { gap } else { 0.0 };
    assume_if(suspended > 0.0, Assumption::Suspended);
    let has_gpus = resources::count(record, Per::Gpu).is_ok_and(|gpus| gpus > 0);
    assume_if(has_gpus && per != Per::Gpu, Assumption::Gpus);

    let created = record.time("ctime")?;
    let eligible = record.time("etime")?.or(record.time("qtime")?).or(created);
    assume_if(eligible.is_none(), Assumption::NoSubmitTime);
    assume_if(eligible > Some(start), Assumption::EarlyStart);
    let time_limit = record.duration("Resource_List.walltime")?;
    Ok(Ok(LoggedJob {
        line: record.line,
        id: record.id.to_owned(),
        submission: Some(Submission {
            time: created,
            cluster: None,
        }),
        release: eligible.map_or(start, |eligible| eligible.min(start)),
        start,
        run_time,
        suspended,
        width,
        time_limit: time_limit.filter(|&limit| limit > 0.0),
    }))
}
