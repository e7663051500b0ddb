//! Recognises a file of jobs, and completes it to a JSON problem.

use super::SACCT_COMMAND;
use super::additions::Additions;
use super::error::ImportError;
use super::formats::cost;
use super::formats::jobs::log::Log;
use super::formats::jobs::{job, list, sacct, swf};
use super::imported::{Basis, Imported};
use super::settings::Settings;
use super::text::table::Table;
use super::text::{self, Document, is_json};
use super::typical_server;
use crate::units::Units;
use crate::words::{counted, zone_name};

/// Recognises `text` by its content, and sets `fields` in the problem that it holds.
/// Whatever was skipped or assumed on the way is added to `notes`.
pub(crate) fn read(
    text: String,
    fields: Document,
    settings: &Settings,
    additions: &Additions,
    notes: &mut Vec<String>,
) -> Result<Imported, ImportError> {
    let watts = additions.typical_watts();
    let imported = if sacct::json::is_log(&text) {
        from_log(sacct::json::read(&text)?, fields, settings, watts, notes)?
    } else if is_json(&text) {
        from_json(text, fields, settings)?
    } else {
        let text = text::with_unix_line_ends(&text);
        from_rows(&text, fields, settings, watts, notes)?
    };
    additions.check(imported.basis.is_log, imported.basis.assumed_power)?;
    Ok(imported)
}

/// `watts` is the full power of the typical server, if it is not to be 1.
fn from_rows(
    text: &str,
    fields: Document,
    settings: &Settings,
    watts: Option<f64>,
    notes: &mut Vec<String>,
) -> Result<Imported, ImportError> {
    if swf::is_swf(text) {
        from_log(swf::read(text)?, fields, settings, watts, notes)
    } else if sacct::is_log(text) {
        let log = sacct::read(text, &settings.conventions)?;
        from_log(log, fields, settings, watts, notes)
    } else if let Some(table) = Table::find(text, list::is_header) {
        list::read(table, fields, settings, notes)
    } else if text.trim().is_empty() {
        Err(ImportError::new("the file is empty"))
    } else if let Some(error) = sacct::why_not_a_log(text) {
        Err(error)
    } else {
        Err(ImportError::new(format!(
            "this is not a JSON problem, a CSV job list (a header of id, release, deadline, work), \
             an SWF log, or the output of sacct with its header: {SACCT_COMMAND}"
        )))
    }
}

fn from_json(json: String, fields: Document, settings: &Settings) -> Result<Imported, ImportError> {
    if let Some(flag) = settings.flag_for_rows() {
        let message = format!("{flag} is for job lists and logs, and this is a JSON problem");
        return Err(ImportError::new(message));
    }
    Ok(Imported::of_json(fields.laid_over(json)))
}

fn from_log(
    mut log: Log,
    mut fields: Document,
    settings: &Settings,
    watts: Option<f64>,
    notes: &mut Vec<String>,
) -> Result<Imported, ImportError> {
    notes.extend(log.tally.notes());
    let mut settings = settings.clone();
    let logged_zone = log.time_zone.take();
    if let (None, Some(zone)) = (&settings.conventions.time_zone, &logged_zone) {
        let name = zone_name(zone);
        notes.push(format!(
            "dates are in {name}, as the log's header states (--time-zone)"
        ));
        fields.set_time_zone(zone)?;
        settings.conventions.time_zone = Some(zone.clone());
    }
    // The cluster is as large in the part that is kept as in the whole log.
    let (all, mut peak) = (log.jobs.len(), log.peak_processors());
    let (machines, source) = log.size(peak);
    job::select(&mut log.jobs, |job| job.release, &settings, notes)?;
    if log.jobs.len() < all {
        peak = log.peak_processors();
    }
    if fields.get("machines").is_none() {
        fields.set("machines", &machines)?;
        notes.push(format!(
            "{}: {source} (--machines)",
            counted(machines, "machine")
        ));
    }
    let rule = settings.deadline.unwrap_or_default();
    notes.push(log.deadline_note(rule));

    let top_speed = fields.get("cost").and_then(cost::top_speed);
    let speed = settings.nominal_speed.or(top_speed).unwrap_or(1.0);
    let assumed_power = fields.get("cost").is_none();
    if assumed_power {
        notes.push(typical_server::assume(&mut fields, speed, watts)?);
        fields.set_within("units", "power", watts.map_or(Units::FULL_MACHINE, |_| "W"))?;
    } else {
        notes.push(
            "the power given is taken to be one processor's, not a whole node's (--cost)"
                .to_owned(),
        );
        notes.push(format!(
            "run times were logged at speed {speed} (--nominal-speed)"
        ));
    }
    fields.set_within("units", "time", "s")?;
    cost::review(&mut fields, settings.nominal_speed, notes)?;
    let machines = fields.get("machines").and_then(|json| json.parse().ok());
    let basis = Basis {
        logged_speed: Some(speed),
        is_log: true,
        assumed_power,
        assumed_watts: watts.filter(|_| assumed_power),
        excess_peak: Some(peak).filter(|&peak| Some(peak) > machines),
    };
    let is_top_speed = assumed_power || top_speed == Some(speed);
    let jobs = log.into_jobs(rule, speed, is_top_speed);
    let mut imported = Imported::of_jobs(&jobs, Vec::new(), fields, basis)?;
    imported.logged_zone = logged_zone;
    Ok(imported)
}
