//! Places rows in time, through the hours that a zone repeats or skips.

use std::collections::HashMap;

use jiff::SignedDuration;
use jiff::civil::DateTime;
use jiff::tz::TimeZone;

use super::flags::Edge;
use crate::import::error::{Column, ImportError};
use crate::import::text::value::Readings;

/// A time that needs at most a zone.
#[derive(Clone, Copy, PartialEq)]
pub enum Moment {
    Certain(f64),
    Local(DateTime),
}

/// A row of the series, with its times as `T`.
#[derive(Clone, Copy)]
pub struct PriceRow<T> {
    pub line: usize,
    /// In a series whose only times are ends, this is the end.
    pub start: T,
    pub end: Option<T>,
    pub price: Option<f64>,
}

pub struct Placed {
    /// They are in time order, with one for each instant.
    pub rows: Vec<PriceRow<f64>>,
    /// The lines that have a price of their own for a time that the clocks skip.
    pub skipped: Vec<usize>,
}

impl<T> PriceRow<T> {
    pub fn times(&self) -> impl Iterator<Item = &T> {
        self.end.iter().chain([&self.start])
    }
}

impl Moment {
    pub fn in_zone(local: DateTime, zone: Option<&TimeZone>) -> Self {
        let readings = zone.and_then(|zone| Readings::of(local, zone));
        readings.map_or(Self::Local(local), |it| Self::Certain(it.earlier))
    }

    /// This is good for putting moments in order, except around a change of the clocks.
    pub fn roughly(self) -> f64 {
        self.readings(&TimeZone::UTC).map_or(0.0, |it| it.earlier)
    }

    fn readings(self, zone: &TimeZone) -> Option<Readings> {
        match self {
            Self::Certain(instant) => Some(Readings::certain(instant)),
            Self::Local(local) => Readings::of(local, zone),
        }
    }

    /// A step that ends as the clocks change may be labelled by the clock before the change or by
    /// the one after it: in spring, "ending 02:00" and "ending 03:00" are the same hour.
    fn readings_as_end(self, zone: &TimeZone) -> Option<Readings> {
        let Self::Local(local) = self else {
            return self.readings(zone);
        };
        let just_before = local.saturating_sub(SignedDuration::from_secs(1));
        let by_old_clock = Readings::of(just_before, zone).map(|it| it.moved_by(1.0));
        match (by_old_clock, Readings::of(local, zone)) {
            (Some(old), Some(new)) => Some(Readings {
                earlier: old.earlier.min(new.earlier),
                later: old.later.max(new.later),
            }),
            (old, new) => old.or(new),
        }
    }
}

/// `column` holds the rows' times, which mark that `edge` of each step.
pub fn place(
    mut rows: Vec<PriceRow<Moment>>,
    edge: Edge,
    zone: &TimeZone,
    column: &Column,
) -> Result<Placed, ImportError> {
    put_oldest_first(&mut rows);
    let readings: Vec<Option<Readings>> = match edge {
        Edge::Start => rows.iter().map(|row| row.start.readings(zone)).collect(),
        Edge::End => readings_of_ends(&rows, zone),
    };
    let mut repeated_hour = RepeatedHour::of(&readings);
    let mut placed: Vec<PriceRow<f64>> = Vec::with_capacity(rows.len());
    let mut skipped = Vec::new();
    for (row, readings) in rows.iter().zip(readings) {
        let before = placed.last();
        let Some(readings) = readings else {
            if !is_filler(row.price, before.and_then(|before| before.price)) {
                skipped.push(row.line);
            }
            continue;
        };
        let start = repeated_hour.choose(readings, before.map(|before| before.start));
        let ends = row.end.and_then(|end| end.readings(zone));
        placed.push(PriceRow {
            line: row.line,
            start,
            // An end that is no later than its start tells nothing, and real exports have some.
            end: ends.and_then(|ends| ends.both().into_iter().find(|&end| end > start)),
            price: row.price,
        });
    }
    Ok(Placed {
        rows: one_for_each_instant(placed, column)?,
        skipped,
    })
}

fn put_oldest_first(rows: &mut [PriceRow<Moment>]) {
    let direction =
        |[a, b]: &[PriceRow<Moment>; 2]| b.start.roughly().total_cmp(&a.start.roughly()) as i64;
    if rows.array_windows().map(direction).sum::<i64>() < 0 {
        rows.reverse();
    }
}

/// Exports with 24 rows for every day leave the skipped hour empty or zero, or repeat the last.
fn is_filler(price: Option<f64>, before: Option<f64>) -> bool {
    price.is_none_or(|price| price == 0.0) || price == before
}

/// If the hour before the spring change has a row under both of its labels, one of them stands for
/// the skipped hour: the first if it is a filler, and else the second.
fn readings_of_ends(rows: &[PriceRow<Moment>], zone: &TimeZone) -> Vec<Option<Readings>> {
    let readings = rows.iter().map(|row| row.start.readings_as_end(zone));
    let mut readings: Vec<Option<Readings>> = readings.collect();
    for second in 1..rows.len() {
        let first = second - 1;
        if readings[first] == readings[second] && rows[first].start != rows[second].start {
            let before = first.checked_sub(1).and_then(|before| rows[before].price);
            match is_filler(rows[first].price, before) {
                true => readings[first] = None,
                false => readings[second] = None,
            }
        }
    }
    readings
}

/// For each time in the hour that the clocks repeat, how many rows have it and how many of those
/// are placed. The key is the bits of its earlier reading.
struct RepeatedHour(HashMap<u64, (usize, usize)>);

impl RepeatedHour {
    fn of(readings: &[Option<Readings>]) -> Self {
        let mut counts = HashMap::<u64, (usize, usize)>::new();
        for readings in readings.iter().flatten() {
            if readings.only().is_none() {
                counts.entry(readings.earlier.to_bits()).or_default().0 += 1;
            }
        }
        Self(counts)
    }

    /// Rows that share a time take its readings in turn. A lone row follows the row `before` it.
    fn choose(&mut self, readings: Readings, before: Option<f64>) -> f64 {
        let Readings { earlier, later } = readings;
        let is_later = match self.0.get_mut(&earlier.to_bits()) {
            Some((2.., placed)) if earlier < later => {
                *placed += 1;
                *placed % 2 == 0
            }
            _ => before.is_some_and(|before| (earlier..later).contains(&before)),
        };
        if is_later { later } else { earlier }
    }
}

fn one_for_each_instant(
    mut rows: Vec<PriceRow<f64>>,
    column: &Column,
) -> Result<Vec<PriceRow<f64>>, ImportError> {
    rows.sort_by(|a, b| {
        let priced_first = a.price.is_none().cmp(&b.price.is_none());
        a.start.total_cmp(&b.start).then(priced_first)
    });
    for [first, second] in rows.array_windows() {
        if first.start == second.start && second.price.is_some() && first.price != second.price {
            let (place, other) = (column.place(second.line), column.row(first.line));
            return Err(ImportError::new(format!(
                "{place}: this time has another price at {other}"
            )));
        }
    }
    rows.dedup_by_key(|row| row.start);
    Ok(rows)
}
