//! The columns that say when a row's price holds.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::stamp::{Stamp, dated, is_clock, is_time};
use super::time_column::{ENDS, TimeColumn, is_end};
use crate::import::error::{Column, ImportError};
use crate::import::text::names::{has_word, key, split_unit};
use crate::import::text::row::Row;
use crate::import::text::sheet::Sheet;
use crate::import::text::value::{Notation, zone_in};

/// The columns whose plain numbers are taken for times, in a file without dates.
pub const PLAIN_STARTS: [&str; 4] = ["start", "from", "time", "t"];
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

pub struct Times<'a> {
    pub main: TimeColumn<'a>,
    end: Option<TimeColumn<'a>>,
    /// Whether `main` says when each price ends, for want of a column of starts.
    pub main_is_end: bool,
    pub is_dated: bool,
    /// Every column of times, used or not.
    all: HashSet<usize>,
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
        let (start, end) = start_and_end(sheet, &dates, &clocks);
        Some(Self {
            main: start.or(end)?,
            end: start.and(end),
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
            let has_numbers = sheet.holds(column, Notation::is_number);
            has_numbers.then(|| TimeColumn::new(sheet, column, None))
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

/// The best column of starts and the best of ends, as far as they can be trusted.
fn start_and_end<'a>(
    sheet: &Sheet,
    dates: &[&'a Column],
    clocks: &[&'a Column],
) -> (Option<TimeColumn<'a>>, Option<TimeColumn<'a>>) {
    let clock = |of_end| clocks.iter().copied().find(|clock| is_end(clock) == of_end);
    let best = |of_end| {
        let named = dates.iter().filter(|column| is_end(column) == of_end);
        let mut found: Vec<_> = named
            .map(|column| TimeColumn::new(sheet, column, clock(of_end)))
            .collect();
        found.sort_by_cached_key(|found| Reverse(found.merit(sheet)));
        found.first().copied()
    };
    let Some(start) = best(false) else {
        return (None, best(true));
    };
    let on_same_day = TimeColumn::new(sheet, start.column, clock(true));
    let Some(end) = best(true).or(on_same_day.clock.and(Some(on_same_day))) else {
        return (Some(start), None);
    };
    // Such a column has only the day, and does not say when an hour starts.
    if 2 * start.distinct(sheet) < end.distinct(sheet) {
        return (None, Some(end));
    }
    let [zone, end_zone] = [start, end].map(|found| found.names().find_map(zone_in));
    (
        Some(start),
        Some(end).filter(|_| end_zone.is_none() || end_zone == zone),
    )
}
