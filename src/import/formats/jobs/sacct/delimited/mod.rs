//! The rows of `sacct --parsable2`, of its other delimiters, and of a spreadsheet's copy.
//!
//! Users' text is not quoted, so a row may have too many cells, or go on over several lines. A
//! line that looks like a row is never taken for such text: a damaged row is reported.

mod layout;
mod line;
mod pattern;
mod scanner;
mod split;

use super::command::export_again;
use super::header::{Header, unquoted};
use super::record::{Record, Sink};
use super::shape::Gaps;
use crate::import::error::ImportError;
use crate::import::formats::jobs::log::Skip;
use layout::Layout;
use line::Line;
use pattern::{Ending, Match, Search};
use scanner::Scanner;

pub fn read(
    header: &Header,
    delimiter: &str,
    body: &str,
    sink: &mut Sink,
) -> Result<(), ImportError> {
    let scanner = &Scanner::new(delimiter, body.len());
    let mut reader = Reader {
        header,
        scanner,
        body,
        layout: Layout::of(header, delimiter),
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
        let first = reader.line(&body[at..]);
        let row = reader.row_at(at, &first, line)?;
        let length = row.as_ref().map_or(first.text.len(), |row| row.end);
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
    scanner: &'a Scanner<'a>,
    body: &'a str,
    layout: Layout,
    /// The first line that is a row by itself, of those below the last one that was not.
    next_whole_row: usize,
    /// No row of several lines starts before this.
    searched_until: usize,
}

impl<'a> Reader<'a> {
    /// The first line of `text`.
    fn line(&self, text: &'a str) -> Line<'a> {
        let line = text.split('\n').next().unwrap_or_default();
        Line::new(line, self.header, self.scanner.delimiter)
    }

    fn search(&self, text: &'a str, ending: Ending, gaps: Gaps) -> Option<Match<'a>> {
        let search = Search {
            layout: &self.layout,
            scanner: self.scanner,
            text,
            gaps,
        };
        search.find(ending)
    }

    /// The row that `line` opens, if it opens one.
    fn row_at(
        &mut self,
        at: usize,
        line: &Line<'a>,
        number: usize,
    ) -> Result<Option<Match<'a>>, ImportError> {
        if is_blank(line.text) {
            return Ok(None);
        }
        // Each reading is looser than the one before, and so likelier to take text for cells.
        let mut row = self.whole_row(line);
        if row.is_none() {
            row = self.broken_row(at, Gaps::AsSlurmLeaves);
        }
        if row.is_none() && (line.seems_a_row() || line.has_id()) {
            row = self.search(line.text, Ending::LastLine, Gaps::Anywhere);
            row = row.or_else(|| self.broken_row(at, Gaps::Anywhere));
        }
        if self.scanner.is_exhausted() {
            let cause = export_again("the rows' texts hold too many delimiters to find the cells");
            return Err(ImportError::on_line(number, cause));
        }
        match row {
            None if !line.seems_a_row() => Ok(None),
            None if line.is_complete() => Ok(Some(line.as_row())),
            None => Err(self.miscount(line.text, number)),
            row => Ok(row),
        }
    }

    /// The row that a line is by itself.
    fn whole_row(&self, line: &Line<'a>) -> Option<Match<'a>> {
        if line.lines_up(Gaps::AsSlurmLeaves) {
            return Some(line.as_row());
        }
        if let Some(row) = self.search(line.text, Ending::LastLine, Gaps::AsSlurmLeaves) {
            return Some(row);
        }
        let has_empty_cells = line.lines_up(Gaps::Anywhere) && line.opens_well() && line.has_id();
        has_empty_cells.then(|| line.as_row())
    }

    /// The row that starts at `at` and ends before the next whole one.
    fn broken_row(&mut self, at: usize, gaps: Gaps) -> Option<Match<'a>> {
        if at < self.searched_until && gaps == Gaps::AsSlurmLeaves {
            return None;
        }
        self.next_whole_row = self.next_whole_row.max(at);
        while self.next_whole_row < self.body.len() {
            let line = self.line(&self.body[self.next_whole_row..]);
            if self.whole_row(&line).is_some() {
                break;
            }
            self.next_whole_row += line.text.len() + 1;
        }
        let text = &self.body[at..self.next_whole_row.min(self.body.len())];
        let row = self.search(text, Ending::AnyLine, gaps);
        // The first text would have taken in the lines above any later start.
        if row.is_none() && self.layout.begins_with_text() {
            self.searched_until = self.next_whole_row;
        }
        row.filter(|row| !self.swallows_a_row(&text[..row.end], row))
    }

    /// Whether `row` takes for text a time that stands in its place in one of its lines.
    fn swallows_a_row(&self, text: &'a str, row: &Match) -> bool {
        let is_used = |cell: &str| row.cells.iter().any(|used| used.as_ptr() == cell.as_ptr());
        let mut lines = text.lines().map(|line| self.line(line));
        lines.any(|line| line.seems_a_row() && !line.times().all(is_used))
    }

    /// Passes on a block's row, and accounts for its other lines.
    fn close(&self, block: Block<'a>, end: usize, sink: &mut Sink) -> Result<(), ImportError> {
        let text = self.body[block.start..end].trim_end_matches(['\n', ' ']);
        let own = block.row.as_ref().map_or(0, |row| row.end.min(text.len()));
        let mut reason = match self.layout.begins_with_text() {
            true => Skip::Continuation,
            false => Skip::NoRow,
        };
        if let Some(mut row) = block.row {
            if own < text.len()
                && let Some(longer) = self.search(text, Ending::LastLine, Gaps::Anywhere)
                && self.filled(&longer) >= self.filled(&row)
            {
                (row, reason) = (longer, Skip::Continuation);
            }
            sink(Ok(Record {
                is_ambiguous: row.is_ambiguous,
                ..Record::new(self.header, block.line, row.cells)
            }))?;
        }
        let first = block.line + text[..own].matches('\n').count();
        let others = (first..).zip(text[own..].split('\n'));
        for (number, line) in others.filter(|(_, line)| !is_blank(line)) {
            if reason == Skip::NoRow && self.line(line).has_id() {
                return Err(self.miscount(line, number));
            }
            sink(Err(reason))?;
        }
        Ok(())
    }

    /// How many of a row's cells have a value that is not text.
    fn filled(&self, row: &Match) -> usize {
        let columns = self.header.kinds.iter();
        let fields = columns.filter_map(|&(field, shape)| field.filter(|_| shape.is_telling()));
        let cells = fields.map(|field| unquoted(row.cells[field as usize]));
        cells.filter(|cell| !cell.is_empty()).count()
    }

    fn miscount(&self, line: &str, number: usize) -> ImportError {
        let found = line.split(self.scanner.delimiter).count();
        let width = self.header.kinds.len();
        let cause = format!("{found} cells under a header of {width}, which cannot be lined up");
        ImportError::on_line(number, cause)
    }
}

/// Empty rows of a spreadsheet, and rules, hold no letter or digit.
fn is_blank(line: &str) -> bool {
    !line.contains(char::is_alphanumeric)
}
