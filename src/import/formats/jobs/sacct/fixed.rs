//! The rows of plain `sacct`, whose columns are as wide as the dashes below their names.
//!
//! Widths are in bytes. A text that is too long is cut and ends in `+`, a date is cut without a
//! mark, and a number pushes the rest of the row aside.

use super::command::export_again;
use super::field::Field;
use super::header::Header;
use super::record::{Record, Sink, by_field};
use super::shape::{Shape, is_unknown};
use crate::import::error::ImportError;
use crate::import::formats::jobs::log::Skip;

const DATE_WIDTH: usize = "2026-03-04T09:30:00".len();
/// Rows up to this wide are followed over line breaks.
const WIDEST_BROKEN_ROW: usize = 4096;

/// How many bytes of a text fill a width.
type Measure = fn(&str, usize) -> usize;
const BYTES: Measure = |text, width| width.min(text.len());
/// This suits a log that was saved in another encoding than it was printed in.
const CHARACTERS: Measure = |text, width| {
    text.char_indices()
        .nth(width)
        .map_or(text.len(), |(at, _)| at)
};

pub fn read(
    header: &Header,
    widths: &[usize],
    body: &str,
    sink: &mut Sink,
) -> Result<(), ImportError> {
    let columns = Columns { header, widths };
    let (mut rest, mut number) = (body, header.line + 1);
    while let Some(line) = rest.lines().next() {
        let row = columns.row(line, rest);
        if let Some((cells, _)) = &row {
            let record = Record::new(header, number, by_field(header, cells));
            columns.check_dates(&record)?;
            sink(Ok(record))?;
        } else if seems_a_row(line) {
            let cause = export_again("the cells do not line up with the header");
            return Err(ImportError::on_line(number, cause));
        } else if line.contains(char::is_alphanumeric) {
            sink(Err(Skip::NoRow))?;
        }
        let length = row.map_or(line.len(), |(_, length)| length);
        number += rest[..length].split('\n').count();
        rest = rest.get(length + 1..).unwrap_or_default();
    }
    Ok(())
}

fn seems_a_row(line: &str) -> bool {
    let mut words = line.split_whitespace();
    let starts_with_an_id = words
        .clone()
        .next()
        .is_some_and(|word| Shape::Id.fits(word));
    starts_with_an_id
        || words.any(|word| word.len() > 8 && !is_unknown(word) && Shape::Time.fits(word))
}

struct Columns<'a> {
    header: &'a Header,
    widths: &'a [usize],
}

impl Columns<'_> {
    /// The cells and length of the row that starts with `line`, as `rest` does.
    fn row<'t>(&self, line: &'t str, rest: &'t str) -> Option<(Vec<&'t str>, usize)> {
        if let Some(row) = self.row_with_line_break(line, rest) {
            return Some(row);
        }
        let cells = self.cut(line, BYTES).or_else(|| self.cut(line, CHARACTERS));
        Some((cells.or_else(|| self.words(line))?, line.len()))
    }

    /// A line break in a user's text takes a place like any other byte, so the row keeps its width.
    fn row_with_line_break<'t>(&self, line: &str, rest: &'t str) -> Option<(Vec<&'t str>, usize)> {
        let width: usize = self.widths.iter().map(|width| width + 1).sum();
        if line.len() >= width || width > WIDEST_BROKEN_ROW {
            return None;
        }
        let (row, after) = rest.split_at_checked(width)?;
        if !row.ends_with(' ') || !(after.is_empty() || after.starts_with('\n')) {
            return None;
        }
        Some((self.cut(row, BYTES)?, width))
    }

    /// The cells of a row by the columns' widths, if each fits its column.
    fn cut<'t>(&self, mut rest: &'t str, measure: Measure) -> Option<Vec<&'t str>> {
        let mut cells = Vec::new();
        for (&width, &(field, shape)) in self.widths.iter().zip(&self.header.kinds) {
            let mut end = measure(rest, width);
            if shape != Shape::Text {
                end += rest.get(end..)?.find(' ').unwrap_or(rest.len() - end);
            }
            let (cell, after) = rest.split_at_checked(end)?;
            let value = cell.trim_matches(' ');
            let is_cut = value.len() == width && (value.ends_with('+') || shape == Shape::Time);
            if !is_cut && !shape.fits(value) || field == Some(Field::Start) && value.is_empty() {
                return None;
            }
            cells.push(cell);
            rest = after
                .strip_prefix(' ')
                .or(after.is_empty().then_some(after))?;
        }
        (cells.len() == self.header.kinds.len() && rest.trim().is_empty()).then_some(cells)
    }

    /// Pasting may have moved the cells. Their order still tells, if none is empty and only the
    /// first text has several words.
    fn words<'t>(&self, line: &'t str) -> Option<Vec<&'t str>> {
        let shapes = || self.header.kinds.iter().map(|&(_, shape)| shape);
        let width = self.header.kinds.len();
        let mut words: Vec<&str> = line.split_whitespace().collect();
        if let Some(at) = (words.array_windows()).position(|pair| *pair == ["CANCELLED", "by"]) {
            words.drain(at + 1..words.len().min(at + 3));
        }
        if let Some(text) = shapes().position(|shape| shape == Shape::Text)
            && words.len() > width
        {
            words.drain(text..text + words.len() - width);
        }
        let is_step = self.header.kinds[0].1 == Shape::Id && words.first()?.contains('.');
        ((words.len() == width || is_step) && seems_a_row(line)).then_some(words)
    }

    fn check_dates(&self, record: &Record) -> Result<(), ImportError> {
        for (&width, &(field, shape)) in self.widths.iter().zip(&self.header.kinds) {
            if let Some(field) = field.filter(|_| shape == Shape::Time && width < DATE_WIDTH)
                && record.text(field).len() == width
                && record.text(field).contains('-')
            {
                return Err(record.error(field, &export_again("is cut short")));
            }
        }
        Ok(())
    }
}
