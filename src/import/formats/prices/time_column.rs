//! One column of times, and what its name says of them.

use std::collections::HashSet;

use super::flags::Edge;
use super::stamp::{Stamp, dated, is_day, is_midnight, range};
use crate::import::error::{Column, ImportError};
use crate::import::text::names::{has_word, key};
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

/// These count within a name whose words run together, such as `INTERVALSTARTTIME_GMT`.
const START_STEMS: [&str; 4] = ["starttime", "startdate", "intervalstart", "hourbeginning"];
const END_STEMS: [&str; 4] = ["endtime", "enddate", "intervalend", "hourending"];

/// A column of moments or of ranges, or of dates with the time of day in another.
#[derive(Clone, Copy)]
pub struct TimeColumn<'a> {
    pub column: &'a Column,
    pub clock: Option<&'a Column>,
}

/// Which end of a step a column's name says that it marks.
pub fn edge_in_name(name: &str) -> Option<Edge> {
    let has = |words: &[&str], stems: &[&str]| {
        has_word(name, words) || stems.iter().any(|stem| key(name).contains(stem))
    };
    if has(&STARTS, &START_STEMS) || has_word(name, &["hb"]) {
        Some(Edge::Start)
    } else if has(&ENDS, &END_STEMS) || has_word(name, &["he"]) {
        Some(Edge::End)
    } else {
        None
    }
}

/// Whether every time under `column` is a midnight, so that it gives only days.
pub fn has_only_days(sheet: &Sheet, column: &Column) -> bool {
    let mut before = "";
    for text in sheet.figures(column) {
        if text != before && !is_midnight(range(text).0).unwrap_or(true) {
            return false;
        }
        before = text;
    }
    true
}

impl<'a> TimeColumn<'a> {
    /// `clock` is kept only if `column` leaves the time of day to it.
    pub fn new(sheet: &Sheet, column: &'a Column, clock: Option<&'a Column>) -> Self {
        let clock = clock.filter(|_| sheet.holds(column, is_day));
        Self { column, clock }
    }

    pub fn columns(&self) -> impl Iterator<Item = &'a Column> {
        self.clock.into_iter().chain([self.column])
    }

    /// What tells a row's time from that of another.
    pub fn texts(&self, row: &'a Row) -> (&'a str, &'a str) {
        let clock = self.clock.map_or("", |clock| range(row.cell(clock).text).0);
        (range(row.cell(self.column).text).0, clock)
    }

    pub fn is_range(&self, row: &Row) -> bool {
        let last = self.clock.unwrap_or(self.column);
        range(row.cell(last).text).1.is_some()
    }

    /// How many different times it has.
    pub fn distinct(&self, sheet: &'a Sheet) -> usize {
        let times: HashSet<_> = sheet.rows.iter().map(|row| self.texts(row)).collect();
        times.len()
    }

    /// The best column tells most rows apart, leaves no doubt of its zone, and is called a start.
    pub fn merit(&self, sheet: &'a Sheet) -> impl Ord + use<> {
        let is_certain = |text: &str| match dated(range(text).0) {
            Some(Stamp::Date(date)) => date.zone().is_some(),
            other => other.is_some(),
        };
        let name = &self.column.name;
        let is_certain = has_word(name, &["utc"]) || sheet.holds(self.column, is_certain);
        let is_start = edge_in_name(name) == Some(Edge::Start);
        (self.distinct(sheet), is_certain, is_start)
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
