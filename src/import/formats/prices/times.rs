//! The columns that say when a row's price holds.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::flags::Edge;
use super::numbering::Numbering;
use super::stamp::{Stamp, dated, is_clock, is_time};
use super::time_column::{ENDS, TimeColumn, edge_in_name, has_only_days};
use crate::import::error::{Column, ImportError};
use crate::import::text::names::{has_word, key, split_unit};
use crate::import::text::row::Row;
use crate::import::text::sheet::Sheet;
use crate::import::text::value::{Notation, zone_in_header};

/// The columns whose plain numbers are taken for times, in a file without dates.
pub const PLAIN_STARTS: [&str; 4] = ["start", "from", "time", "t"];
/// These mark the times of the record, and not of its price.
const BOOKKEEPING: &str = "created creation updated update modified changed lastchanged published \
                           publish issued generated retrieved extracted";
/// Australia's market operator stamps each step with its end, under these names.
const NAMES_OF_ENDS: [&str; 2] = ["settlementdate", "intervaldatetime"];
/// A series has a few columns of times. Weighing each takes a pass over the rows.
const MOST_WEIGHED: usize = 32;

pub struct Times<'a> {
    pub main: TimeColumn<'a>,
    /// Which end of each step `main` marks.
    pub edge: Edge,
    end: Option<TimeColumn<'a>>,
    /// The steps' numbers, if `main` has only their days.
    pub numbering: Option<Numbering<'a>>,
    pub is_dated: bool,
    /// Every column of times, used or not.
    all: HashSet<usize>,
}

impl<'a> Times<'a> {
    /// `given` is the edge that the user says a lone column of times marks.
    pub fn of(sheet: &'a Sheet, given: Option<Edge>) -> Option<Self> {
        let holding = |kind: fn(&str) -> bool| -> Vec<&Column> {
            let columns = sheet.columns.iter();
            columns.filter(|column| sheet.holds(column, kind)).collect()
        };
        let mut dates = holding(is_time);
        if dates.is_empty() {
            return Self::plain(sheet);
        }
        let clocks = holding(is_clock);
        let mut all: HashSet<usize> = dates.iter().chain(&clocks).map(|it| it.index).collect();
        let bookkeeping: Vec<&str> = BOOKKEEPING.split(' ').collect();
        dates.retain(|column| !has_word(&column.name, &bookkeeping));
        dates.truncate(MOST_WEIGHED);
        let (start, end) = start_and_end(sheet, &dates, &clocks);
        let main = start.or(end)?;
        let mut numbering = None;
        if main.clock.is_none() && has_only_days(sheet, main.column) {
            numbering = Numbering::of(sheet, main.column);
        }
        all.extend(
            numbering
                .iter()
                .flat_map(Numbering::columns)
                .map(|it| it.index),
        );
        let has_ranges = || sheet.rows.iter().any(|row| main.is_range(row));
        let edge = match (start, end) {
            _ if numbering.is_some() => Edge::Start,
            (Some(_), Some(_)) => Edge::Start,
            (Some(_), None) if given == Some(Edge::End) && has_ranges() => Edge::Start,
            (Some(_), None) => given.unwrap_or_else(|| edge_by_midnight(sheet, main)),
            (None, _) => given.unwrap_or(Edge::End),
        };
        Some(Self {
            main,
            edge,
            end: start.and(end),
            numbering,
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
            edge: Edge::Start,
            numbering: None,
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

    /// The columns that a row's main time is read from. Their names may give its zone.
    pub fn main_columns(&self) -> Vec<&'a Column> {
        let numbers = self.numbering.iter().flat_map(Numbering::columns);
        numbers.chain(self.main.columns()).collect()
    }

    /// What tells a row's time from that of another.
    pub fn texts(&self, row: &'a Row) -> ((&'a str, &'a str), Option<[&'a str; 2]>) {
        let numbers = self.numbering.as_ref().map(|it| it.texts(row));
        (self.main.texts(row), numbers)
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

/// A day's clock times are ends if they run to 24:00 and not from 00:00.
fn edge_by_midnight(sheet: &Sheet, times: TimeColumn) -> Edge {
    let has = |clock_time: &str| {
        let mut clocks = sheet.rows.iter().map(|row| times.texts(row).1);
        clocks.any(|clock| clock.starts_with(clock_time))
    };
    if has("24:00") && !has("00:00") && !has("0:00") {
        Edge::End
    } else {
        Edge::Start
    }
}

/// The best column of starts and the best of ends, as far as they can be trusted.
fn start_and_end<'a>(
    sheet: &'a Sheet,
    dates: &[&'a Column],
    clocks: &[&'a Column],
) -> (Option<TimeColumn<'a>>, Option<TimeColumn<'a>>) {
    let is_end = |column: &Column| {
        let is_known = NAMES_OF_ENDS.contains(&key(&column.name).as_str());
        edge_in_name(&column.name) == Some(Edge::End) || is_known && !has_only_days(sheet, column)
    };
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
    let has_only_day =
        start.clock.is_none() && end.clock.is_some() && end.column.index == start.column.index;
    if has_only_day || 2 * start.distinct(sheet) < end.distinct(sheet) {
        return (None, Some(end));
    }
    let [zone, end_zone] =
        [start, end].map(|found| found.columns().find_map(|it| zone_in_header(&it.name)));
    (
        Some(start),
        Some(end).filter(|_| end_zone.is_none() || end_zone == zone),
    )
}
