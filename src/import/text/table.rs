//! Delimited text with a header, wherever that header is and whatever separates the cells.

use csv::ReaderBuilder;

use super::names::key;
use super::quotes;
use super::row::{Row, has_digit, trim};
use super::value::Heading;
use crate::import::error::{Column, ImportError};
use crate::units::Unit;
use crate::words::printable;

pub const DELIMITERS: [u8; 4] = *b",;\t|";
/// How far down the header may be, below titles and remarks.
pub const MOST_LINES_ABOVE: usize = 100;
/// A spreadsheet can have no more.
const MOST_COLUMNS: usize = 16_384;

pub struct Table {
    pub delimiter: u8,
    columns: Vec<Column>,
    header_line: usize,
    /// The text below the header.
    body: String,
}

impl Table {
    /// The table under the first line whose column keys satisfy `is_header`.
    pub fn find(text: &str, is_header: impl Fn(&[String]) -> bool) -> Option<Self> {
        Self::find_within(text, MOST_LINES_ABOVE, is_header)
    }

    pub fn find_within(
        text: &str,
        most_lines_above: usize,
        is_header: impl Fn(&[String]) -> bool,
    ) -> Option<Self> {
        let mut rest = text;
        for (line, header_line) in text.split_inclusive('\n').zip(1..=most_lines_above + 1) {
            rest = &rest[line.len()..];
            let is_present = |delimiter: &u8| line.as_bytes().contains(delimiter);
            for delimiter in DELIMITERS.into_iter().filter(is_present) {
                let names = cells(line, delimiter);
                if is_header(&names.iter().map(|name| key(name)).collect::<Vec<_>>()) {
                    return Some(Self::new(delimiter, &names, header_line, rest));
                }
            }
        }
        None
    }

    pub fn new(delimiter: u8, names: &[String], header_line: usize, body: &str) -> Self {
        let columns = names.iter().enumerate();
        Self {
            delimiter,
            columns: columns
                .map(|(index, name)| Column::new(index, name))
                .collect(),
            header_line,
            body: body.to_owned(),
        }
    }

    pub fn header_line(&self) -> usize {
        self.header_line
    }

    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    pub fn header_error(&self, cause: String) -> ImportError {
        ImportError::on_line(self.header_line, cause)
    }

    /// The refusal of a header that lacks the column `name`; `or_else` ends the sentence.
    pub fn missing(&self, name: &str, or_else: &str) -> ImportError {
        const MOST_LISTED: usize = 40;
        let names = self.columns.iter().take(MOST_LISTED);
        let names = Vec::from_iter(names.map(|column| printable(&column.name, 24))).join(", ");
        self.header_error(format!(
            "no column is named {name} (found {names}){or_else}"
        ))
    }

    /// Makes ready a table whose columns are sought by name and unit. A line of units below the
    /// header becomes part of the names.
    pub fn with_units(mut self) -> Result<Self, ImportError> {
        if self.columns.len() > MOST_COLUMNS {
            return Err(self.header_error(format!("more than {MOST_COLUMNS} columns")));
        }
        let line = self.body.split('\n').next().unwrap_or_default();
        let units = cells(line, self.delimiter);
        let units = units
            .iter()
            .map(|unit| unit.trim_matches(['(', ')', '[', ']']));
        if !has_digit(line) && units.clone().any(|unit| Unit::named(unit).is_some()) {
            for (column, unit) in self.columns.iter_mut().zip(units) {
                if Unit::named(unit).is_some() && Heading::of(&column.name).unit.is_none() {
                    column.name += &format!(" ({unit})");
                }
            }
            self.body.drain(..line.len());
        }
        Ok(self)
    }

    /// Makes text of the quotes that do not enclose a cell.
    pub fn mend_quotes(mut self) -> Self {
        self.body = quotes::mended(&self.body, self.delimiter, self.columns.len());
        self
    }

    /// The rows, each of which must fit under the header.
    pub fn rows(&self) -> impl Iterator<Item = Result<Row, ImportError>> {
        self.ragged_rows(true).map(|row| {
            let (found, expected) = (row.cells.len(), self.columns.len());
            if row
                .cells
                .iter()
                .skip(expected)
                .all(|cell| trim(cell).is_empty())
            {
                return Ok(row);
            }
            let delimiter = char::from(self.delimiter);
            let cause = format!(
                "{found} cells under a header of {expected}; \
                 put quotes around a value that holds {delimiter:?}"
            );
            Err(ImportError::on_line(row.line, cause))
        })
    }

    /// The rows, however many cells they have.
    pub fn ragged_rows(&self, quoting: bool) -> impl Iterator<Item = Row> {
        let body = self.body.as_bytes();
        let reader = reader(self.delimiter).quoting(quoting).from_reader(body);
        // Flexible records of valid UTF-8 in memory cannot fail.
        let records = reader.into_records().flatten();
        let filled = records.filter(|cells| cells.iter().any(|cell| !trim(cell).is_empty()));
        filled.map(move |cells| {
            // A record's position is that of the empty lines before it.
            let (byte, line) = cells.position().map_or((0, 1), |at| (at.byte(), at.line()));
            let empty = body[byte as usize..]
                .iter()
                .take_while(|&&byte| byte == b'\n');
            let line = self.header_line + line as usize + empty.count();
            Row { line, cells }
        })
    }
}

/// The trimmed cells of one line.
pub fn cells(line: &str, delimiter: u8) -> Vec<String> {
    let mut reader = reader(delimiter).from_reader(line.as_bytes());
    let cells = reader.records().flatten().next().unwrap_or_default();
    cells.iter().map(|cell| trim(cell).to_owned()).collect()
}

fn reader(delimiter: u8) -> ReaderBuilder {
    let mut builder = ReaderBuilder::new();
    builder
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true);
    builder
}
