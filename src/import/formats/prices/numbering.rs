//! Steps that are numbered within their day: hours, periods, or hours and the intervals in them.

use std::collections::{HashMap, HashSet};
use std::ops::RangeInclusive;

use jiff::SignedDuration;
use jiff::civil::DateTime;
use jiff::tz::TimeZone;

use super::clock::{Moment, PriceRow};
use super::column_names::{is_code, is_price};
use super::counting::counts;
use super::flags::{Edge, PriceFlags};
use super::time_column::edge_in_name;
use crate::import::error::{Column, ImportError};
use crate::import::text::names::{has_word, key};
use crate::import::text::row::Row;
use crate::import::text::sheet::Sheet;
use crate::import::text::value::{DAY, HOUR};
use crate::words::figure;

const HOUR_WORDS: &str = "he hb hr h hora ora heure stunde uur time timme godzina hodina";
const PERIOD_STEMS: &str = "period interval slot block quarter halfhour 時刻 コマ";
/// The highest number of a whole day, which may be an hour short or long, and the length of a step.
const WHOLE_DAYS: [(RangeInclusive<u32>, f64); 4] = [
    (23..=25, HOUR),
    (46..=50, HOUR / 2.0),
    (92..=100, HOUR / 4.0),
    (276..=300, HOUR / 12.0),
];
const INTERVALS_IN_AN_HOUR: [u32; 4] = [2, 4, 6, 12];
/// A day has no more steps than it has minutes.
const HIGHEST_NUMBER: u32 = 1500;

pub struct Numbering<'a> {
    /// It counts through the day.
    of_day: Counter<'a>,
    /// It counts through each hour.
    of_hour: Option<Counter<'a>>,
}

struct Counter<'a> {
    column: &'a Column,
    lowest: u32,
    highest: u32,
}

/// Where in its day each row's step begins, and how long the steps are, in seconds.
pub struct NumberedSteps<'a> {
    column: &'a Column,
    since_midnight: Vec<f64>,
    pub length: f64,
}

/// The number in `7`, `HE 7`, `02X` (a repeated hour) or `06-07` (by its start).
pub fn number(text: &str) -> Option<u32> {
    let first = text.split(['-', '–']).next()?;
    let digits = first.trim_start_matches(['H', 'E', 'h', ' ']);
    let digits = digits.trim_end_matches(['X', 'A', 'B', 'a', 'b', '*', ' ', '\u{a0}']);
    let digits = digits.strip_suffix(".0").unwrap_or(digits);
    digits.parse().ok().filter(|&it| it <= HIGHEST_NUMBER)
}

pub fn is_named_hour(column: &Column) -> bool {
    let hour_words: Vec<&str> = HOUR_WORDS.split(' ').collect();
    let has_hour = key(&column.name).contains("hour") || has_word(&column.name, &hour_words);
    has_hour && !is_named_period(column)
}

fn is_named_period(column: &Column) -> bool {
    let key = key(&column.name);
    PERIOD_STEMS.split(' ').any(|stem| key.contains(stem))
}

impl<'a> Counter<'a> {
    fn of(sheet: &Sheet, column: &'a Column) -> Option<Self> {
        if is_price(column) || !sheet.holds(column, |text| number(text).is_some()) {
            return None;
        }
        let numbers = || sheet.figures(column).filter_map(number);
        Some(Self {
            column,
            lowest: numbers().min()?,
            highest: numbers().max()?,
        })
    }

    fn length_in_whole_day(&self) -> Option<f64> {
        let count = self.highest + u32::from(self.lowest == 0);
        let found = WHOLE_DAYS.iter().find(|(range, _)| range.contains(&count));
        found.map(|&(_, length)| length)
    }

    fn read(&self, row: &Row, first: u32) -> Result<f64, ImportError> {
        row.cell(self.column).read(|text| {
            let steps = number(text).and_then(|number| number.checked_sub(first));
            let cause = || format!("is not the number of a step, counted from {first}");
            steps.map(f64::from).ok_or_else(cause)
        })
    }
}

impl<'a> Numbering<'a> {
    /// The columns that tell apart the rows of one day, where `dates` holds only days.
    pub fn of(sheet: &'a Sheet, dates: &Column) -> Option<Self> {
        let find = |is_wanted: &dyn Fn(&Column) -> bool| {
            let mut wanted = sheet.columns.iter().filter(|column| is_wanted(column));
            wanted.find_map(|column| Counter::of(sheet, column))
        };
        let (hours, periods) = (find(&is_named_hour), find(&is_named_period));
        let periods = periods.filter(|periods| periods.lowest < periods.highest);
        let (of_day, of_hour) = match (hours, periods) {
            (Some(hours), Some(periods)) if periods.highest <= 12 => (hours, Some(periods)),
            (hours, periods) => {
                let named = periods.or(hours);
                (named.or_else(|| unnamed(sheet, dates))?, None)
            }
        };
        let numbering = Self { of_day, of_hour };
        let day = |row: &'a Row| row.cells.get(dates.index);
        let days: HashSet<_> = sheet.rows.iter().map(day).collect();
        let steps = sheet
            .rows
            .iter()
            .map(|row| (day(row), numbering.texts(row)));
        let tells_apart = steps.collect::<HashSet<_>>().len() > days.len();
        tells_apart.then_some(numbering)
    }

    pub fn columns(&self) -> impl Iterator<Item = &'a Column> {
        let of_hour = self.of_hour.as_ref().map(|counter| counter.column);
        [self.of_day.column].into_iter().chain(of_hour)
    }

    /// What tells a row from the others of its day.
    pub fn texts(&self, row: &'a Row) -> [&'a str; 2] {
        let of_hour = self.of_hour.as_ref();
        let of_hour = of_hour.map_or("", |counter| row.cell(counter.column).text);
        [row.cell(self.of_day.column).text, of_hour]
    }

    pub fn read(
        &self,
        rows: &[&Row],
        flags: &PriceFlags,
        notes: &mut Vec<String>,
    ) -> Result<NumberedSteps<'a>, ImportError> {
        let (first, length) = (self.first_number(rows, flags)?, self.length(flags)?);
        let mut since_midnight = Vec::with_capacity(rows.len());
        for row in rows {
            let steps = self.of_day.read(row, first)?;
            since_midnight.push(match &self.of_hour {
                Some(within) => steps * HOUR + within.read(row, within.lowest.min(1))? * length,
                None => steps * length,
            });
        }
        let (column, minutes) = (self.of_day.column, figure(length / 60.0));
        notes.push(format!(
            "the prices have steps of {minutes} min, and a day begins with number {first} in \
             {column} (--price-step, --price-times)"
        ));
        Ok(NumberedSteps {
            column,
            since_midnight,
            length,
        })
    }

    /// Hour 7 starts at 07:00 if the day's first number is 0, and ends then if it is 1.
    fn first_number(&self, rows: &[&Row], flags: &PriceFlags) -> Result<u32, ImportError> {
        let counter = &self.of_day;
        let is_range = |row: &&Row| row.cell(counter.column).text.contains(['-', '–']);
        let is_hours = is_named_hour(counter.column);
        let edge = if flags.price_times.is_some() {
            flags.price_times
        } else if counter.lowest == 0 || rows.first().is_some_and(is_range) {
            Some(Edge::Start)
        } else if counter.highest >= 24 || !is_hours {
            Some(Edge::End)
        } else {
            edge_in_name(&counter.column.name).or((counter.lowest == 1).then_some(Edge::End))
        };
        match edge {
            Some(Edge::Start) => Ok(0),
            Some(Edge::End) => Ok(1),
            None => Err(ImportError::new(format!(
                "hour {0} in {1} may start or end at {0}:00; say which with --price-times start \
                 or --price-times end",
                counter.lowest, counter.column
            ))),
        }
    }

    fn length(&self, flags: &PriceFlags) -> Result<f64, ImportError> {
        let (counter, shown) = match &self.of_hour {
            Some(within) => {
                let count = within.highest + u32::from(within.lowest == 0);
                let is_usual = INTERVALS_IN_AN_HOUR.contains(&count);
                (within, is_usual.then(|| HOUR / f64::from(count)))
            }
            None => {
                let counter = &self.of_day;
                let is_hours = is_named_hour(counter.column) && counter.highest <= 25;
                let length = counter.length_in_whole_day().or(is_hours.then_some(HOUR));
                (counter, length)
            }
        };
        flags.price_step.or(shown).ok_or_else(|| {
            ImportError::new(format!(
                "{} numbers steps up to {}, which does not show how long they are; give a length \
                 such as --price-step 30min",
                counter.column, counter.highest
            ))
        })
    }
}

/// In a file without names, or with names in another language, the first numbers after the date
/// are the steps' if they count.
fn unnamed<'a>(sheet: &'a Sheet, dates: &Column) -> Option<Counter<'a>> {
    let mut after = sheet.columns.iter().skip(dates.index + 1);
    let column = after.find(|column| sheet.figures(column).next().is_some())?;
    let numbers: Vec<u32> = sheet.figures(column).filter_map(number).collect();
    Counter::of(sheet, column).filter(|_| !is_code(column) && counts(&numbers))
}

impl NumberedSteps<'_> {
    /// Moves each row from the midnight of its day to the start of its step.
    pub fn starts(
        &self,
        rows: &[PriceRow<Moment>],
        zone: &TimeZone,
    ) -> Result<Vec<PriceRow<Moment>>, ImportError> {
        let mut days = HashMap::<DateTime, Vec<f64>>::new();
        for (row, &since) in rows.iter().zip(&self.since_midnight) {
            if let Moment::Local(midnight) = row.start {
                days.entry(midnight).or_default().push(since);
            }
        }
        let mut counted_days = HashMap::new();
        for (midnight, mut starts) in days {
            starts.sort_by(f64::total_cmp);
            if !self.follow_the_clock(&starts) {
                counted_days.extend(bounds(midnight, zone).map(|bounds| (midnight, bounds)));
            }
        }
        let mut moved = rows.to_vec();
        for (row, &since) in moved.iter_mut().zip(&self.since_midnight) {
            let (start, day_length) = match row.start {
                Moment::Certain(midnight) => (Moment::Certain(midnight + since), DAY + HOUR),
                Moment::Local(midnight) => match counted_days.get(&midnight) {
                    Some((from, until)) => (Moment::Certain(from + since), until - from),
                    None => {
                        let since = SignedDuration::from_secs(since as i64);
                        (Moment::Local(midnight.saturating_add(since)), DAY)
                    }
                },
            };
            if since >= day_length {
                let place = self.column.place(row.line);
                return Err(ImportError::new(format!(
                    "{place}: this step starts after its day has ended"
                )));
            }
            (row.start, row.end) = (start, None);
        }
        Ok(moved)
    }

    /// On the day that the clocks change, some markets skip or repeat a number as the clock does,
    /// and end on the usual one. Others count on, to 23 or 25. `starts` are one day's, in order.
    fn follow_the_clock(&self, starts: &[f64]) -> bool {
        let end = starts.last().map_or(0.0, |last| last + self.length);
        let is_unbroken = starts.array_windows().all(|[a, b]| b - a == self.length);
        end == DAY || end < DAY && !is_unbroken
    }
}

/// When the day that begins at `midnight` starts and ends.
fn bounds(midnight: DateTime, zone: &TimeZone) -> Option<(f64, f64)> {
    let instant = |local| Some(zone.to_timestamp(local).ok()?.as_second() as f64);
    instant(midnight).zip(instant(midnight.tomorrow().ok()?))
}
