//! A CSV job list: a column for each field of a job.

use super::job::{Job, count};
use super::time_axis::TimeAxis;
use crate::import::deadline::DeadlineRule;
use crate::import::error::{Column, ImportError};
use crate::import::settings::Settings;
use crate::import::text::names::{has_any, key};
use crate::import::text::row::{Cell, Row};
use crate::import::text::table::Table;
use crate::import::text::value::{Notation, is_unlimited};
use crate::render::words::printable;

/// Each field of a job, and the keys of the columns that may hold it.
const FIELDS: [(&str, &[&str]); 8] = [
    ("id", &["id", "jobid", "job", "name"]),
    ("release", &["release", "releasetime"]),
    ("deadline", &["deadline"]),
    ("work", &["work"]),
    ("max_parallelism", &["maxparallelism"]),
    ("priority", &["priority"]),
    ("cost_profile", &["costprofile"]),
    ("cost", &["cost"]),
];

pub struct List {
    pub jobs: Vec<Job>,
    /// The column that each field came from.
    pub columns: Vec<(&'static str, Column)>,
    pub in_seconds: bool,
    /// Whether dates were read as UTC only because nothing named their zone.
    pub assumed_utc: bool,
}

/// Two of the four main columns mark the header, so that a missing one can be named.
pub fn is_header(keys: &[String]) -> bool {
    FIELDS[..4]
        .iter()
        .filter(|(_, names)| has_any(keys, names))
        .count()
        >= 2
}

pub fn read(
    table: Table,
    settings: &Settings,
    notes: &mut Vec<String>,
) -> Result<List, ImportError> {
    let table = table.check_quotes()?;
    let mut columns = Vec::new();
    for (field, keys) in FIELDS {
        columns.extend(table.column(keys)?.map(|column| (field, column.clone())));
    }
    let mut reader = Reader::new(&table, &columns, settings)?;
    let mut rows = table.rows().collect::<Result<Vec<Row>, _>>()?;
    rows.iter().for_each(|row| reader.observe(row));
    if reader.ends_in_totals(&rows) {
        rows.pop();
        notes.push("skipped 1 row: totals".to_owned());
    }
    let jobs = rows.iter().map(|row| reader.job(row));
    let jobs = jobs.collect::<Result<_, _>>()?;

    let is_used = |column: &Column| columns.iter().any(|(_, used)| used.index == column.index);
    let unused = table
        .columns()
        .iter()
        .filter(|column| !is_used(column) && !column.name.is_empty());
    notes.extend(unused.map(|column| format!("ignored {column}")));
    let (in_seconds, assumed_utc) = (
        reader.time_axis.is_in_seconds(),
        reader.notation.assumes_utc(),
    );
    reader.conclude(notes)?;
    Ok(List {
        jobs,
        columns,
        in_seconds,
        assumed_utc,
    })
}

struct Reader<'a> {
    id: &'a Column,
    release: &'a Column,
    deadline: Option<&'a Column>,
    work: &'a Column,
    max_parallelism: Option<&'a Column>,
    priority: Option<&'a Column>,
    cost_profile: Option<&'a Column>,
    cost: Option<&'a Column>,
    settings: &'a Settings,
    notation: Notation,
    time_axis: TimeAxis,
    used_rule: Option<DeadlineRule>,
}

impl<'a> Reader<'a> {
    fn new(
        table: &Table,
        columns: &'a [(&str, Column)],
        settings: &'a Settings,
    ) -> Result<Self, ImportError> {
        let optional = |field| {
            columns
                .iter()
                .find(|found| found.0 == field)
                .map(|found| &found.1)
        };
        let missing = |field: &str, or_else: &str| {
            let names = table
                .columns()
                .iter()
                .map(|column| printable(&column.name, 24));
            let names = names.collect::<Vec<_>>().join(", ");
            table.header_error(format!(
                "no column is named {field} (found {names}){or_else}"
            ))
        };
        let required = |field| optional(field).ok_or_else(|| missing(field, ""));
        if optional("deadline").is_none() && settings.deadline.is_none() {
            return Err(missing(
                "deadline",
                "; add one, or a rule such as --deadline stretch:2",
            ));
        }
        Ok(Self {
            id: required("id")?,
            release: required("release")?,
            deadline: optional("deadline"),
            work: required("work")?,
            max_parallelism: optional("max_parallelism"),
            priority: optional("priority"),
            cost_profile: optional("cost_profile"),
            cost: optional("cost"),
            settings,
            notation: Notation::new(&settings.conventions, table.delimiter),
            time_axis: TimeAxis::default(),
            used_rule: None,
        })
    }

    fn observe(&mut self, row: &Row) {
        let columns = [
            Some(self.release),
            self.deadline,
            Some(self.work),
            self.priority,
        ];
        for cell in columns.into_iter().filter_map(|column| row.filled(column)) {
            self.notation.observe(cell.text);
        }
    }

    /// Whether the last row is a spreadsheet's totals, and not a job that happens to be named so.
    fn ends_in_totals(&self, rows: &[Row]) -> bool {
        let [jobs @ .., last] = rows else {
            return false;
        };
        let work = |row: &Row| Some(self.notation.length(row.cell(self.work).text).ok()?.value());
        let adds_up = || {
            let sums = jobs.iter().map(work).sum::<Option<f64>>().zip(work(last));
            sums.is_some_and(|(sum, total)| (sum - total).abs() <= 1e-6 * total)
        };
        let is_label = |cell: &str| ["total", "totals", "sum"].contains(&key(cell).as_str());
        last.cells.iter().any(is_label) && (last.cell(self.release).text.is_empty() || adds_up())
    }

    fn job(&mut self, row: &Row) -> Result<Job, ImportError> {
        let id = row.cell(self.id).read(|id| Ok(id.to_owned()))?;
        let release = self.time(row.cell(self.release))?;
        let run_time = row
            .cell(self.work)
            .read(|text| self.notation.length(text))?;
        self.time_axis.add(run_time);
        let max_parallelism = (row.filled(self.max_parallelism))
            .map(|cell| cell.read(|text| count(self.notation.number(text)?)))
            .transpose()?;
        let elapsed = run_time.value() / max_parallelism.unwrap_or(1).max(1) as f64;
        let json = |text: &str| {
            serde_json::from_str(text).map_err(|_| "is not a cost function in JSON".to_owned())
        };
        Ok(Job {
            line: row.line,
            id,
            release,
            deadline: self.deadline(row, release, elapsed)?,
            work: run_time.value() * self.settings.nominal_speed.unwrap_or(1.0),
            max_parallelism,
            priority: (row.filled(self.priority))
                .map(|cell| cell.read(|text| self.notation.number(text)))
                .transpose()?,
            cost_profile: row
                .filled(self.cost_profile)
                .map(|cell| cell.text.to_owned()),
            cost: row
                .filled(self.cost)
                .map(|cell| cell.read(json))
                .transpose()?,
            hint: None,
        })
    }

    fn deadline(&mut self, row: &Row, release: f64, run_time: f64) -> Result<f64, ImportError> {
        if let Some(cell) = self.deadline.map(|column| row.cell(column)) {
            if !cell.text.is_empty() && !is_unlimited(cell.text) {
                return self.time(cell);
            }
            if self.settings.deadline.is_none() {
                return Err(cell.error("is no deadline; give a rule such as --deadline stretch:2"));
            }
        }
        let rule = self
            .used_rule
            .insert(self.settings.deadline.unwrap_or_default());
        Ok(rule.deadline(release, run_time, None))
    }

    fn time(&mut self, cell: Cell) -> Result<f64, ImportError> {
        let time = cell.read(|text| self.notation.time(text))?;
        self.time_axis.add_time(time, cell);
        Ok(time.value())
    }

    fn conclude(self, notes: &mut Vec<String>) -> Result<(), ImportError> {
        if let Some(rule) = self.used_rule {
            notes.push(format!("missing deadlines: release + {rule} (--deadline)"));
        }
        self.time_axis.check(notes)
    }
}
