//! Times and ranges of time as a series writes them.

use crate::import::text::value::{WrittenDate, clock_time, unix_seconds};

/// A time before its zone is settled.
pub enum Stamp {
    /// Unix seconds, or a number on the jobs' own axis.
    Number(f64),
    Date(WrittenDate),
}

impl Stamp {
    /// The same date at the time of day `clock`.
    pub fn at(self, clock: &str) -> Result<Self, String> {
        let moved = match self {
            Self::Date(date) => clock_time(clock).and_then(|time| date.at(time)),
            Self::Number(_) => None,
        };
        moved
            .map(Self::Date)
            .ok_or_else(|| "is not a time of day".to_owned())
    }
}

pub fn is_time(text: &str) -> bool {
    let (start, end) = range(text);
    dated(start).is_some() && end.is_none_or(|end| dated(end).is_some() || is_clock(end))
}

/// Whether this is a date that leaves the time of day to another column.
pub fn is_day(text: &str) -> bool {
    !text.contains(':') && WrittenDate::of(text).is_some()
}

/// Gives `None` for a text that is no time at all.
pub fn is_midnight(text: &str) -> Option<bool> {
    Some(matches!(dated(text)?, Stamp::Date(date) if date.is_at_midnight()))
}

pub fn is_clock(text: &str) -> bool {
    clock_time(range(text).0).is_some()
}

/// Splits `start - end`, an interval of ISO 8601, or `00:00-01:00`.
pub fn range(text: &str) -> (&str, Option<&str>) {
    let spaced = [" - ", " – ", " to "]
        .iter()
        .find_map(|dash| text.split_once(dash));
    let tight = |dash| {
        text.split_once(dash)
            .filter(|(a, b)| a.contains(':') && b.contains(':'))
    };
    let clocks = || tight('-').filter(|(start, _)| clock_time(start).is_some());
    match spaced.or_else(|| tight('/')).or_else(clocks) {
        Some((start, end)) => (start.trim(), Some(end.trim())),
        None => (text, None),
    }
}

pub fn dated(text: &str) -> Option<Stamp> {
    if let Some(seconds) = text.parse().ok().and_then(unix_seconds) {
        return Some(Stamp::Number(seconds));
    }
    WrittenDate::of(text)
        .or_else(|| with_bare_hour(text))
        .map(Stamp::Date)
}

/// Reads `07/14/2026 01`. A `*` marks the repeated hour.
fn with_bare_hour(text: &str) -> Option<WrittenDate> {
    let (date, hour) = text.trim_end_matches('*').rsplit_once(' ')?;
    let time = clock_time(&format!("{hour}:00")).filter(|_| !date.contains(':'))?;
    WrittenDate::of(date)?.at(time)
}
