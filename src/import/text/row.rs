//! The rows and cells of a table.

use csv::StringRecord;

use crate::import::error::{Column, ImportError};

/// A row that is not blank.
pub struct Row {
    pub line: usize,
    pub cells: StringRecord,
}

/// One value, and where it stands.
#[derive(Clone, Copy)]
pub struct Cell<'a> {
    pub text: &'a str,
    line: usize,
    column: &'a Column,
}

/// Takes off white space, and the invisible characters that come along with pasted text.
pub fn trim(text: &str) -> &str {
    let invisible = |c| matches!(c, '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}');
    text.trim_matches(|c: char| c.is_whitespace() || invisible(c))
}

/// Marks for a missing value, such as `-` and `N/A`, have no digit. Full-width digits count, so
/// that such a cell is refused and not taken for a missing value.
pub fn has_digit(text: &str) -> bool {
    text.contains(|c| matches!(c, '0'..='9' | '０'..='９'))
}

impl Row {
    /// The cell under `column`; empty if the row ends before it.
    pub fn cell<'a>(&'a self, column: &'a Column) -> Cell<'a> {
        Cell {
            text: trim(self.cells.get(column.index).unwrap_or_default()),
            line: self.line,
            column,
        }
    }

    /// The cell under `column`, if there is such a column and the cell is not empty.
    pub fn filled<'a>(&'a self, column: Option<&'a Column>) -> Option<Cell<'a>> {
        let cell = column.map(|column| self.cell(column));
        cell.filter(|cell| !cell.text.is_empty())
    }
}

impl Cell<'_> {
    /// Reads the text with `parse`, whose error is a cause as for [`ImportError::in_cell`].
    pub fn read<T>(self, parse: impl FnOnce(&str) -> Result<T, String>) -> Result<T, ImportError> {
        if self.text.is_empty() {
            let place = self.column.place(self.line);
            return Err(ImportError::new(format!("{place}: the cell is empty")));
        }
        parse(self.text).map_err(|cause| self.error(&cause))
    }

    pub fn error(self, cause: &str) -> ImportError {
        ImportError::in_cell(self.line, self.column, self.text, cause)
    }
}
