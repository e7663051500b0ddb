//! Why a file could not be read.

use std::fmt;

use crate::render::words::printable;

/// A sentence for the user: where the trouble is, its cause, and where it helps, the fix.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub(crate) struct ImportError(String);

impl ImportError {
    pub(super) fn new(message: impl Into<String>) -> Self {
        Self(message.into())
    }

    pub(super) fn on_line(line: usize, cause: impl fmt::Display) -> Self {
        Self(format!("line {line}: {cause}"))
    }

    /// `cause` continues a sentence that begins with the cell's text.
    pub(super) fn in_cell(line: usize, column: &Column, text: &str, cause: &str) -> Self {
        let text = printable(text, 40);
        Self(format!("line {line}, {column}: \"{text}\" {cause}"))
    }
}

/// A column of a file, as messages name it.
#[derive(Debug, Clone)]
pub(crate) struct Column {
    /// Counted from 0.
    pub index: usize,
    pub name: String,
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
