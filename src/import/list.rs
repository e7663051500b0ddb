//! A CSV job list: a column for each field of a job.

use super::deadline::DeadlineRule;
use super::error::Column;
use super::job::{Job, count};
use super::table::{Cell, Row, Table};
use super::value::{Notation, Quantity, is_unlimited};
use super::{ImportError, Settings};
use crate::render::words::{is_unix_seconds, printable};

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

pub(super) struct List {
    pub jobs: Vec<Job>,
    /// The column that each field came from.
    pub columns: Vec<(&'static str, Column)>,
}

/// Two of the four main columns mark the header, so that a missing one can be named.
pub(super) fn is_header(keys: &[String]) -> bool {
    let present = |names: &[&str]| keys.iter().any(|key| names.contains(&key.as_str()));
    FIELDS[..4]
        .iter()
        .filter(|(_, names)| present(names))
        .count()
        >= 2
}

pub(super) fn read(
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
    let rows = table.rows().collect::<Result<Vec<Row>, _>>()?;
    rows.iter().for_each(|row| reader.observe(row));
    let jobs = rows.iter().map(|row| reader.job(row));
    let jobs = jobs.collect::<Result<_, _>>()?;

    let is_used = |column: &Column| columns.iter().any(|(_, used)| used.index == column.index);
    let unused = table
        .columns()
        .iter()
        .filter(|column| !is_used(column) && !column.name.is_empty());
    notes.extend(unused.map(|column| format!("ignored {column}")));
    reader.conclude(notes)?;
    Ok(List { jobs, columns })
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
    units: Units,
    used_rule: Option<DeadlineRule>,
}

/// The kinds of quantity met so far, which must be able to share one time axis.
#[derive(Default)]
struct Units {
    plain: bool,
    seconds: bool,
    dates: bool,
    /// Why the first time that cannot be a date would be wrong among dates.
    not_a_date: Option<ImportError>,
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
            notation: Notation::new(settings, table.delimiter),
            units: Units::default(),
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

    fn job(&mut self, row: &Row) -> Result<Job, ImportError> {
        let id = row.cell(self.id).read(|id| Ok(id.to_owned()))?;
        let release = self.time(row.cell(self.release))?;
        let run_time = row
            .cell(self.work)
            .read(|text| self.notation.length(text))?;
        self.units.add(run_time);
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
        self.units.add(time);
        if !matches!(time, Quantity::Date(_)) && !is_unix_seconds(time.value()) {
            let error = || cell.error("is not a date, though other times in the file are");
            self.units.not_a_date.get_or_insert_with(error);
        }
        Ok(time.value())
    }

    fn conclude(self, notes: &mut Vec<String>) -> Result<(), ImportError> {
        let units = self.units;
        if let Some(error) = units.not_a_date.filter(|_| units.dates) {
            return Err(error);
        }
        if units.plain && (units.seconds || units.dates) {
            notes
                .push("plain numbers are read as seconds, like the dates and durations".to_owned());
        }
        if let Some(rule) = self.used_rule {
            notes.push(format!("missing deadlines: release + {rule} (--deadline)"));
        }
        Ok(())
    }
}

impl Units {
    fn add(&mut self, quantity: Quantity) {
        match quantity {
            Quantity::Plain(_) => self.plain = true,
            Quantity::Seconds(_) => self.seconds = true,
            Quantity::Date(_) => self.dates = true,
        }
    }
}
