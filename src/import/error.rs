//! Why a file could not be read.

use std::fmt;

use crate::words::printable;

/// A sentence for the user: where the trouble is, its cause, and where it helps, the fix.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub(crate) struct ImportError(String);

impl ImportError {
    pub(super) fn in_file(self, name: &str) -> Self {
        Self(place(name, &self.0))
    }

    pub fn new(message: impl Into<String>) -> Self {
        Self(message.into())
    }

    pub(super) fn on_line(line: usize, cause: impl fmt::Display) -> Self {
        Self(format!("line {line}: {cause}"))
    }

    /// `cause` continues a sentence that begins with the cell's text.
    pub(super) fn in_cell(line: usize, column: &Column, text: &str, cause: &str) -> Self {
        let text = printable(text, 40);
        Self(format!("{}: \"{text}\" {cause}", column.place(line)))
    }
}

/// A column of a file, as messages name it.
#[derive(Debug, Clone)]
pub(crate) struct Column {
    /// Counted from 0.
    pub index: usize,
    pub name: String,
    /// Its rows are then the entries of an array, and not lines.
    is_in_json: bool,
}

impl Column {
    pub fn new(index: usize, name: &str) -> Self {
        Self {
            index,
            name: name.to_owned(),
            is_in_json: false,
        }
    }

    pub fn in_json(index: usize, name: &str) -> Self {
        Self {
            is_in_json: true,
            ..Self::new(index, name)
        }
    }

    /// "line 3", or "entry 3".
    pub fn row(&self, line: usize) -> String {
        format!("{} {line}", if self.is_in_json { "entry" } else { "line" })
    }

    /// Where its cell on `line` is.
    pub fn place(&self, line: usize) -> String {
        match self.is_in_json {
            true => format!("{}, {}", self.row(line), printable(&self.name, 40)),
            false => format!("{}, {self}", self.row(line)),
        }
    }
}

impl fmt::Display for Column {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "column {} ({})",
            self.index + 1,
            printable(&self.name, 40)
        )
    }
}

impl From<serde_json::Error> for ImportError {
    fn from(error: serde_json::Error) -> Self {
        Self(error.to_string())
    }
}

/// A file's name, and the place within it if that is not the whole.
pub(crate) fn place(file: &str, within: &str) -> String {
    if within.is_empty() {
        file.to_owned()
    } else {
        format!("{file}: {within}")
    }
}
