//! Finds a row's cells where users' text holds delimiters and line breaks.
//!
//! A header is a pattern like a shell's: runs of cells of known shapes, with any text between
//! them. As there, placing each run as early as it fits finds a match if there is one.

use std::iter;
use std::ops::Range;

use super::scanner::Scanner;
use crate::import::formats::jobs::sacct::field::{FIELDS, Field};
use crate::import::formats::jobs::sacct::header::{Header, unquoted};
use crate::import::formats::jobs::sacct::record::Cells;
use crate::import::formats::jobs::sacct::shape::{Gaps, Shape};

pub struct Pattern<'a> {
    scanner: &'a Scanner<'a>,
    columns: Vec<(Option<Field>, Shape)>,
    /// The columns that are not text, side by side.
    runs: Vec<Range<usize>>,
}

pub struct Match<'t> {
    pub cells: Cells<'t>,
    /// The end of the row's last line.
    pub end: usize,
    pub is_ambiguous: bool,
}

/// Where a row may end.
#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    AnyLine,
    LastLine,
}

/// A run in its place.
struct Placed<'t> {
    span: Range<usize>,
    cells: Vec<(Field, &'t str)>,
}

impl Placed<'_> {
    fn filled(&self) -> usize {
        let texts = self.cells.iter().map(|(_, text)| text);
        texts.filter(|text| !text.is_empty()).count()
    }

    /// Between commas, the tail of a list of resources looks like a list of its own.
    fn agrees_with(&self, other: &Self) -> bool {
        let mut pairs = self.cells.iter().zip(&other.cells);
        pairs.all(|((_, own), (_, other))| own == other || own.contains('=') && own.contains(other))
    }
}

impl<'a> Pattern<'a> {
    pub fn new(header: &Header, scanner: &'a Scanner<'a>) -> Self {
        let delimiter = scanner.delimiter;
        // Slurm's own values, such as lists of nodes, hold commas, colons and the like.
        let cuts_words = delimiter.len() == 1 && !"|\t".contains(delimiter);
        let columns = header.layout.iter().map(|&column| match column {
            (field, Shape::Word) if cuts_words && field != Some(Field::Cluster) => {
                (None, Shape::Text)
            }
            _ => column,
        });
        let columns: Vec<_> = columns.collect();
        let (mut runs, mut start) = (Vec::new(), 0);
        for run in columns.split(|&(_, shape)| shape == Shape::Text) {
            if run.iter().any(|(_, shape)| shape.is_telling()) {
                runs.push(start..start + run.len());
            }
            start += run.len() + 1;
        }
        Self {
            scanner,
            columns,
            runs,
        }
    }

    pub fn begins_with_text(&self) -> bool {
        self.columns[0].1 == Shape::Text
    }

    /// The row that `text` begins with.
    pub fn find<'t>(&self, text: &'t str, ending: Ending, gaps: Gaps) -> Option<Match<'t>> {
        let mut placed: Vec<Placed> = Vec::new();
        for run in 0..self.runs.len() {
            let from = placed.last().map_or(0, |before| before.span.end);
            let mut places = self
                .starts(text, run, from)
                .filter_map(|at| self.place(text, run, at, gaps));
            let is_last = run + 1 == self.runs.len();
            let ends_well =
                |it: &Placed| !is_last || self.row_end(text, it.span.end, ending).is_some();
            placed.push(places.find(ends_well)?);
        }
        let end = self.row_end(text, placed.last()?.span.end, ending)?;
        let is_ambiguous = self.improve(&text[..end], &mut placed, gaps);
        let mut cells = [""; FIELDS];
        for (field, text) in placed.into_iter().flat_map(|run| run.cells) {
            cells[field as usize] = text;
        }
        Some(Match {
            cells,
            end,
            is_ambiguous,
        })
    }

    /// Empty cells fit anything, so each run moves to where most of its cells are filled.
    /// Returns whether some run has two such places that differ.
    fn improve<'t>(&self, row: &'t str, placed: &mut [Placed<'t>], gaps: Gaps) -> bool {
        let mut is_ambiguous = false;
        for run in (0..placed.len()).rev() {
            let from = run
                .checked_sub(1)
                .map_or(0, |before| placed[before].span.end);
            let next = placed.get(run + 1).map(|next| next.span.start);
            let leaves_room = |other: &Placed| match next {
                Some(next) => {
                    (self.starts(row, run + 1, other.span.end).next()).is_some_and(|at| at <= next)
                }
                None => self
                    .row_end(row, other.span.end, Ending::LastLine)
                    .is_some(),
            };
            let starts = self
                .starts(row, run, from)
                .take_while(|&at| next.is_none_or(|next| at < next));
            let mut is_tied = false;
            for other in starts
                .filter_map(|at| self.place(row, run, at, gaps))
                .filter(leaves_room)
            {
                if other.filled() > placed[run].filled() {
                    (placed[run], is_tied) = (other, false);
                } else if other.filled() == placed[run].filled() {
                    is_tied |= !placed[run].agrees_with(&other);
                }
            }
            is_ambiguous |= is_tied;
        }
        is_ambiguous
    }

    /// Where `run` may start, if the one before it ends at `from`.
    fn starts(&self, text: &str, run: usize, from: usize) -> impl Iterator<Item = usize> {
        let last_column = run
            .checked_sub(1)
            .map_or(0, |before| self.runs[before].end - 1);
        let between = self.runs[run].start - last_column;
        let first = self.scanner.after_delimiters(text, from, between);
        // A text may end in a part of the delimiter, so the next one may overlap this.
        let delimiter = self.scanner.delimiter;
        let overlap = delimiter.len() - delimiter.ceil_char_boundary(1);
        let next = move |&at: &usize| {
            self.scanner
                .after_delimiters(text, at.checked_sub(overlap).filter(|_| between > 0)?, 1)
        };
        iter::successors(first, next)
    }

    fn place<'t>(&self, text: &'t str, run: usize, start: usize, gaps: Gaps) -> Option<Placed<'t>> {
        let (mut cells, mut last) = (Vec::new(), None::<Range<usize>>);
        let is_last = |index| index + 1 == self.columns.len();
        for index in self.runs[run].clone() {
            let (field, shape) = self.columns[index];
            let at = last.map_or(start, |last| last.end + self.scanner.delimiter.len());
            let is_closed =
                |end| is_last(index) || self.scanner.past_delimiter(text, end).is_some();
            let mut ends = self.scanner.piece_ends(text, at, shape).into_iter();
            let end =
                ends.rfind(|&end| is_closed(end) && gaps.allow(shape, unquoted(&text[at..end])))?;
            cells.extend(field.map(|field| (field, unquoted(&text[at..end]))));
            last = Some(at..end);
        }
        // What looks like the rest of a list may be the text after it.
        let index = self.runs[run].end - 1;
        let end = match self.columns[index].1 {
            Shape::Resources if !is_last(index) => self.scanner.piece_end(text, last?.start)?,
            _ => last?.end,
        };
        Some(Placed {
            span: start..end,
            cells,
        })
    }

    /// The end of the line on which a row ends whose last run ends at `at`.
    fn row_end(&self, text: &str, at: usize, ending: Ending) -> Option<usize> {
        let trailing = self.columns.len() - self.runs.last()?.end;
        let at = self.scanner.after_delimiters(text, at, trailing)?;
        if trailing > 0 && ending == Ending::LastLine {
            return Some(text.len());
        }
        let line = text[at..].split('\n').next()?;
        self.scanner.spend(line.len())?;
        let is_over = trailing > 0
            || line
                .split(self.scanner.delimiter)
                .all(|cell| unquoted(cell).is_empty());
        let end = at + line.len();
        (is_over && (ending == Ending::AnyLine || end == text.len())).then_some(end)
    }
}
