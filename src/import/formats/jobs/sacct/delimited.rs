//! The rows of `sacct --parsable2`, of its other delimiters, and of a spreadsheet's copy.
//!
//! Users' text is not quoted, so a row may have too many cells, or go on over several lines. A
//! line that looks like a row is never taken for such text: a damaged row is reported.

use std::cmp::Ordering;

use super::export_again;
use super::field::Field;
use super::header::{Header, unquoted};
use super::pattern::{Ending, Gaps, Match, Pattern};
use super::record::{Record, Sink, by_field};
use super::shape::Shape;
use super::split::split;
use crate::import::error::ImportError;
use crate::import::formats::jobs::log::Skip;

pub fn read(
    header: &Header,
    delimiter: &str,
    body: &str,
    sink: &mut Sink,
) -> Result<(), ImportError> {
    let mut reader = Reader {
        header,
        delimiter,
        body,
        pattern: Pattern::new(header, delimiter, body.len()),
        next_whole_row: 0,
        searched_until: 0,
    };
    let mut block = Block {
        start: 0,
        line: header.line + 1,
        row: None,
    };
    let (mut at, mut line) = (block.start, block.line);
    while at < body.len() {
        let row = reader.row_at(at, line)?;
        let length = row.as_ref().map_or(reader.line(at).len(), |row| row.end);
        if row.is_some() {
            reader.close(block, at, sink)?;
            block = Block {
                start: at,
                line,
                row,
            };
        }
        line += body[at..at + length].split('\n').count();
        at += length + 1;
    }
    reader.close(block, body.len(), sink)
}

/// A row, and the lines after it that open no other. Those above the first row have none.
struct Block<'a> {
    start: usize,
    line: usize,
    row: Option<Match<'a>>,
}

struct Reader<'a> {
    header: &'a Header,
    delimiter: &'a str,
    body: &'a str,
    pattern: Pattern<'a>,
    /// The first line that is a row by itself, of those below the last one that was not.
    next_whole_row: usize,
    /// No row of several lines starts before this.
    searched_until: usize,
}

impl<'a> Reader<'a> {
    fn line(&self, at: usize) -> &'a str {
        let rest = self.body.get(at..).unwrap_or_default();
        rest.split('\n').next().unwrap_or_default()
    }

    /// The row that the line at `at` opens, if it opens one.
    fn row_at(&mut self, at: usize, number: usize) -> Result<Option<Match<'a>>, ImportError> {
        let line = self.line(at);
        if is_blank(line) {
            return Ok(None);
        }
        if let Some(row) = self.whole_row(line) {
            return Ok(Some(row));
        }
        let cells = self.cells(line);
        let seems_a_row = self.seems_a_row(&cells);
        let mut row = self.broken_row(at, Gaps::AsSlurmLeaves);
        if row.is_none() && seems_a_row {
            row = (self.pattern.find(line, Ending::LastLine, Gaps::Anywhere))
                .or_else(|| self.broken_row(at, Gaps::Anywhere))
                .or_else(|| {
                    self.is_complete(&cells)
                        .then(|| self.as_it_stands(line, &cells))
                });
        }
        if self.pattern.is_exhausted() {
            let cause = export_again("the rows' texts hold too many delimiters to find the cells");
            return Err(ImportError::on_line(number, cause));
        }
        match row {
            None if seems_a_row => Err(self.miscount(line, number)),
            row => Ok(row),
        }
    }

    fn whole_row(&self, line: &'a str) -> Option<Match<'a>> {
        let cells = self.cells(line);
        let lined_up = |gaps| {
            let fits = cells.len() == self.header.layout.len() && self.all_fit(&cells, gaps);
            fits.then(|| self.as_it_stands(line, &cells))
        };
        // A text that goes on with a delimiter leaves the first cell empty.
        let opens_well = self.all_fit(&cells[..1], Gaps::AsSlurmLeaves);
        lined_up(Gaps::AsSlurmLeaves)
            .or_else(|| {
                self.pattern
                    .find(line, Ending::LastLine, Gaps::AsSlurmLeaves)
            })
            .or_else(|| lined_up(Gaps::Anywhere).filter(|_| opens_well && self.has_id(&cells)))
    }

    /// The row that starts at `at` and ends before the next whole one.
    fn broken_row(&mut self, at: usize, gaps: Gaps) -> Option<Match<'a>> {
        if at < self.searched_until && gaps == Gaps::AsSlurmLeaves {
            return None;
        }
        self.next_whole_row = self.next_whole_row.max(at);
        while self.next_whole_row < self.body.len() {
            let line = self.line(self.next_whole_row);
            if self.whole_row(line).is_some() {
                break;
            }
            self.next_whole_row += line.len() + 1;
        }
        let text = &self.body[at..self.next_whole_row.min(self.body.len())];
        let row = self.pattern.find(text, Ending::AnyLine, gaps);
        // The first text would have taken in the lines above any later start.
        if row.is_none() && self.pattern.begins_with_text() {
            self.searched_until = self.next_whole_row;
        }
        row.filter(|row| !self.swallows_a_row(&text[..row.end], row))
    }

    /// Whether `row` takes for text a time that stands in its place in one of its lines.
    fn swallows_a_row(&self, text: &'a str, row: &Match) -> bool {
        let is_used = |cell: &str| row.cells.iter().any(|used| used.as_ptr() == cell.as_ptr());
        let is_lost = |(shape, cell): (Shape, &str)| {
            shape == Shape::Time && !cell.is_empty() && !is_used(cell) && shape.fits(cell)
        };
        let mut lines = text.lines().map(|line| self.cells(line));
        lines.any(|cells| self.seems_a_row(&cells) && self.shapes(&cells).any(is_lost))
    }

    /// Passes on a block's row, and accounts for its other lines.
    fn close(&self, block: Block<'a>, end: usize, sink: &mut Sink) -> Result<(), ImportError> {
        let text = self.body[block.start..end].trim_end_matches(['\n', ' ']);
        let own = block.row.as_ref().map_or(0, |row| row.end.min(text.len()));
        let mut is_taken_in = self.pattern.begins_with_text();
        if let Some(mut row) = block.row {
            let filled = |row: &Match| {
                let cells = self
                    .header
                    .layout
                    .iter()
                    .filter(|(_, shape)| shape.is_telling());
                let cells = cells.filter_map(|&(field, _)| Some(row.cells[field? as usize]));
                cells.filter(|cell| !unquoted(cell).is_empty()).count()
            };
            let longer = (!text[own..].trim().is_empty())
                .then(|| self.pattern.find(text, Ending::LastLine, Gaps::Anywhere));
            if let Some(longer) = longer
                .flatten()
                .filter(|longer| filled(longer) >= filled(&row))
            {
                (row, is_taken_in) = (longer, true);
            }
            sink(Ok(Record {
                is_ambiguous: row.is_ambiguous,
                ..Record::new(self.header, block.line, row.cells)
            }))?;
        }
        let first = block.line + text[..own].matches('\n').count();
        let others = (first..).zip(text[own..].split('\n'));
        for (number, line) in others.filter(|(_, line)| !is_blank(line)) {
            if !is_taken_in && self.has_id(&self.cells(line)) {
                return Err(self.miscount(line, number));
            }
            sink(Err(if is_taken_in {
                Skip::Continuation
            } else {
                Skip::NoRow
            }))?;
        }
        Ok(())
    }

    fn cells(&self, line: &'a str) -> Vec<&'a str> {
        split(line, self.delimiter, self.header.layout.len())
    }

    fn as_it_stands(&self, line: &str, cells: &[&'a str]) -> Match<'a> {
        Match {
            cells: by_field(self.header, cells),
            end: line.len(),
            is_ambiguous: false,
        }
    }

    fn shapes<'c>(&self, cells: &'c [&str]) -> impl Iterator<Item = (Shape, &'c str)> {
        let shapes = self.header.layout.iter().map(|&(_, shape)| shape);
        shapes.zip(cells.iter().map(|cell| unquoted(cell)))
    }

    fn all_fit(&self, cells: &[&str], gaps: Gaps) -> bool {
        self.shapes(cells)
            .all(|(shape, cell)| gaps.allow(shape, cell))
    }

    fn has_id(&self, cells: &[&str]) -> bool {
        self.shapes(cells)
            .any(|(shape, cell)| shape == Shape::Id && shape.fits(cell))
    }

    /// Whether more cells are in their place than chance would have it.
    fn seems_a_row(&self, cells: &[&str]) -> bool {
        let in_place = self
            .shapes(cells)
            .filter(|(shape, cell)| !cell.is_empty() && shape.fits(cell));
        let weight = in_place.map(|(shape, _)| match shape {
            Shape::Time => 2,
            Shape::Id if cells.len() == self.header.layout.len() => 3,
            shape => usize::from(shape.is_telling()),
        });
        weight.sum::<usize>() >= 3
    }

    /// Whether the cells that are read are surely in their places. A step's do not matter.
    fn is_complete(&self, cells: &[&str]) -> bool {
        let layout = &self.header.layout;
        let is_all_read_before = |column| layout[column..].iter().all(|(_, it)| !it.is_telling());
        match cells.len().cmp(&layout.len()) {
            Ordering::Equal => true,
            Ordering::Greater => {
                let first_text = layout.iter().position(|&(_, shape)| shape == Shape::Text);
                first_text.is_some_and(is_all_read_before)
            }
            Ordering::Less => {
                let is_step = by_field(self.header, cells)[Field::JobId as usize].contains('.');
                (is_step || is_all_read_before(cells.len() - 1))
                    && self.all_fit(cells, Gaps::Anywhere)
            }
        }
    }

    fn miscount(&self, line: &str, number: usize) -> ImportError {
        let (found, width) = (line.split(self.delimiter).count(), self.header.layout.len());
        let cause = format!("{found} cells under a header of {width}, which cannot be lined up");
        ImportError::on_line(number, cause)
    }
}

/// Empty rows of a spreadsheet, and rules, hold no letter or digit.
fn is_blank(line: &str) -> bool {
    !line.contains(char::is_alphanumeric)
}
