//! Finds a row's cells where users' text holds delimiters and line breaks.
//!
//! A header is a pattern like a shell's: the [groups](super::layout) of cells with known shapes are
//! its fixed parts, and the free text between them is its `*`. Here a job is named `a|b`:
//!
//! ```text
//! JobID | JobName | Start               | Elapsed  | WorkDir
//! 12    | a|b     | 2026-03-04T09:30:00 | 01:00:00 | /data/x|y
//! ```
//!
//! The group `JobID` must open the row, and fits. The group `Start|Elapsed` is tried after the
//! second delimiter, where `b` is no time, and then after the third, where it fits. One more
//! delimiter must follow, and the rest is `WorkDir`.
//!
//! The search has two passes. The first puts each group at its earliest place. As in a shell, that
//! finds a match if there is one, since an earlier place leaves the later groups more room. The
//! second moves each group to its best place, because empty cells fit anywhere.
//!
//! All positions are byte offsets into the text. Every move goes through the [`Scanner`], which
//! gives `None` once its steps are spent, so no text makes the search slow.

use std::iter;
use std::ops::Range;

use super::layout::{Group, Layout};
use super::scanner::Scanner;
use crate::import::formats::jobs::sacct::field::{FIELDS, Field};
use crate::import::formats::jobs::sacct::header::unquoted;
use crate::import::formats::jobs::sacct::record::Cells;
use crate::import::formats::jobs::sacct::shape::{Gaps, Shape};

pub struct Match<'t> {
    pub cells: Cells<'t>,
    /// The end of the row's last line.
    pub end: usize,
    /// Whether some group fits equally well in two places, with different values.
    pub is_ambiguous: bool,
}

/// Where a row may end.
#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    /// The text may go on after the row.
    AnyLine,
    /// The row must take all of the text.
    LastLine,
}

/// One search for the row that `text` begins with.
#[derive(Clone, Copy)]
pub struct Search<'a, 't> {
    pub layout: &'a Layout,
    pub scanner: &'a Scanner<'a>,
    pub text: &'t str,
    pub gaps: Gaps,
}

/// A group at a place where it fits.
struct Placed<'t> {
    span: Range<usize>,
    /// The cells that are read.
    cells: Vec<(Field, &'t str)>,
}

impl Placed<'_> {
    fn filled_cells(&self) -> usize {
        let texts = self.cells.iter().map(|(_, text)| text);
        texts.filter(|text| !text.is_empty()).count()
    }

    /// Between commas, the tail of a list of resources looks like a list of its own. That is no
    /// disagreement.
    fn agrees_with(&self, other: &Self) -> bool {
        let mut pairs = self.cells.iter().zip(&other.cells);
        pairs.all(|((_, own), (_, other))| own == other || own.contains('=') && own.contains(other))
    }
}

impl<'t> Search<'_, 't> {
    pub fn find(self, ending: Ending) -> Option<Match<'t>> {
        let (mut placed, end) = self.earliest_places(ending)?;
        let within_row = Self {
            text: &self.text[..end],
            ..self
        };
        let mut is_ambiguous = false;
        // The last group moves first, which makes room for those before it.
        for position in (0..placed.len()).rev() {
            is_ambiguous |= within_row.move_to_best_place(&mut placed, position);
        }
        let mut cells = [""; FIELDS];
        for (field, text) in placed.into_iter().flat_map(|group| group.cells) {
            cells[field as usize] = text;
        }
        Some(Match {
            cells,
            end,
            is_ambiguous,
        })
    }

    /// The first pass. It gives a place for each group, and the end of the row.
    fn earliest_places(&self, ending: Ending) -> Option<(Vec<Placed<'t>>, usize)> {
        let (last_group, other_groups) = self.layout.groups.split_last()?;
        let mut placed = Vec::new();
        let mut from = 0;
        for group in other_groups {
            let mut starts = self.starts(group, from);
            let place = starts.find_map(|start| self.place(group, start))?;
            from = place.span.end;
            placed.push(place);
        }
        for start in self.starts(last_group, from) {
            if let Some(place) = self.place(last_group, start)
                && let Some(end) = self.row_end(place.span.end, ending)
            {
                placed.push(place);
                return Some((placed, end));
            }
        }
        None
    }

    /// The second pass, for one group. It moves between its neighbours to the first place where most
    /// of its cells are filled. Returns whether another such place has other values.
    fn move_to_best_place(&self, placed: &mut [Placed<'t>], position: usize) -> bool {
        let group = &self.layout.groups[position];
        let from = placed[..position].last().map_or(0, |it| it.span.end);
        let next_start = placed.get(position + 1).map(|next| next.span.start);
        let mut is_tied = false;
        for start in self.starts(group, from) {
            if next_start.is_some_and(|next_start| start >= next_start) {
                break;
            }
            let Some(other) = self.place(group, start) else {
                continue;
            };
            let leaves_room = match next_start {
                Some(next_start) => {
                    let next_group = &self.layout.groups[position + 1];
                    let earliest = self.starts(next_group, other.span.end).next();
                    earliest.is_some_and(|earliest| earliest <= next_start)
                }
                None => self.row_end(other.span.end, Ending::LastLine).is_some(),
            };
            let best = &mut placed[position];
            if leaves_room && other.filled_cells() > best.filled_cells() {
                (*best, is_tied) = (other, false);
            } else if leaves_room && other.filled_cells() == best.filled_cells() {
                is_tied |= !best.agrees_with(&other);
            }
        }
        is_tied
    }

    /// Where `group` may start, in order, if the group before it ends at `from`.
    fn starts(&self, group: &Group, from: usize) -> impl Iterator<Item = usize> {
        let (scanner, text) = (self.scanner, self.text);
        let first = scanner.after_delimiters(text, from, group.delimiters_before);
        let opens_row = group.delimiters_before == 0;
        // With `||` for a delimiter, a text may end in `|`. So the next delimiter may begin at the
        // second character of this one.
        let overlap = scanner.delimiter.len() - scanner.delimiter.ceil_char_boundary(1);
        iter::successors(first, move |&start| match opens_row {
            true => None,
            false => scanner.after_delimiters(text, start.checked_sub(overlap)?, 1),
        })
    }

    /// The group's cells from `start` on, if each has its column's shape.
    fn place(&self, group: &Group, start: usize) -> Option<Placed<'t>> {
        let mut cells = Vec::new();
        let mut cell = start..start;
        for column in group.columns.clone() {
            if column > group.columns.start {
                cell.start = cell.end + self.scanner.delimiter.len();
            }
            cell.end = self.cell_end(column, cell.start)?;
            if let (Some(field), _) = self.layout.columns[column] {
                cells.push((field, unquoted(&self.text[cell.clone()])));
            }
        }
        // What looks like the rest of a list of resources may be the free text after it. So the
        // next group is sought from the list's first piece.
        let last_column = group.columns.end - 1;
        let is_list = self.layout.columns[last_column].1 == Shape::Resources;
        if is_list && !self.is_last(last_column) {
            cell.end = self.scanner.piece_end(self.text, cell.start)?;
        }
        Some(Placed {
            span: start..cell.end,
            cells,
        })
    }

    /// The end of the longest value at `start` that fits `column`. A value may hold the delimiter,
    /// as a time holds `:`. A delimiter must follow it, unless the column is the last.
    fn cell_end(&self, column: usize, start: usize) -> Option<usize> {
        let (_, shape) = self.layout.columns[column];
        let ends = self.scanner.piece_ends(self.text, start, shape);
        ends.into_iter().rfind(|&end| {
            let has_delimiter = self.scanner.past_delimiter(self.text, end).is_some();
            let value = unquoted(&self.text[start..end]);
            (has_delimiter || self.is_last(column)) && self.gaps.allow(shape, value)
        })
    }

    fn is_last(&self, column: usize) -> bool {
        column + 1 == self.layout.columns.len()
    }

    /// The end of the row's last line, if the row can end after a last group that ends at `from`.
    fn row_end(&self, from: usize, ending: Ending) -> Option<usize> {
        let (scanner, text) = (self.scanner, self.text);
        let columns_left = self.layout.columns_after_last_group();
        let ends_in_text = columns_left > 0;
        let start = scanner.after_delimiters(text, from, columns_left)?;
        if ends_in_text && ending == Ending::LastLine {
            return Some(text.len());
        }
        let rest_of_line = text[start..].split('\n').next()?;
        scanner.spend(rest_of_line.len())?;
        // `--parsable` and spreadsheets leave empty cells after the last.
        let mut extra_cells = rest_of_line.split(scanner.delimiter);
        if !ends_in_text && !extra_cells.all(|cell| unquoted(cell).is_empty()) {
            return None;
        }
        let end = start + rest_of_line.len();
        (ending == Ending::AnyLine || end == text.len()).then_some(end)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::import::formats::jobs::sacct::header::Header;

    /// The cell under `field`, the text after the row, and whether the row is ambiguous.
    fn find<'t>(names: &str, text: &'t str, field: Field) -> Option<(&'t str, &'t str, bool)> {
        let header = Header::of(1, names, "").unwrap();
        let search = Search {
            layout: &Layout::of(&header, "|"),
            scanner: &Scanner::new("|", text.len()),
            text,
            gaps: Gaps::Anywhere,
        };
        let row = search.find(Ending::AnyLine)?;
        let cell = row.cells[field as usize];
        Some((cell, &text[row.end..], row.is_ambiguous))
    }

    #[test]
    fn a_group_is_found_behind_delimiters_and_line_breaks() {
        let names = "JobID|JobName|Start|Elapsed|WorkDir";
        let text = "12|a|b\nc|2026-03-04T09:30:00|01:00:00|/x|y\nnext";
        let found = find(names, text, Field::Elapsed);
        assert_eq!(found, Some(("01:00:00", "\nnext", false)));
        assert_eq!(find(names, "12|a|b|01:00:00|/x", Field::Elapsed), None);
    }

    #[test]
    fn filled_cells_beat_empty_ones_and_a_tie_is_reported() {
        let width = |text| find("JobID|JobName|AllocCPUS|WorkDir", text, Field::AllocCpus);
        assert_eq!(width("12|a||4|/x"), Some(("4", "", false)));
        assert_eq!(width("12|a|4|4|/x"), Some(("4", "", false)));
        assert_eq!(width("12|a|3|4|/x"), Some(("3", "", true)));
    }
}
