//! The columns that say when a row's price holds.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::stamp::{Stamp, dated, is_clock, is_day, is_time, range};
use crate::import::error::{Column, ImportError};
use crate::import::text::names::{has_word, key, split_unit};
use crate::import::text::row::Row;
use crate::import::text::sheet::Sheet;
use crate::import::text::value::{Notation, zone_in};

/// The columns whose plain numbers are taken for times, in a file without dates.
pub const PLAIN_STARTS: [&str; 4] = ["start", "from", "time", "t"];
const STARTS: [&str; 7] = [
    "start",
    "starts",
    "from",
    "begin",
    "beginning",
    "von",
    "anfang",
];
const ENDS: [&str; 9] = [
    "end", "ends", "ending", "to", "until", "till", "bis", "ende", "fin",
];
/// Times of the record, and not of its price.
const BOOKKEEPING: [&str; 10] = [
    "created",
    "creation",
    "updated",
    "update",
    "modified",
    "published",
    "publish",
    "issued",
    "generated",
    "retrieved",
];

/// A column of moments or of ranges, or of dates with the time of day in another.
#[derive(Clone, Copy)]
pub struct TimeColumn<'a> {
    pub column: &'a Column,
    clock: Option<&'a Column>,
}

pub struct Times<'a> {
    pub main: TimeColumn<'a>,
    end: Option<TimeColumn<'a>>,
    /// Whether `main` says when each price ends, for want of a column of starts.
    pub main_is_end: bool,
    pub is_dated: bool,
    /// Every column of times, used or not.
    all: Vec<usize>,
}

impl<'a> Times<'a> {
    pub fn of(sheet: &'a Sheet) -> Option<Self> {
        let holding = |kind: fn(&str) -> bool| -> Vec<&Column> {
            let columns = sheet.columns.iter();
            columns.filter(|column| sheet.holds(column, kind)).collect()
        };
        let mut dates = holding(is_time);
        if dates.is_empty() {
            return Self::plain(sheet);
        }
        let clocks = holding(is_clock);
        let all = dates
            .iter()
            .chain(&clocks)
            .map(|column| column.index)
            .collect();
        dates.retain(|column| !has_word(&column.name, &BOOKKEEPING));
        let is_end =
            |column: &Column| has_word(&column.name, &ENDS) && !has_word(&column.name, &STARTS);
        let clock = |of_end| clocks.iter().copied().find(|clock| is_end(clock) == of_end);
        let with_clock = |column: &'a Column, clock: Option<&'a Column>| {
            let clock = clock.filter(|_| sheet.holds(column, is_day));
            TimeColumn { column, clock }
        };
        let best = |of_end: bool| {
            let named = dates.iter().filter(|column| is_end(column) == of_end);
            let own = named.map(|column| with_clock(column, clock(of_end)));
            own.min_by_key(|found| Reverse(found.merit(sheet)))
        };
        let (start, mut end) = (best(false), best(true));
        if let Some(start) = start.filter(|_| end.is_none()) {
            end = Some(with_clock(start.column, clock(true))).filter(|end| end.clock.is_some());
        }
        // A column of bare dates does not say when an hour starts.
        let start = start
            .filter(|start| end.is_none_or(|end| 2 * start.merit(sheet).0 >= end.merit(sheet).0));
        let main = start.or(end)?;
        let zone = |found: &TimeColumn| zone_in(&found.column.name);
        Some(Self {
            main,
            end: end
                .filter(|end| start.is_some() && (zone(end).is_none() || zone(end) == zone(&main))),
            main_is_end: start.is_none(),
            is_dated: true,
            all,
        })
    }

    fn plain(sheet: &'a Sheet) -> Option<Self> {
        let named = |keys: &[&str]| {
            let mut columns = sheet.columns.iter();
            let column =
                columns.find(|column| keys.contains(&key(split_unit(&column.name).0).as_str()))?;
            sheet
                .holds(column, Notation::is_number)
                .then_some(TimeColumn {
                    column,
                    clock: None,
                })
        };
        let (main, end) = (named(&PLAIN_STARTS)?, named(&ENDS));
        Some(Self {
            main,
            end,
            main_is_end: false,
            is_dated: false,
            all: end
                .iter()
                .chain([&main])
                .map(|found| found.column.index)
                .collect(),
        })
    }

    pub fn includes(&self, column: &Column) -> bool {
        self.all.contains(&column.index)
    }

    /// A row's main time, and its end if it has one that can be read.
    pub fn read(
        &self,
        row: &Row,
        notation: &Notation,
    ) -> Result<(Stamp, Option<Stamp>), ImportError> {
        let (start, end) = self.main.read(row, |text| self.stamp(text, notation));
        let other = || {
            self.end?
                .read(row, |text| self.stamp(text, notation))
                .0
                .ok()
        };
        Ok((start?, end.or_else(other)))
    }

    fn stamp(&self, text: &str, notation: &Notation) -> Result<Stamp, String> {
        if !self.is_dated {
            return notation.number(text).map(Stamp::Number);
        }
        dated(text).ok_or_else(|| "is not a date such as 2026-03-04T09:30, or Unix time".to_owned())
    }
}

impl TimeColumn<'_> {
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.clock
            .into_iter()
            .chain([self.column])
            .map(|column| column.name.as_str())
    }

    /// What tells a row's time from that of another.
    pub fn texts<'a>(&'a self, row: &'a Row) -> (&'a str, &'a str) {
        let clock = self.clock.map_or("", |clock| range(row.cell(clock).text).0);
        (range(row.cell(self.column).text).0, clock)
    }

    /// The best column tells most rows apart, leaves no doubt of its zone, and is called a start.
    fn merit(&self, sheet: &Sheet) -> (usize, bool, bool) {
        let distinct: HashSet<_> = sheet.rows.iter().map(|row| self.texts(row)).collect();
        let is_certain = |text: &str| match dated(range(text).0) {
            Some(Stamp::Date(date)) => date.zone().is_some(),
            other => other.is_some(),
        };
        let name = &self.column.name;
        let is_certain = has_word(name, &["utc"]) || sheet.holds(self.column, is_certain);
        (distinct.len(), is_certain, has_word(name, &STARTS))
    }

    /// The time in a row, and the end of it if it is a range.
    fn read(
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
