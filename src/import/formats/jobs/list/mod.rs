//! A CSV job list: a column for each field of a job.

mod columns;
mod day_numbers;
mod entries;
mod time_axis;
mod top_speeds;
mod work;

use super::job;
use crate::import::error::ImportError;
use crate::import::formats::cost;
use crate::import::imported::{Basis, Imported};
use crate::import::settings::Settings;
use crate::import::text::Document;
use crate::import::text::table::Table;
use columns::Columns;
pub use columns::is_header;
use entries::{Entry, Reader};
use time_axis::TimeAxis;
use top_speeds::TopSpeeds;
use work::Work;

/// The problem of these jobs and `fields`.
pub fn read(
    table: Table,
    mut fields: Document,
    settings: &Settings,
    notes: &mut Vec<String>,
) -> Result<Imported, ImportError> {
    let table = table.with_units()?.mend_quotes();
    let columns = Columns::of(&table, settings.deadline.is_some())?;
    let mut reader = Reader::new(&table, &columns, settings);
    let mut entries = reader.entries(&table, notes)?;
    note_columns(&table, &columns, notes);

    let is_timed = |entry: &Entry| entry.work.plain().is_none();
    let work = Work {
        is_run_time: columns.is_work_per_machine
            || columns.work.unit.is_some()
            || entries.iter().any(is_timed),
        is_per_machine: columns.is_work_per_machine,
        nominal_speed: settings.nominal_speed,
        top_speeds: TopSpeeds::of(&fields),
    };
    let time_unit = fields.text_within("units", "time");
    let axis = TimeAxis {
        columns: &columns,
        notation: &reader.notation,
        work: &work,
        stated: time_unit.as_deref(),
    };
    if axis.align(&mut entries, notes)? {
        fields.set_within("units", "time", "s")?;
    }
    notes.extend(reader.notation.notes_with_zone());

    job::select(&mut entries, |entry| entry.release.value(), settings, notes)?;
    if fields.get("machines").is_none() {
        let message = "a job list does not say how many machines there are; give --machines";
        return Err(ImportError::new(message));
    }
    let rule = settings.deadline.unwrap_or_default();
    if entries.iter().any(|entry| entry.deadline.is_none()) {
        notes.push(format!("missing deadlines: release + {rule} (--deadline)"));
    }
    work.explain(&entries, notes);
    cost::review(&mut fields, settings.nominal_speed, notes)?;
    let sensitivities = entries.iter().map(|entry| entry.sensitivity).collect();
    let jobs = Vec::from_iter(entries.into_iter().map(|entry| work.job(entry, rule)));
    let basis = Basis {
        logged_speed: settings.nominal_speed,
        ..Basis::default()
    };
    let mut imported = Imported::of_jobs(&jobs, columns.fields(), fields, basis)?;
    imported.sensitivities = sensitivities;
    Ok(imported)
}

fn note_columns(table: &Table, columns: &Columns, notes: &mut Vec<String>) {
    let used = columns.fields();
    let unused = table.columns().iter().filter(|column| {
        !column.name.is_empty() && used.iter().all(|(_, used)| used.index != column.index)
    });
    notes.extend(unused.map(|column| format!("ignored {column}")));
    if let Some(start) = &columns.start {
        notes.push(format!(
            "the saving is against the jobs as they start in {}",
            start.column
        ));
    }
    if columns.id.is_none() {
        notes.push("no column is named id, so the jobs are numbered from 1".to_owned());
    }
}
