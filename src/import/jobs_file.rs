//! Recognises a file of jobs by its content, and puts them into a draft.

use super::additions::Additions;
use super::error::ImportError;
use super::formats::cost;
use super::formats::jobs::log::Log;
use super::formats::jobs::sacct::COMMAND as SACCT_COMMAND;
use super::formats::jobs::{job, list, read_log, sacct};
use super::imported::Imported;
use super::per::Per;
use super::settings::Settings;
use super::text::table::Table;
use super::text::{self, is_json};
use super::typical_server;
use crate::words::{counted, zone_name};

pub(super) fn is_problem(text: &str) -> bool {
    is_json(text) && !sacct::json::is_log(text)
}

/// Refuses the flags that mean nothing for a JSON problem.
pub(super) fn check_problem(settings: &Settings, additions: &Additions) -> Result<(), ImportError> {
    if let Some(flag) = settings.flag_for_rows() {
        let message = format!("{flag} is for job lists and logs, and this is a JSON problem");
        return Err(ImportError::new(message));
    }
    additions.check(false, false)
}

/// Adds the jobs of a log or a list.
pub(super) fn add_jobs(
    imported: &mut Imported,
    text: &str,
    settings: &Settings,
    additions: &Additions,
    notes: &mut Vec<String>,
) -> Result<(), ImportError> {
    let text = &text::with_unix_line_ends(text);
    if let Some(log) = read_log(text, settings)? {
        let watts = additions.typical_watts(log.per);
        add_log(imported, log, settings, watts, notes)?;
    } else if let Some(table) = Table::find(text, |keys| list::is_header(keys, &settings.columns)) {
        let list = list::read(table, &mut imported.draft, settings, notes)?;
        imported.add_jobs(list.jobs)?;
        imported.sources.columns = list.columns;
        imported.basis.logged_speed = settings.nominal_speed;
    } else if text.trim().is_empty() {
        return Err(ImportError::new("the file is empty"));
    } else {
        return Err(sacct::why_not_a_log(text).unwrap_or_else(|| {
            ImportError::new(format!(
                "this is not a JSON problem, a CSV job list (a header of id, release, deadline, work), \
                 a log as CSV (id, submit, start, end, cpus), an SWF log, a PBS accounting log, or the output of sacct with its header: {SACCT_COMMAND}"
            ))
        }));
    }
    additions.check(imported.basis.is_log, imported.basis.assumed_power)
}

/// For a command that takes only logs.
pub(super) fn not_a_log(text: &str) -> ImportError {
    sacct::why_not_a_log(text).unwrap_or_else(|| {
        ImportError::new(format!(
            "this is not a log of jobs that ran, such as the output of {SACCT_COMMAND}"
        ))
    })
}

/// `watts` is the full power of the typical server, if it is not to be 1.
fn add_log(
    imported: &mut Imported,
    mut log: Log,
    settings: &Settings,
    watts: Option<f64>,
    notes: &mut Vec<String>,
) -> Result<(), ImportError> {
    size_cluster(imported, &mut log, settings, notes)?;
    let rule = settings.deadline.unwrap_or_default();
    notes.push(log.deadline_note(rule));
    let speed = settle_logged_power(imported, log.per, settings, watts, notes);
    let is_top_speed = imported.draft.cost.as_ref().and_then(cost::top_speed) == Some(speed);
    imported.add_jobs(log.into_jobs(rule, speed, is_top_speed))
}

/// Keeps the jobs of `log` that the flags select, and sets the machines and the zone that it has.
pub(super) fn size_cluster(
    imported: &mut Imported,
    log: &mut Log,
    settings: &Settings,
    notes: &mut Vec<String>,
) -> Result<(), ImportError> {
    let draft = &mut imported.draft;
    notes.extend(log.tally.notes());
    let mut settings = settings.clone();
    imported.logged_zone = log.time_zone.take();
    if let (None, Some(zone)) = (&settings.conventions.time_zone, &imported.logged_zone) {
        let name = zone_name(zone);
        notes.push(format!(
            "dates are in {name}, as the log's header states (--time-zone)"
        ));
        draft.units.time_zone = Some(zone.clone());
        settings.conventions.time_zone = Some(zone.clone());
    }
    // The cluster is as large in the part that is kept as in the whole log.
    let (all, mut peak) = (log.jobs.len(), log.peak_width());
    let (machines, source) = log.size(peak);
    job::select(&mut log.jobs, |job| job.release, &settings, notes)?;
    if log.jobs.len() < all {
        peak = log.peak_width();
    }
    if draft.machine_count().is_none() {
        draft.set_machines(machines);
        let machines = counted(machines, "machine");
        notes.push(format!("{machines}: {source} (--machines)"));
    }
    imported.basis.is_log = true;
    imported.basis.has_cores = log.per == Per::Cpu;
    imported.basis.excess_peak = Some(peak).filter(|&peak| Some(peak) > draft.machine_count());
    Ok(())
}

/// Gives a log the typical server's power unless it has its own. Returns the speed of its jobs.
pub(super) fn settle_logged_power(
    imported: &mut Imported,
    per: Per,
    settings: &Settings,
    watts: Option<f64>,
    notes: &mut Vec<String>,
) -> f64 {
    let (draft, basis) = (&mut imported.draft, &mut imported.basis);
    let top_speed = draft.cost.as_ref().and_then(cost::top_speed);
    let speed = settings.nominal_speed.or(top_speed).unwrap_or(1.0);
    basis.logged_speed = Some(speed);
    if draft.cost.is_none() {
        notes.push(typical_server::assume(draft, speed, watts, per));
        basis.assumed_power = true;
        basis.assumed_watts = watts;
    } else {
        let other = match per {
            Per::Cpu => "a whole node's or a GPU's",
            Per::Node | Per::Gpu => "one processor's",
        };
        notes.push(format!(
            "the power given is taken to be one {}'s, not {other} (--cost, --per)",
            per.noun()
        ));
        notes.push(format!(
            "run times were logged at speed {speed} (--nominal-speed)"
        ));
    }
    draft.units.time = Some("s".to_owned());
    cost::review(draft, settings.nominal_speed, notes);
    speed
}
