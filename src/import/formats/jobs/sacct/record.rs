//! The cells of one job or step.

use super::field::{FIELDS, Field};
use super::header::{Header, unquoted};
use super::shape::is_unknown;
use crate::import::error::ImportError;
use crate::import::formats::jobs::log::Skip;

/// A row's cells by field. One is empty where the header has no such column.
pub type Cells<'a> = [&'a str; FIELDS];

/// A record, or why a line is none.
pub type Row<'a> = Result<Record<'a>, Skip>;
pub type Sink<'s> = dyn FnMut(Row) -> Result<(), ImportError> + 's;

pub struct Record<'a> {
    pub header: &'a Header,
    pub line: usize,
    pub cells: Cells<'a>,
    /// Whether users' text allows other cells to be taken for these.
    pub is_ambiguous: bool,
}

impl<'a> Record<'a> {
    pub fn new(header: &'a Header, line: usize, cells: Cells<'a>) -> Self {
        Self {
            header,
            line,
            cells,
            is_ambiguous: false,
        }
    }

    pub fn text(&self, field: Field) -> &'a str {
        unquoted(self.cells[field as usize])
    }

    /// The value of `field`, unless it is empty or Slurm says that there is none. The error of
    /// `parse` is a cause as for [`ImportError::in_cell`].
    pub fn known<T>(
        &self,
        field: Field,
        parse: impl FnOnce(&'a str) -> Result<T, String>,
    ) -> Result<Option<T>, ImportError> {
        let text = Some(self.text(field)).filter(|text| !text.is_empty() && !is_unknown(text));
        (text.map(parse).transpose()).map_err(|cause| self.error(field, &cause))
    }

    pub fn error(&self, field: Field, cause: &str) -> ImportError {
        match self.header.column(field) {
            Some(column) => ImportError::in_cell(self.line, column, self.text(field), cause),
            None => ImportError::on_line(self.line, cause),
        }
    }
}

/// The cells that are read, among those of a row in the order of the header.
pub fn by_field<'a>(header: &Header, row: &[&'a str]) -> Cells<'a> {
    let mut cells = [""; FIELDS];
    for ((field, _), text) in header.kinds.iter().zip(row) {
        if let Some(field) = *field {
            cells[field as usize] = text;
        }
    }
    cells
}
