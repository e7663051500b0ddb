//! A log from any scheduler, as a table with a row for each job that ran: when it was submitted,
//! when it ran, and how wide it was.

mod columns;
mod times;

use super::job::count;
use super::log::{Figure, Log, RecordedRun, Skip};
use super::roles::{GivenRole, Role, has_given_name};
use super::timed::Timed;
use crate::import::error::{Column, ImportError};
use crate::import::text::conventions::Conventions;
use crate::import::text::row::{Row, has_digit};
use crate::import::text::table::Table;
use crate::import::text::value::Notation;
pub use columns::LogColumns;
use times::TimeReader;

/// The table under the first line that may name the columns of a log.
pub fn find(text: &str, given: &[GivenRole]) -> Result<Option<Table>, ImportError> {
    let is_header = |keys: &[String]| {
        let has = |role: &Role| {
            let mut names = role.keys();
            names.any(|name| keys.iter().any(|key| key.starts_with(name)))
        };
        let of_a_run = [Role::Start, Role::End, Role::RunTime, Role::TimeLimit];
        let is_usual = has(&Role::Release) && of_a_run.iter().filter(|it| has(it)).count() >= 2;
        is_usual || has_given_name(keys, given)
    };
    match Table::find(text, is_header) {
        Some(table) => Ok(Some(table.with_units()?.mend_quotes())),
        None => Ok(None),
    }
}

pub fn read(
    table: &Table,
    columns: &LogColumns,
    conventions: &Conventions,
) -> Result<Log, ImportError> {
    let rows: Vec<Row> = table.rows().collect::<Result<_, _>>()?;
    let notation = Notation::new(conventions, table.delimiter);
    let times = TimeReader::new(&rows, columns, notation);
    let mut log = Log::counting(columns.per);
    log.tally.remark(columns.note());
    let mut last_id = "";
    for (number, row) in (1..).zip(&rows) {
        let id = row.filled(columns.id).map(|cell| cell.text);
        let has_time = |timed: &Timed| has_digit(row.cell(timed.column).text);
        // The steps of job 12 follow it as 12.batch or 12.0.
        let parent = id.and_then(|id| id.strip_prefix(last_id));
        if !last_id.is_empty() && parent.is_some_and(|rest| rest.starts_with('.')) {
            log.tally.skip(Skip::JobStep);
        } else if !columns.moments().any(has_time) {
            log.tally.skip(Skip::NoRow);
        } else {
            last_id = id.unwrap_or_default();
            let id = id.map_or_else(|| number.to_string(), str::to_owned);
            let job = run(row, id, columns, &times)?.job(columns.per, &mut log.tally);
            log.add(job);
        }
    }
    for note in times.notes(&rows, columns) {
        log.tally.remark(note);
    }
    if let Some(limits) = &columns.time_limit {
        drop_limits_if_mostly_broken(&mut log, limits.column);
    }
    Ok(log)
}

fn run<'a>(
    row: &'a Row,
    id: String,
    columns: &LogColumns<'a>,
    times: &TimeReader,
) -> Result<RecordedRun<'a>, ImportError> {
    let moment =
        |timed: &Option<Timed>| timed.as_ref().map_or(Ok(None), |it| times.moment(row, it));
    let length =
        |timed: &Option<Timed>| timed.as_ref().map_or(Ok(None), |it| times.length(row, it));
    let end = moment(&columns.end)?;
    let mut elapsed = length(&columns.run_time)?;
    if let (Some(elapsed), None) = (&mut elapsed, end) {
        // Nothing contradicts it, and a note names the unit that was assumed.
        elapsed.is_exact = true;
    }
    let machines = |column: &Column| machines(row, column, &times.notation);
    Ok(RecordedRun {
        line: row.line,
        id,
        // The tasks of an array may share an id, and must not be taken for one run listed twice.
        has_unique_id: false,
        cluster: None,
        state: row.filled(columns.state).map_or("", |cell| cell.text),
        submit: times.moment(row, &columns.submit)?,
        eligible: None,
        start: moment(&columns.start)?,
        end,
        logs_start: columns.start.is_some(),
        logs_end: columns.end.is_some(),
        zone_is_assumed: times.notation.assumes_utc(),
        elapsed,
        suspended: end.is_none().then_some(0.0),
        time_limit: length(&columns.time_limit)?.map(|limit| limit.value),
        allocated: machines(columns.width)?,
        requested: None,
        has_gpus: columns
            .gpus
            .is_some_and(|gpus| matches!(machines(gpus), Ok(Some(_)))),
        assumed: Vec::new(),
    })
}

/// Gives `None` where the cell has no digit, 0, or a stand-in such as -1.
fn machines(
    row: &Row,
    column: &Column,
    notation: &Notation,
) -> Result<Option<Figure>, ImportError> {
    let cell = row.cell(column);
    if !has_digit(cell.text) {
        return Ok(None);
    }
    cell.read(|text| match notation.number(text)? {
        ..=0.0 => Ok(None),
        number => Ok(Some(Figure::exact(count(number)? as f64))),
    })
}

/// A scheduler stops a job soon after its limit. Limits that most jobs far outrun are in another
/// unit, most likely minutes, and would mislead.
fn drop_limits_if_mostly_broken(log: &mut Log, column: &Column) {
    let limited = log
        .jobs
        .iter()
        .filter_map(|job| Some(job.run_time / job.time_limit?));
    let shares_used: Vec<f64> = limited.collect();
    let broken = shares_used.iter().filter(|&&share| share > 2.0).count();
    if 4 * broken > shares_used.len() {
        for job in &mut log.jobs {
            job.time_limit = None;
        }
        log.tally.remark(format!(
            "ignored the time limits in {column}, which many jobs far outrun; name their unit in \
             the header, as in \"limit (min)\""
        ));
    }
}
