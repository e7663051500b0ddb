//! Numbers, durations and dates as people write them.
//!
//! `1,234` and `03/04/2026` each have two readings. A flag settles which is meant, or else the
//! file's other values do; if neither does, the value is refused. Every error here is a cause
//! that continues a sentence beginning with the value.

mod date;
mod number;
mod readings;
mod short_years;
mod unit;
mod zone;

use jiff::tz::TimeZone;

pub use date::{DAY_NUMBERS, WrittenDate, clock_time};
use number::WrittenNumber;
pub use readings::Readings;
use short_years::ShortYears;
pub use unit::{Heading, is_key_with_unit, split_amount};
pub use zone::{CENTRAL_EUROPE, EASTERN_EUROPE, WESTERN_EUROPE, zone_in, zone_in_header};

use super::conventions::{Conventions, DateOrder, DecimalMark};
use crate::units::{Dimension, Unit, written_duration};
use crate::words::is_unix_seconds;

pub const HOUR: f64 = 3600.0;
pub const DAY: f64 = 24.0 * HOUR;

/// The conventions of one file.
pub struct Notation {
    decimal: Evidence<DecimalMark>,
    /// Semicolons come from spreadsheets in which `1.234` may well be a thousand and more.
    points_may_group: bool,
    date_order: Evidence<DateOrder>,
    time_zone: Option<TimeZone>,
    /// Whether some date gives its offset from UTC.
    has_offsets: bool,
    has_local_dates: bool,
    short_years: ShortYears,
}

/// A time or a length of time.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Quantity {
    /// An amount in a unit that the file does not state.
    Plain(f64),
    Seconds(f64),
    /// A date in Unix seconds.
    Date(f64),
}

impl Quantity {
    pub fn value(self) -> f64 {
        let (Self::Plain(value) | Self::Seconds(value) | Self::Date(value)) = self;
        value
    }

    pub fn plain(self) -> Option<f64> {
        matches!(self, Self::Plain(_)).then(|| self.value())
    }
}

/// What is known of one convention: a flag has chosen it, or the file's values have shown it.
#[derive(Clone, Copy)]
enum Evidence<T> {
    None,
    Chosen(T),
    Seen(T),
    Conflicting,
}

impl<T: Copy + PartialEq> Evidence<T> {
    fn add(&mut self, seen: Option<T>) {
        *self = match (*self, seen) {
            (Self::None, Some(seen)) => Self::Seen(seen),
            (Self::Seen(before), Some(seen)) if before != seen => Self::Conflicting,
            (unchanged, _) => unchanged,
        };
    }

    /// The convention for a value that itself shows `own`.
    fn decide(self, own: Option<T>) -> Option<T> {
        match self {
            Self::Chosen(chosen) => Some(chosen),
            Self::Seen(seen) => own.or(Some(seen)),
            Self::None | Self::Conflicting => own,
        }
    }
}

impl Notation {
    pub fn new(conventions: &Conventions, delimiter: u8) -> Self {
        Self {
            decimal: conventions.decimal.map_or(Evidence::None, Evidence::Chosen),
            points_may_group: delimiter == b';',
            date_order: conventions
                .date_order
                .map_or(Evidence::None, Evidence::Chosen),
            time_zone: conventions.time_zone.clone(),
            has_offsets: false,
            has_local_dates: false,
            short_years: ShortYears::default(),
        }
    }

    /// Learns what one value shows of the file's conventions.
    pub fn observe(&mut self, text: &str) {
        self.observe_in(text, None);
    }

    /// As [`Self::observe`], in a column whose header may name a `zone`.
    pub fn observe_in(&mut self, text: &str, zone: Option<&TimeZone>) {
        if let Some(readings) =
            WrittenNumber::of(text).or_else(|| WrittenNumber::of(timed(text)?.0))
        {
            self.decimal.add(readings.shown_mark());
        } else if let Some(readings) = WrittenDate::of(text) {
            self.observe_date(&readings.or_in(zone));
        }
    }

    pub fn observe_date(&mut self, date: &WrittenDate) {
        self.date_order.add(date.shown_order());
        self.has_offsets |= date.zone().is_some();
        self.has_local_dates |= date.zone().is_none();
        if let Some(short_year) = date.short_year {
            self.short_years.add(short_year);
        }
    }

    /// What the reading of the values that were observed takes for granted.
    pub fn notes(&self) -> Option<String> {
        self.short_years.note()
    }

    /// As [`Self::notes`], for a file whose dates nothing else gives a zone.
    pub fn notes_with_zone(&self) -> impl Iterator<Item = String> + use<> {
        let utc = "the dates name no zone, so are read as UTC (--time-zone)";
        let utc = self.assumes_utc().then(|| utc.to_owned());
        self.notes().into_iter().chain(utc)
    }

    /// Whether some date is read as UTC only because nothing names its zone.
    pub fn assumes_utc(&self) -> bool {
        self.has_local_dates && self.time_zone.is_none()
    }

    pub fn date_order(&self, date: &WrittenDate) -> Option<DateOrder> {
        self.date_order.decide(date.shown_order())
    }

    /// Whether `text` is a number under either decimal mark.
    pub fn is_number(text: &str) -> bool {
        WrittenNumber::of(text).is_some()
    }

    pub fn number(&self, text: &str) -> Result<f64, String> {
        let readings = WrittenNumber::of(text).ok_or("is not a number")?;
        let by_default =
            matches!(self.decimal, Evidence::None) && !self.points_may_group && !text.contains(',');
        let mark = self.decimal.decide(readings.shown_mark());
        readings.choose(mark.or(by_default.then_some(DecimalMark::Point)))
    }

    /// A number or a duration.
    pub fn length(&self, text: &str) -> Result<Quantity, String> {
        if Self::is_number(text) {
            return self.number(text).map(Quantity::Plain);
        }
        self.duration(text).ok_or("is not a number or a duration")?
    }

    fn duration(&self, text: &str) -> Option<Result<Quantity, String>> {
        let seconds = match timed(text).filter(|(number, _)| Self::is_number(number)) {
            Some((number, unit)) => {
                let amount = self.number(number);
                amount.map(|amount| unit.convert(amount, Unit::SECOND))
            }
            None => written_duration(text)?,
        };
        Some(seconds.map(Quantity::Seconds))
    }

    /// A number, a duration since time zero, or a date.
    pub fn time(&self, text: &str) -> Result<Quantity, String> {
        self.time_in(text, None)
    }

    /// As [`Self::time`], in a column whose header may name a `zone`.
    pub fn time_in(&self, text: &str, zone: Option<&TimeZone>) -> Result<Quantity, String> {
        if Self::is_number(text) {
            return self.number(text).map(Quantity::Plain);
        }
        let Some(readings) = WrittenDate::of(text) else {
            let cause = "is not a number, a duration or a date such as 2026-03-04T09:30";
            return self.duration(text).ok_or(cause)?;
        };
        self.date(&readings.or_in(zone))
    }

    /// A date that a spreadsheet has saved as its number of days.
    pub fn day_number(&self, days: f64, zone: Option<&TimeZone>) -> Result<Quantity, String> {
        self.date(
            &WrittenDate::of_day_number(days)
                .ok_or("is out of range")?
                .or_in(zone),
        )
    }

    fn date(&self, date: &WrittenDate) -> Result<Quantity, String> {
        let instant = self.readings(date)?.only();
        Ok(Quantity::Date(instant.ok_or(date::AT_CLOCK_CHANGE)?))
    }

    /// The instants that a date may be, for a file whose other values can choose between them.
    pub fn readings(&self, date: &WrittenDate) -> Result<Readings, String> {
        if date.short_year.is_some() && !matches!(self.date_order, Evidence::Chosen(_)) {
            self.short_years.check()?;
        }
        let zone = match &self.time_zone {
            Some(zone) => zone,
            None if self.has_offsets && date.zone().is_none() => {
                return Err("has no UTC offset, though other dates do; give --time-zone".to_owned());
            }
            None => &TimeZone::UTC,
        };
        date.readings(self.date_order(date), zone)
    }
}

/// Splits `1,5 h` into what may be a number, and a unit of time.
fn timed(text: &str) -> Option<(&str, Unit)> {
    let (number, unit) = split_amount(text);
    Some((
        number,
        Unit::named(unit).filter(|unit| unit.dimension == Dimension::Time)?,
    ))
}

/// Unix time in seconds, or in thousandths, millionths or billionths of one.
pub fn unix_seconds(number: f64) -> Option<f64> {
    let mut readings = [1.0, 1e3, 1e6, 1e9].into_iter().map(|ticks| number / ticks);
    readings.find(|&seconds| is_unix_seconds(seconds))
}

/// The value of a flag that takes a length of time.
pub fn length_flag(text: &str) -> Result<f64, &'static str> {
    match Notation::new(&Conventions::default(), b',')
        .length(text)
        .map(Quantity::value)
    {
        Ok(length @ 0.0..) => Ok(length),
        _ => Err("must be a length of time, such as 4h"),
    }
}

#[cfg(test)]
mod tests;
