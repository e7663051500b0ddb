//! A column of times or lengths of time, and what its name says of them.

use jiff::tz::TimeZone;

use crate::import::error::{Column, ImportError};
use crate::import::text::value::{Heading, zone_in_header};
use crate::units::{Dimension, Unit};
use crate::words::zone_name;

pub struct Timed<'a> {
    pub column: &'a Column,
    pub unit: Option<Unit>,
    pub zone: Option<TimeZone>,
    /// What stands in brackets, in lower case.
    pub bracket: String,
}

impl<'a> Timed<'a> {
    pub fn of(column: &'a Column) -> Self {
        let heading = Heading::of(&column.name);
        Self {
            column,
            unit: heading.unit_of(&[Dimension::Time]),
            zone: zone_in_header(&column.name),
            bracket: heading.bracket.unwrap_or_default().to_lowercase(),
        }
    }

    /// `cause` continues a sentence that begins with the value.
    pub fn error(&self, line: usize, value: f64, cause: &str) -> ImportError {
        ImportError::in_cell(line, self.column, &value.to_string(), cause)
    }

    /// `02:30` as `02:30:00` or `00:02:30` if the header says which it is; else `text` as it is.
    pub fn in_full(&self, text: &str) -> String {
        let is_short = text.matches(':').count() == 1
            && text.bytes().all(|it| it.is_ascii_digit() || it == b':');
        match self.bracket.as_str() {
            "hh:mm" | "h:mm" if is_short => format!("{text}:00"),
            "mm:ss" | "m:ss" if is_short => format!("00:{text}"),
            _ => text.to_owned(),
        }
    }

    /// A zone in the name outranks `--time-zone`, so it is worth a note.
    pub fn note_on_zone(&self) -> Option<String> {
        let (column, zone) = (self.column, zone_name(self.zone.as_ref()?));
        Some(format!("dates in {column} are in {zone}, as its name says"))
    }
}
