//! A CSV job list: a column for each field of a job.

mod columns;
mod day_numbers;
mod rows;
mod time_axis;
mod top_speeds;
mod work;

use super::ids::number_repeats;
use super::job::{self, JobRow};
use super::timed::Timed;
use crate::import::error::{Column, ImportError};
use crate::import::formats::cost;
use crate::import::settings::Settings;
use crate::import::text::table::Table;
use crate::wire::Draft;
use crate::words::counted;
use columns::Columns;
pub use columns::is_header;
use rows::{ListedJob, Reader};
use time_axis::TimeAxis;
use top_speeds::TopSpeeds;
use work::Work;

pub struct List {
    pub jobs: Vec<JobRow>,
    /// The column that each field of a job came from.
    pub columns: Vec<(&'static str, Column)>,
}

/// Reads the jobs by the costs and units of `draft`, and sets the units that they show.
pub fn read(
    table: Table,
    draft: &mut Draft,
    settings: &Settings,
    notes: &mut Vec<String>,
) -> Result<List, ImportError> {
    let table = table.with_units()?.mend_quotes();
    let columns = Columns::of(&table, settings)?;
    let mut reader = Reader::new(&table, &columns, settings);
    let mut listed = reader.jobs(&table, notes)?;
    note_columns(&table, &columns, notes);

    let is_timed = |listed_job: &ListedJob| listed_job.work.plain().is_none();
    let work = Work {
        is_run_time: columns.is_work_per_machine
            || columns.work.unit.is_some()
            || listed.iter().any(is_timed),
        is_per_machine: columns.is_work_per_machine,
        nominal_speed: settings.nominal_speed,
        top_speeds: TopSpeeds::of(draft),
    };
    let time_unit = draft.units.time.clone();
    let axis = TimeAxis {
        columns: &columns,
        notation: &reader.notation,
        work: &work,
        stated: time_unit.as_deref(),
    };
    if axis.align(&mut listed, notes)? {
        draft.units.time = Some("s".to_owned());
    }
    notes.extend(reader.notation.notes_with_zone());

    job::select(
        &mut listed,
        |listed_job| listed_job.release.value(),
        settings,
        notes,
    )?;
    if draft.machine_count().is_none() {
        let message = "a job list does not say how many machines there are; give --machines";
        return Err(ImportError::new(message));
    }
    let rule = settings.deadline.unwrap_or_default();
    if listed
        .iter()
        .any(|listed_job| listed_job.deadline.is_none())
    {
        notes.push(format!("missing deadlines: release + {rule} (--deadline)"));
    }
    work.explain(&listed, notes);
    cost::review(draft, settings.nominal_speed, notes);
    let mut jobs: Vec<JobRow> = listed.into_iter().map(|it| work.job(it, rule)).collect();
    if let renamed @ 1.. = number_repeats(&mut jobs) {
        let renamed = counted(renamed, "job");
        notes.push(format!(
            "{renamed} with the id of an earlier one: renamed like id#2"
        ));
    }
    Ok(List {
        jobs,
        columns: columns.fields(),
    })
}

fn note_columns(table: &Table, columns: &Columns, notes: &mut Vec<String>) {
    const MOST_NAMED: usize = 20;
    let used = columns.fields();
    let unused = table.columns().iter().filter(|column| {
        !column.name.is_empty() && used.iter().all(|(_, used)| used.index != column.index)
    });
    let unused: Vec<&Column> = unused.collect();
    for column in unused.iter().take(MOST_NAMED) {
        notes.push(format!("ignored {column}"));
    }
    if unused.len() > MOST_NAMED {
        notes.push(format!(
            "ignored {}",
            counted(unused.len() - MOST_NAMED, "more column")
        ));
    }
    if columns.max_parallelism.is_none() && columns.is_work_per_machine && !unused.is_empty() {
        let note = "each job runs on one machine, unless --column cpus=NAME gives its width";
        notes.push(note.to_owned());
    }
    let moments = columns.times().into_iter().flatten();
    notes.extend(moments.filter_map(Timed::note_on_zone));
    if let Some((per, column)) = columns.per.zip(columns.max_parallelism) {
        let machine = per.noun();
        notes.push(format!(
            "{column} gives the jobs' widths, so a machine is one {machine} (--column, --per)"
        ));
    }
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
