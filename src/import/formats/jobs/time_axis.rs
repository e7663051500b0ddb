//! Whether the numbers, durations and dates of a job list can share one time axis.

use crate::import::error::ImportError;
use crate::import::text::row::Cell;
use crate::import::text::value::Quantity;
use crate::render::words::is_unix_seconds;

/// The years 2009 to 2064 in a spreadsheet whose cells have lost their date format.
const DAY_NUMBERS: std::ops::Range<f64> = 40_000.0..60_000.0;

/// The kinds of quantity met so far.
#[derive(Default)]
pub struct TimeAxis {
    plain: bool,
    seconds: bool,
    dates: bool,
    not_day_numbers: bool,
    /// Why the first time that cannot be a date would be wrong among dates.
    not_a_date: Option<ImportError>,
}

impl TimeAxis {
    pub fn add(&mut self, quantity: Quantity) {
        match quantity {
            Quantity::Plain(_) => self.plain = true,
            Quantity::Seconds(_) => self.seconds = true,
            Quantity::Date(_) => self.dates = true,
        }
    }

    pub fn add_time(&mut self, time: Quantity, cell: Cell) {
        self.add(time);
        self.not_day_numbers |= !matches!(time, Quantity::Plain(day) if DAY_NUMBERS.contains(&day));
        if !matches!(time, Quantity::Date(_)) && !is_unix_seconds(time.value()) {
            let error = || cell.error("is not a date, though other times in the file are");
            self.not_a_date.get_or_insert_with(error);
        }
    }

    pub fn is_in_seconds(&self) -> bool {
        self.seconds || self.dates
    }

    pub fn check(self, notes: &mut Vec<String>) -> Result<(), ImportError> {
        let is_in_seconds = self.is_in_seconds();
        if let Some(error) = self.not_a_date.filter(|_| self.dates) {
            return Err(error);
        }
        if self.plain && is_in_seconds {
            notes
                .push("plain numbers are read as seconds, like the dates and durations".to_owned());
        }
        if self.plain && !self.not_day_numbers {
            let note = "the times look like a spreadsheet's day numbers; \
                        format them as dates unless work is in days too";
            notes.push(note.to_owned());
        }
        Ok(())
    }
}
