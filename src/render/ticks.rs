//! Round numbers and round dates, to mark an axis with.

use jiff::civil::Date;
use jiff::tz::TimeZone;
use jiff::{Timestamp, ToSpan};

use crate::words::date_in;

/// More than any axis asks for. It ends the count where floats are too coarse for the step.
const MOST_TICKS: u8 = 32;
const MINUTE: f64 = 60.0;
const HOUR: f64 = 60.0 * MINUTE;
const DAY: f64 = 24.0 * HOUR;
const WEEK: f64 = 7.0 * DAY;
/// In Unix seconds. Counted from here, every step of [`clock_step`] is round on a clock in UTC.
const A_MONDAY: f64 = 4.0 * DAY;

/// The least of 1, 2 or 5 times a power of ten that is at least `rough`.
pub(super) fn round_step(rough: f64) -> f64 {
    let decade = 10_f64.powf(rough.log10().floor());
    let mut steps = [1.0, 2.0, 5.0].into_iter().map(|digit| digit * decade);
    steps.find(|&step| step >= rough).unwrap_or(10.0 * decade)
}

/// The multiples of `step` from `low` to `high`.
pub(super) fn multiples(low: f64, high: f64, step: f64) -> impl Iterator<Item = f64> {
    let first = (low / step).ceil();
    let multiples = (0..MOST_TICKS).map(move |i| (first + f64::from(i)) * step);
    multiples.take_while(move |&tick| tick.is_finite() && tick <= high + step * 1e-9)
}

/// Unix seconds that are round on the clock and calendar of `zone`, about `rough` or more apart,
/// with their labels.
pub(super) fn dates(zone: &TimeZone, start: f64, end: f64, rough: f64) -> Vec<(f64, String)> {
    let Some(step) = clock_step(rough) else {
        let firsts = firsts_of_months(zone, start, end, rough);
        return firsts
            .map(|time| (time, date_in(zone, time, "%b %Y")))
            .collect();
    };
    let mut ticks = Vec::new();
    for (from, until, offset) in offsets(zone, start, end) {
        let origin = A_MONDAY - offset;
        for since in multiples(from - origin, until - origin, step) {
            let format = match step {
                _ if since % DAY == 0.0 => "%b %-d",
                ..MINUTE => "%H:%M:%S",
                _ => "%H:%M",
            };
            ticks.push((origin + since, date_in(zone, origin + since, format)));
        }
    }
    ticks
}

/// The least step of at least `rough` seconds that falls on round clock times, up to a fortnight.
fn clock_step(rough: f64) -> Option<f64> {
    let sixtieths = [1.0, 2.0, 5.0, 10.0, 15.0, 30.0];
    let minutes = sixtieths.map(|count| count * MINUTE);
    let hours = [1.0, 2.0, 3.0, 6.0, 12.0].map(|count| count * HOUR);
    let days = [DAY, 2.0 * DAY, 3.0 * DAY, WEEK, 2.0 * WEEK];
    let mut steps = sixtieths
        .into_iter()
        .chain(minutes)
        .chain(hours)
        .chain(days);
    steps.find(|&step| step >= rough)
}

/// The first and last second of each stretch in which `zone` keeps one offset, and that offset.
fn offsets(zone: &TimeZone, start: f64, end: f64) -> Vec<(f64, f64, f64)> {
    let offset_at = |time| f64::from(zone.to_offset(instant(time)).seconds());
    let changes = zone.following(instant(start));
    let changes = changes.map(|change| change.timestamp().as_second() as f64);
    let (mut stretches, mut from) = (Vec::new(), start);
    for change in changes.take_while(|&change| change <= end) {
        stretches.push((from, change - 1.0, offset_at(from)));
        from = change;
    }
    stretches.push((from, end, offset_at(from)));
    stretches
}

fn firsts_of_months(
    zone: &TimeZone,
    start: f64,
    end: f64,
    rough: f64,
) -> impl Iterator<Item = f64> {
    let months = rough / (31.0 * DAY);
    let mut within_a_year = [1.0, 2.0, 3.0, 6.0, 12.0].into_iter();
    let step = within_a_year.find(|&step| step >= months);
    let step = step.unwrap_or_else(|| 12.0 * round_step(months / 12.0));
    let firsts = Date::constant(1970, 1, 1).series((step as i32).months());
    let midnights = firsts.map_while(|first| zone.to_timestamp(first.into()).ok());
    midnights
        .map(|midnight| midnight.as_second() as f64)
        .skip_while(move |&time| time < start)
        .take_while(move |&time| time <= end)
}

fn instant(unix_seconds: f64) -> Timestamp {
    Timestamp::from_second(unix_seconds as i64).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each tick as hours after `start`, and its label.
    fn ticks(zone: &str, start: &str, hours: f64, rough_hours: f64) -> String {
        let start = start.parse::<Timestamp>().unwrap().as_second() as f64;
        let zone = TimeZone::get(zone).unwrap();
        let ticks = dates(&zone, start, start + hours * HOUR, rough_hours * HOUR);
        let shown = |(time, label): (f64, String)| format!("{} {label}", (time - start) / HOUR);
        ticks.into_iter().map(shown).collect::<Vec<_>>().join("|")
    }

    #[test]
    fn ticks_keep_to_the_local_clock_when_it_changes() {
        let berlin = |start, hours, rough| ticks("Europe/Berlin", start, hours, rough);
        assert_eq!(
            berlin("2026-03-28T00:00+01", 72.0, 20.0),
            "0 Mar 28|24 Mar 29|47 Mar 30|71 Mar 31"
        );
        assert_eq!(
            berlin("2026-03-29T00:00+01", 2.0, 1.0),
            "0 Mar 29|1 01:00|2 03:00"
        );
        assert_eq!(
            berlin("2026-10-25T01:00+02", 3.0, 1.0),
            "0 01:00|1 02:00|2 02:00|3 03:00"
        );
        assert_eq!(
            berlin("2026-10-24T18:00+02", 14.0, 5.0),
            "0 18:00|6 Oct 25|13 06:00"
        );
        assert_eq!(
            berlin("2026-03-01T00:00+01", 800.0, 500.0),
            "0 Mar 2026|743 Apr 2026"
        );
    }

    #[test]
    fn weeks_begin_on_local_mondays() {
        let weeks = ticks("Asia/Kolkata", "2026-01-01T00:00Z", 300.0, 100.0);
        assert_eq!(weeks, "90.5 Jan 5|258.5 Jan 12");
    }
}
