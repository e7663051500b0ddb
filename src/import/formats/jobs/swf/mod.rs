//! The Standard Workload Format of the Parallel Workloads Archive: comments after `;`, then a
//! line of 18 numbers for each job, with -1 for unknown.

mod header;
mod parts;
mod record;

use super::log::Log;
use crate::import::error::ImportError;
use crate::import::per::Per;
use header::Header;
use record::Record;

/// Whether the first line that is not a comment is a row of numbers.
pub fn is_swf(text: &str) -> bool {
    let first = text.lines().find(|line| cells(line).next().is_some());
    first.is_some_and(|line| {
        cells(line).nth(4).is_some() && cells(line).all(|cell| cell.parse::<f64>().is_ok())
    })
}

pub fn read(text: &str, per: Per) -> Result<Log, ImportError> {
    if per != Per::Cpu {
        let message = format!(
            "an SWF log counts only processors, not {}s (--per)",
            per.noun()
        );
        return Err(ImportError::new(message));
    }
    let header = Header(text);
    let mut log = Log::default();
    let (mut origin, zone) = header.clock(&mut log.tally);
    log.time_zone = zone;
    let mut records = Vec::new();
    for (line, text) in (1..).zip(text.lines()) {
        if cells(text).next().is_some() {
            records.push(Record::read(line, cells(text), origin)?);
        } else if let Some(next) = Header(text).unix_start_time() {
            // Each of several logs in a row has its own header.
            origin = next;
        }
    }
    parts::add_jobs(&records, &mut log);
    log.join_repeats();
    // Nodes count as processors only if the log never uses more.
    let nodes = || (header.size("MaxNodes")).filter(|&nodes| nodes >= log.peak_width());
    log.processors = header.size("MaxProcs").or_else(nodes);
    Ok(log)
}

fn cells(line: &str) -> impl Iterator<Item = &str> {
    let data = line.split(';').next().unwrap_or_default();
    data.split_whitespace()
}
