//! Jobs that an SWF log lists in parts, with the statuses 2 to 4.
//!
//! The format asks for a summary row beside the parts. Some logs have none, and others put exit
//! codes in that column, so a row counts as a part only if its job has another row.

use std::collections::{HashMap, HashSet};

use super::record::Record;
use crate::import::formats::jobs::log::{Assumption, Log, LoggedJob, Skip, Tally};

/// Adds each job in the place of its summary, or else of its first part.
pub fn add_jobs<'a>(records: &[Record<'a>], log: &mut Log) {
    let job_of = |record: &Record<'a>| (record.id, record.origin.to_bits());
    let is_part = |record: &Record| record.is_part && record.is_numbered();
    let mut parts = HashMap::<_, Vec<&Record>>::new();
    for part in records.iter().filter(|record| is_part(record)) {
        parts.entry(job_of(part)).or_default().push(part);
    }
    let is_summary = |record: &Record<'a>| {
        !record.is_part && record.run_time.is_some() && parts.contains_key(&job_of(record))
    };
    let summaries = records.iter().filter(|record| is_summary(record));
    let summed_up: HashSet<_> = summaries.map(job_of).collect();

    for record in records {
        let job = if !is_part(record) {
            let own_parts = parts
                .remove(&job_of(record))
                .filter(|_| record.run_time.is_some());
            summary(record, &own_parts.unwrap_or_default(), &mut log.tally)
        } else if summed_up.contains(&job_of(record)) {
            Err(Skip::Partial)
        } else if let Some(parts) = parts.remove(&job_of(record)) {
            joined(&parts, &mut log.tally)
        } else {
            continue;
        };
        log.add(job);
    }
}

/// A summary's run time is that of all parts, so only they show when the job finished.
fn summary(record: &Record, parts: &[&Record], tally: &mut Tally) -> Result<LoggedJob, Skip> {
    let mut job = record.job(tally)?;
    if let Some(last) = runs(parts, job.release).last() {
        job.suspended = (last.end - job.finish()).max(0.0);
    }
    if job.suspended > 0.0 {
        tally.assume(Assumption::Parts, &job.id);
    }
    Ok(job)
}

/// Parts of different widths become their work at the greatest width.
fn joined(parts: &[&Record], tally: &mut Tally) -> Result<LoggedJob, Skip> {
    let mut whole = *parts[0];
    whole.run_time = parts.iter().find_map(|part| part.run_time);
    let mut job = whole.job(tally)?;
    let runs = runs(parts, job.release);
    let width = |run: &Run| run.processors.unwrap_or(job.width);
    let work = runs.iter().map(|run| run.length * width(run) as f64);
    let work: f64 = work.sum();
    job.width = runs.iter().map(width).fold(job.width, usize::max);
    if let [_, .., last] = &runs[..] {
        job.run_time = work / job.width as f64;
        job.suspended = (last.end - job.finish()).max(0.0);
        tally.assume(Assumption::Parts, &job.id);
    } else {
        tally.assume(Assumption::LonePart, &job.id);
    }
    Ok(job)
}

struct Run {
    end: f64,
    length: f64,
    processors: Option<usize>,
}

/// A part waits from its own submit time if that places it after the last, else from the last's end.
fn runs(parts: &[&Record], release: f64) -> Vec<Run> {
    let mut end = release;
    let runs = parts.iter().map(|part| {
        let (wait, length) = (part.wait.unwrap_or(0.0), part.run_time.unwrap_or(0.0));
        let own_start = part.release().map(|release| release + wait);
        end = own_start
            .filter(|&start| start >= end)
            .unwrap_or(end + wait)
            + length;
        Run {
            end,
            length,
            processors: part.processors(),
        }
    });
    runs.collect()
}
