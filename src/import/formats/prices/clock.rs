//! Places rows in time: through the hours that a zone repeats or skips.

use std::collections::HashMap;

use jiff::civil::DateTime;
use jiff::tz::{AmbiguousOffset, Offset, TimeZone};

use crate::import::error::{Column, ImportError};
use crate::words::zone_name;

/// A time that needs at most a zone.
#[derive(Clone, Copy, PartialEq)]
pub enum Moment {
    Certain(f64),
    Local(DateTime),
}

/// A row of the series, with its times as `T`.
#[derive(Clone, Copy)]
pub struct Entry<T> {
    pub line: usize,
    pub start: T,
    pub end: Option<T>,
    pub price: Option<f64>,
}

impl<T> Entry<T> {
    pub fn times(&self) -> impl Iterator<Item = &T> {
        self.end.iter().chain([&self.start])
    }
}

impl Moment {
    pub fn in_zone(local: DateTime, zone: Option<&TimeZone>) -> Self {
        let readings = zone.and_then(|zone| Self::Local(local).readings(zone));
        readings.map_or(Self::Local(local), |[earlier, _]| Self::Certain(earlier))
    }

    /// Good for putting moments in order, but for the hours around a change of the clocks.
    pub fn roughly(self) -> f64 {
        self.readings(&TimeZone::UTC).map_or(0.0, |[only, _]| only)
    }

    /// The earlier and the later instant that it may be; `None` if the clocks skip it.
    fn readings(self, zone: &TimeZone) -> Option<[f64; 2]> {
        let local = match self {
            Self::Certain(instant) => return Some([instant; 2]),
            Self::Local(local) => local,
        };
        match zone.to_ambiguous_timestamp(local).offset() {
            AmbiguousOffset::Unambiguous { offset } => Some([instant(local, offset); 2]),
            AmbiguousOffset::Fold { before, after } => {
                Some([before, after].map(|offset| instant(local, offset)))
            }
            AmbiguousOffset::Gap { .. } => None,
        }
    }
}

/// Unix seconds.
fn instant(local: DateTime, offset: Offset) -> f64 {
    const EPOCH: DateTime = DateTime::constant(1970, 1, 1, 0, 0, 0, 0);
    local.duration_since(EPOCH).as_secs_f64() - f64::from(offset.seconds())
}

/// Turns a file that runs from the newest row to the oldest around.
pub fn oldest_first(entries: &mut [Entry<Moment>]) {
    let order =
        |[a, b]: &[Entry<Moment>; 2]| b.start.roughly().total_cmp(&a.start.roughly()) as i64;
    if entries.array_windows().map(order).sum::<i64>() < 0 {
        entries.reverse();
    }
}

/// The entries in time order, one for each instant. `column` is that of their starts.
pub fn place(
    entries: &[Entry<Moment>],
    zone: &TimeZone,
    column: &Column,
) -> Result<Vec<Entry<f64>>, ImportError> {
    let local_error = |entry: &Entry<Moment>, cause: &str| {
        let (place, zone) = (column.place(entry.line), zone_name(zone));
        ImportError::new(format!(
            "{place}: {cause} in {zone}; name the series' zone with --price-zone"
        ))
    };
    // For each time in a repeated hour: how many rows have it, and how many of those are placed.
    let mut repeats = HashMap::<u64, (usize, usize)>::new();
    let readings: Vec<_> = entries
        .iter()
        .map(|entry| entry.start.readings(zone))
        .collect();
    for [earlier, _] in readings
        .iter()
        .flatten()
        .filter(|[earlier, later]| earlier < later)
    {
        repeats.entry(earlier.to_bits()).or_default().0 += 1;
    }
    let mut placed: Vec<Entry<f64>> = Vec::with_capacity(entries.len());
    for (entry, readings) in entries.iter().zip(readings) {
        let before = placed.last();
        let Some([earlier, later]) = readings else {
            // Exports with 24 rows for every day leave this one empty, or zero, or repeat the last.
            let is_filler =
                |price| price == 0.0 || before.is_some_and(|before| before.price == Some(price));
            if entry.price.is_none_or(is_filler) {
                continue;
            }
            return Err(local_error(
                entry,
                "there is a price for a time that the clocks skip",
            ));
        };
        let is_later = match repeats
            .get_mut(&earlier.to_bits())
            .filter(|_| earlier < later)
        {
            Some((2.., seen)) => std::mem::replace(seen, *seen + 1) % 2 == 1,
            _ => before.is_some_and(|before| (earlier..later).contains(&before.start)),
        };
        let start = if is_later { later } else { earlier };
        let ends = entry.end.and_then(|end| end.readings(zone));
        placed.push(Entry {
            line: entry.line,
            start,
            // An end that is no later than its start tells nothing, and real exports have some.
            end: ends.and_then(|ends| ends.into_iter().find(|&end| end > start)),
            price: entry.price,
        });
    }
    one_for_each_instant(placed, |entry, first| {
        let cause = format!("this time has another price at {}", column.row(first.line));
        match entries.iter().find(|given| given.line == entry.line) {
            Some(given) if matches!(given.start, Moment::Local(_)) => {
                local_error(given, &format!("{cause}, and occurs only once"))
            }
            _ => ImportError::new(format!("{}: {cause}", column.place(entry.line))),
        }
    })
}

fn one_for_each_instant(
    mut entries: Vec<Entry<f64>>,
    conflict: impl Fn(&Entry<f64>, &Entry<f64>) -> ImportError,
) -> Result<Vec<Entry<f64>>, ImportError> {
    entries.sort_by(|a, b| {
        a.start
            .total_cmp(&b.start)
            .then(a.price.is_none().cmp(&b.price.is_none()))
    });
    let differ =
        |[a, b]: &&[Entry<f64>; 2]| a.start == b.start && b.price.is_some() && a.price != b.price;
    if let Some([first, second]) = entries.array_windows().find(differ) {
        return Err(conflict(second, first));
    }
    entries.dedup_by_key(|entry| entry.start);
    Ok(entries)
}
