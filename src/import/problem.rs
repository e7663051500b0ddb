//! Recognises a file of jobs, and completes it to a JSON problem.

use super::error::{Column, ImportError};
use super::formats::cost;
use super::formats::jobs::job::{self, Job};
use super::formats::jobs::log::Log;
use super::formats::jobs::{list, sacct, swf};
use super::settings::Settings;
use super::text::table::Table;
use super::text::{self, Document, is_json};
use crate::render::words::counted;

/// A JSON problem, and what is known of where it came from.
pub(crate) struct Imported {
    pub json: String,
    pub basis: Basis,
    /// The line of each job, unless the file was JSON.
    pub(super) lines: Vec<usize>,
    columns: Vec<(&'static str, Column)>,
}

/// What a schedule's figures mean.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Basis {
    /// The speed at which the jobs really ran.
    pub logged_speed: Option<f64>,
    pub in_seconds: bool,
    /// Whether power follows the built-in curve, on which full power is 1.
    pub assumed_power: bool,
}

/// Recognises `text` by its content, and sets `fields` in the problem that it holds.
/// Whatever was skipped or assumed on the way is added to `notes`.
pub(crate) fn read(
    text: String,
    fields: Document,
    settings: &Settings,
    notes: &mut Vec<String>,
) -> Result<Imported, ImportError> {
    if is_json(&text) {
        return from_json(text, fields, settings);
    }
    let text = text::with_unix_line_ends(&text);
    if swf::is_swf(&text) {
        from_log(swf::read(&text)?, fields, settings, notes)
    } else if let Some(table) = Table::find(&text, sacct::is_header) {
        from_log(sacct::read(table, settings)?, fields, settings, notes)
    } else if let Some(table) = Table::find(&text, list::is_header) {
        from_list(list::read(table, settings, notes)?, fields, settings, notes)
    } else if text.trim().is_empty() {
        Err(ImportError::new("the file is empty"))
    } else {
        Err(ImportError::new(
            "this is not a JSON problem, a CSV job list (a header of id, release, deadline, work), \
             an SWF log, or the output of sacct --parsable2 with its header",
        ))
    }
}

fn from_json(json: String, fields: Document, settings: &Settings) -> Result<Imported, ImportError> {
    if let Some(flag) = settings.flag_for_rows() {
        let message = format!("{flag} is for job lists and logs, and this is a JSON problem");
        return Err(ImportError::new(message));
    }
    Ok(Imported {
        json: fields.laid_over(json),
        basis: Basis::default(),
        lines: Vec::new(),
        columns: Vec::new(),
    })
}

fn from_list(
    mut list: list::List,
    fields: Document,
    settings: &Settings,
    notes: &mut Vec<String>,
) -> Result<Imported, ImportError> {
    job::select(&mut list.jobs, |job| job.release, settings, notes)?;
    if fields.get("machines").is_none() {
        let message = "a job list does not say how many machines there are; give --machines";
        return Err(ImportError::new(message));
    }
    let basis = Basis {
        logged_speed: settings.nominal_speed,
        ..Basis::default()
    };
    Imported::of_jobs(&list.jobs, list.columns, fields, basis)
}

fn from_log(
    mut log: Log,
    mut fields: Document,
    settings: &Settings,
    notes: &mut Vec<String>,
) -> Result<Imported, ImportError> {
    notes.extend(log.skips());
    // The cluster is as large in the part that is kept as in the whole log.
    let (machines, source) = log.size();
    job::select(&mut log.jobs, |job| job.release, settings, notes)?;
    if fields.get("machines").is_none() {
        fields.set("machines", &machines)?;
        notes.push(format!(
            "{}: {source} (--machines)",
            counted(machines, "machine")
        ));
    }
    let rule = settings.deadline.unwrap_or_default();
    notes.push(format!("deadlines: logged start + {rule} (--deadline)"));

    let top_speed = fields.get("cost").and_then(cost::top_speed);
    let speed = settings.nominal_speed.or(top_speed).unwrap_or(1.0);
    let assumed_power = fields.get("cost").is_none();
    if assumed_power {
        notes.push(cost::assume_typical_server(&mut fields, speed)?);
    } else {
        notes.push(format!(
            "run times were logged at speed {speed} (--nominal-speed)"
        ));
    }
    if fields.get("idle_power").is_none() {
        notes.push("idle machines draw nothing (--idle-power)".to_owned());
    }
    let basis = Basis {
        logged_speed: Some(speed),
        in_seconds: true,
        assumed_power,
    };
    Imported::of_jobs(&log.into_jobs(rule, speed), Vec::new(), fields, basis)
}

impl Imported {
    fn of_jobs(
        jobs: &[Job],
        columns: Vec<(&'static str, Column)>,
        mut fields: Document,
        basis: Basis,
    ) -> Result<Self, ImportError> {
        // JSON would spell an infinity as null.
        let overflows = |job: &&Job| !job.deadline.is_finite() || !job.work.is_finite();
        if let Some(job) = jobs.iter().find(overflows) {
            return Err(ImportError::on_line(
                job.line,
                "the job's times or work are too large",
            ));
        }
        fields.set_list("jobs", jobs)?;
        Ok(Self {
            json: fields.to_string(),
            basis,
            lines: jobs.iter().map(|job| job.line).collect(),
            columns,
        })
    }

    /// The place in the file that a JSON Pointer into a job stands for.
    pub fn locate(&self, pointer: &str) -> Option<String> {
        let mut steps = pointer.strip_prefix("/jobs/")?.split('/');
        let line = self.lines.get(steps.next()?.parse::<usize>().ok()?)?;
        let Some(field) = steps.next() else {
            return Some(format!("line {line}"));
        };
        let within: String = steps.map(|step| format!("/{step}")).collect();
        let place = match self.columns.iter().find(|(name, _)| *name == field) {
            Some((_, column)) => format!("line {line}, {column} {within}"),
            None => format!("line {line}, {field}"),
        };
        Some(place.trim_end().to_owned())
    }
}
