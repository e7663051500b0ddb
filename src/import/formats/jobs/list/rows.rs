//! The rows of a job list, read cell by cell.

use super::columns::Columns;
use crate::import::error::ImportError;
use crate::import::formats::cost::Sensitivity;
use crate::import::formats::jobs::job::{JobRow, count};
use crate::import::formats::jobs::timed::Timed;
use crate::import::settings::Settings;
use crate::import::text::names::key;
use crate::import::text::row::{Cell, Row, has_digit};
use crate::import::text::table::Table;
use crate::import::text::value::{Heading, Notation, Quantity};
use crate::units::{Unit, is_unlimited, tidy};
use crate::wire::read_cost;
use crate::words::counted;

/// A job whose times are as they were written, since their units depend on the other rows.
pub struct ListedJob {
    /// It has all but the times and the work.
    pub job: JobRow,
    pub release: Quantity,
    pub deadline: Option<Quantity>,
    pub start: Option<Quantity>,
    pub work: Quantity,
}

impl ListedJob {
    pub fn times(&self) -> [Option<Quantity>; 3] {
        [Some(self.release), self.deadline, self.start]
    }

    pub fn times_mut(&mut self) -> [Option<&mut Quantity>; 3] {
        [
            Some(&mut self.release),
            self.deadline.as_mut(),
            self.start.as_mut(),
        ]
    }
}

pub struct Reader<'a> {
    columns: &'a Columns<'a>,
    pub notation: Notation,
    has_rule: bool,
    is_sensitivity_in_percent: bool,
}

impl<'a> Reader<'a> {
    pub fn new(table: &Table, columns: &'a Columns, settings: &Settings) -> Self {
        let sensitivity_unit = columns
            .sensitivity
            .and_then(|column| Heading::of(&column.name).unit);
        Self {
            columns,
            notation: Notation::new(&settings.conventions, table.delimiter),
            has_rule: settings.deadline.is_some(),
            is_sensitivity_in_percent: sensitivity_unit == Some(Unit::PERCENT),
        }
    }

    pub fn jobs(
        &mut self,
        table: &Table,
        notes: &mut Vec<String>,
    ) -> Result<Vec<ListedJob>, ImportError> {
        let mut rows = table.rows().collect::<Result<Vec<Row>, _>>()?;
        let (all, work) = (rows.len(), self.columns.work.column);
        rows.retain(|row| row.cell(work).text != work.name);
        if rows.len() < all {
            notes.push(format!(
                "skipped {}: repeated header",
                counted(all - rows.len(), "row")
            ));
        }
        for row in &rows {
            self.observe(row);
        }
        if self.ends_in_totals(&rows) {
            rows.pop();
            notes.push("skipped 1 row: totals".to_owned());
        }
        let is_broken = |row: &&Row| row.cells.iter().any(|cell| cell.contains('\n'));
        if let Some(row) = rows.iter().find(is_broken) {
            let line = row.line;
            notes.push(format!(
                "lines between quotes are one cell, as from line {line}"
            ));
        }
        let rows = rows.into_iter().zip(1..);
        rows.map(|(row, number)| self.listed_job(&row, number))
            .collect()
    }

    fn observe(&mut self, row: &Row) {
        for timed in self.columns.timed() {
            self.notation
                .observe_in(row.cell(timed.column).text, timed.zone.as_ref());
        }
        let others = [self.columns.priority, self.columns.sensitivity];
        for cell in others.into_iter().filter_map(|column| row.filled(column)) {
            self.notation.observe(cell.text);
        }
    }

    /// Whether the last row is a spreadsheet's totals, and not a job that happens to be named so.
    fn ends_in_totals(&self, rows: &[Row]) -> bool {
        let [jobs @ .., last] = rows else {
            return false;
        };
        let work = |row: &Row| Some(self.work(row).ok()?.value());
        let adds_up = || {
            let sums = jobs.iter().map(work).sum::<Option<f64>>().zip(work(last));
            sums.is_some_and(|(sum, total)| (sum - total).abs() <= 1e-6 * total)
        };
        let is_label = |cell: &str| ["total", "totals", "sum"].contains(&key(cell).as_str());
        let release = last.cell(self.columns.release.column).text;
        last.cells.iter().any(is_label) && (release.is_empty() || is_label(release) || adds_up())
    }

    /// `number` is the id of a job in a list without ids.
    fn listed_job(&self, row: &Row, number: usize) -> Result<ListedJob, ImportError> {
        let (columns, notation) = (self.columns, &self.notation);
        let text = |cell: Cell| cell.read(|text| Ok(text.to_owned()));
        let json =
            |text: &str| read_cost(text).map_err(|_| "is not a cost function in JSON".to_owned());
        let id = columns
            .id
            .map(|column| text(row.cell(column)))
            .transpose()?;
        Ok(ListedJob {
            release: self.time(row, &columns.release)?,
            deadline: self.deadline(row)?,
            start: (columns.start.as_ref())
                .filter(|start| has_digit(row.cell(start.column).text))
                .map(|start| self.time(row, start))
                .transpose()?,
            work: self.work(row)?,
            job: JobRow {
                sensitivity: optional(row.filled(columns.sensitivity), |text| {
                    self.sensitivity(text)
                })?,
                line: row.line,
                id: id.unwrap_or_else(|| number.to_string()),
                max_parallelism: optional(row.filled(columns.max_parallelism), |text| {
                    count(notation.number(text)?)
                })?,
                priority: optional(row.filled(columns.priority), |text| notation.number(text))?,
                cost_profile: row.filled(columns.cost_profile).map(text).transpose()?,
                cost: optional(row.filled(columns.cost), json)?,
                ..JobRow::default()
            },
        })
    }

    fn deadline(&self, row: &Row) -> Result<Option<Quantity>, ImportError> {
        let Some(timed) = &self.columns.deadline else {
            return Ok(None);
        };
        let cell = row.cell(timed.column);
        if !cell.text.is_empty() && !is_unlimited(cell.text) {
            self.time(row, timed).map(Some)
        } else if self.has_rule {
            Ok(None)
        } else {
            Err(cell.error("is no deadline; give a rule such as --deadline stretch:2"))
        }
    }

    fn time(&self, row: &Row, timed: &Timed) -> Result<Quantity, ImportError> {
        let cell = row.cell(timed.column);
        cell.read(|text| {
            self.notation
                .time_in(&timed.in_full(text), timed.zone.as_ref())
        })
    }

    fn work(&self, row: &Row) -> Result<Quantity, ImportError> {
        let work = &self.columns.work;
        let cell = row.cell(work.column);
        cell.read(|text| self.notation.length(&work.in_full(text)))
    }

    fn sensitivity(&self, text: &str) -> Result<Sensitivity, String> {
        let percent = text
            .strip_suffix('%')
            .or(self.is_sensitivity_in_percent.then_some(text));
        let beta = match percent {
            Some(percent) => tidy(self.notation.number(percent.trim_end())? / 100.0),
            None => self.notation.number(text)?,
        };
        Ok(Sensitivity::new(beta)?)
    }
}

fn optional<T>(
    cell: Option<Cell>,
    parse: impl FnOnce(&str) -> Result<T, String>,
) -> Result<Option<T>, ImportError> {
    cell.map(|cell| cell.read(parse)).transpose()
}
