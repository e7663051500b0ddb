//! The moments and lengths of time in a table that is a log.

use super::columns::LogColumns;
use crate::import::error::ImportError;
use crate::import::formats::jobs::log::Figure;
use crate::import::formats::jobs::timed::Timed;
use crate::import::text::row::{Row, has_digit};
use crate::import::text::value::{
    DAY_NUMBERS, Notation, Quantity, Readings, WrittenDate, unix_seconds,
};
use crate::units::Unit;

/// Exports write a time that has not come as 0, or as that moment's date in some zone.
const END_OF_FIRST_DAY: f64 = 86_400.0;

/// What a plain number in a column of moments stands for.
#[derive(Clone, Copy, PartialEq)]
enum Axis {
    UnixTime,
    /// A spreadsheet's count of days.
    DayNumbers,
    /// The time since the log began.
    Relative,
}

pub struct TimeReader {
    pub notation: Notation,
    axis: Axis,
    /// The unit of plain numbers in a column that names none.
    usual_unit: Unit,
}

impl TimeReader {
    pub fn new(rows: &[Row], columns: &LogColumns, mut notation: Notation) -> Self {
        for row in rows {
            for timed in columns.moments().chain(columns.lengths()) {
                notation.observe_in(row.cell(timed.column).text, timed.zone.as_ref());
            }
        }
        let (mut numbers, mut has_dates) = (Vec::new(), false);
        for row in rows {
            for timed in columns.moments() {
                let text = row.cell(timed.column).text;
                match notation.number(text) {
                    Ok(number) => numbers.extend(Some(number).filter(|&it| it > 0.0)),
                    Err(_) => has_dates = has_dates || WrittenDate::of(text).is_some(),
                }
            }
        }
        let named_unit = columns.moments().find_map(|timed| timed.unit);
        let are_day_numbers = named_unit.is_none()
            && numbers.iter().all(|number| DAY_NUMBERS.contains(number))
            && numbers
                .iter()
                .any(|number| has_dates || number.fract() != 0.0);
        let axis = if are_day_numbers {
            Axis::DayNumbers
        } else if has_dates
            || numbers
                .first()
                .is_some_and(|&it| unix_seconds(it).is_some())
        {
            Axis::UnixTime
        } else {
            Axis::Relative
        };
        let of_run_time = columns.run_time.as_ref().and_then(|timed| timed.unit);
        let shared_unit = named_unit
            .or(of_run_time)
            .filter(|_| axis == Axis::Relative);
        Self {
            notation,
            axis,
            usual_unit: shared_unit.unwrap_or(Unit::SECOND),
        }
    }

    /// What the reading of the times takes for granted.
    pub fn notes(&self, rows: &[Row], columns: &LogColumns) -> Vec<String> {
        let mut notes: Vec<String> = self.notation.notes_with_zone().collect();
        notes.extend(columns.moments().filter_map(Timed::note_on_zone));
        if self.axis == Axis::DayNumbers {
            notes
                .push("times from 40,000 to 60,000 are read as a spreadsheet's day numbers".into());
        }
        let relative = columns.moments().filter(|_| self.axis == Axis::Relative);
        let mut without_unit = Vec::new();
        for timed in relative.chain(columns.lengths()) {
            let is_plain = |row: &Row| Notation::is_number(row.cell(timed.column).text);
            if timed.unit.is_none() && rows.iter().any(is_plain) {
                without_unit.push(timed.column.to_string());
            }
        }
        if !without_unit.is_empty() {
            notes.push(format!(
                "plain numbers in {} are taken to be in {}; a header can name another unit, as in \
                 \"limit (min)\"",
                without_unit.join(", "),
                self.usual_unit.symbol
            ));
        }
        notes
    }

    /// Gives `None` where the cell has no digit, or a stand-in such as -1.
    pub fn moment(&self, row: &Row, timed: &Timed) -> Result<Option<Readings>, ImportError> {
        const NO_DATE: &str = "is not a date, though other times in the file are";
        let cell = row.cell(timed.column);
        if !has_digit(cell.text) {
            return Ok(None);
        }
        let of_date = |date: WrittenDate| {
            let readings = self.notation.readings(&date.or_in(timed.zone.as_ref()))?;
            Ok(Some(readings).filter(|it| it.earlier >= END_OF_FIRST_DAY))
        };
        cell.read(|text| {
            if let Some(date) = WrittenDate::of(text).filter(|_| !Notation::is_number(text)) {
                return of_date(date);
            }
            let seconds = match (self.notation.time(text)?, self.axis) {
                (Quantity::Plain(..0.0), _) => return Ok(None),
                (Quantity::Plain(amount), Axis::Relative) => self.in_seconds(amount, timed),
                (since_start, Axis::Relative) => since_start.value(),
                (Quantity::Plain(0.0), _) => return Ok(None),
                (Quantity::Plain(days), Axis::DayNumbers) => {
                    return of_date(WrittenDate::of_day_number(days).ok_or(NO_DATE)?);
                }
                (other, _) => other.plain().and_then(unix_seconds).ok_or(NO_DATE)?,
            };
            Ok(Some(Readings::certain(seconds)))
        })
    }

    /// A length is exact unless its unit had to be assumed.
    pub fn length(&self, row: &Row, timed: &Timed) -> Result<Option<Figure>, ImportError> {
        let cell = row.cell(timed.column);
        if !has_digit(cell.text) {
            return Ok(None);
        }
        // LSF writes "3600 second(s)".
        let text = timed.in_full(cell.text.trim_end_matches("(s)"));
        let figure = match cell.read(|_| self.notation.length(&text))? {
            Quantity::Plain(amount) => Figure {
                value: self.in_seconds(amount, timed),
                is_exact: timed.unit.is_some(),
            },
            length => Figure::exact(length.value()),
        };
        Ok(Some(figure).filter(|figure| figure.value >= 0.0))
    }

    fn in_seconds(&self, amount: f64, timed: &Timed) -> f64 {
        let unit = timed.unit.unwrap_or(self.usual_unit);
        unit.convert(amount, Unit::SECOND)
    }
}
