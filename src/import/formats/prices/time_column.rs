//! One column of times, and what its name says of them.

use std::collections::HashSet;

use super::stamp::{Stamp, dated, is_day, range};
use crate::import::error::{Column, ImportError};
use crate::import::text::names::has_word;
use crate::import::text::row::Row;
use crate::import::text::sheet::Sheet;

const STARTS: [&str; 7] = [
    "start",
    "starts",
    "from",
    "begin",
    "beginning",
    "von",
    "anfang",
];
pub const ENDS: [&str; 9] = [
    "end", "ends", "ending", "to", "until", "till", "bis", "ende", "fin",
];

/// A column of moments or of ranges, or of dates with the time of day in another.
#[derive(Clone, Copy)]
pub struct TimeColumn<'a> {
    pub column: &'a Column,
    pub clock: Option<&'a Column>,
}

pub fn is_end(column: &Column) -> bool {
    has_word(&column.name, &ENDS) && !has_word(&column.name, &STARTS)
}

impl<'a> TimeColumn<'a> {
    /// `clock` is kept only if `column` leaves the time of day to it.
    pub fn new(sheet: &Sheet, column: &'a Column, clock: Option<&'a Column>) -> Self {
        let clock = clock.filter(|_| sheet.holds(column, is_day));
        Self { column, clock }
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.clock
            .into_iter()
            .chain([self.column])
            .map(|column| column.name.as_str())
    }

    /// What tells a row's time from that of another.
    pub fn texts<'r>(&'r self, row: &'r Row) -> (&'r str, &'r str) {
        let clock = self.clock.map_or("", |clock| range(row.cell(clock).text).0);
        (range(row.cell(self.column).text).0, clock)
    }

    /// How many different times it has.
    pub fn distinct(&self, sheet: &Sheet) -> usize {
        let times: HashSet<_> = sheet.rows.iter().map(|row| self.texts(row)).collect();
        times.len()
    }

    /// The best column tells most rows apart, leaves no doubt of its zone, and is called a start.
    pub fn merit(&self, sheet: &Sheet) -> impl Ord + use<> {
        let is_certain = |text: &str| match dated(range(text).0) {
            Some(Stamp::Date(date)) => date.zone().is_some(),
            other => other.is_some(),
        };
        let name = &self.column.name;
        let is_certain = has_word(name, &["utc"]) || sheet.holds(self.column, is_certain);
        (self.distinct(sheet), is_certain, has_word(name, &STARTS))
    }

    /// The time in a row, and the end of it if it is a range.
    pub fn read(
        &self,
        row: &Row,
        stamp: impl Fn(&str) -> Result<Stamp, String>,
    ) -> (Result<Stamp, ImportError>, Option<Stamp>) {
        let cell = row.cell(self.column);
        let (first, last) = range(cell.text);
        let at = |clock: &str| stamp(first)?.at(clock);
        let start = cell.read(|_| stamp(first));
        let Some(clock) = self.clock.map(|clock| row.cell(clock)) else {
            return (
                start,
                last.and_then(|last| stamp(last).or_else(|_| at(last)).ok()),
            );
        };
        let (from, to) = range(clock.text);
        let start = start.and_then(|_| clock.read(|_| at(from)));
        (start, to.and_then(|to| at(to).ok()))
    }
}
