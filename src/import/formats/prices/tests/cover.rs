//! Holes, and series that do not cover the jobs.

use jiff::Timestamp;

use super::*;
use crate::problem::Step;

/// Monday, 2024-01-01 00:00 in Berlin.
const NEW_YEAR: f64 = 1_704_063_600.0;

/// Hourly prices from [`NEW_YEAR`] in Berlin's time, each of which is its own Unix time.
fn hourly(hours: impl Iterator<Item = i32>) -> Series {
    let starts = hours.map(|hour| NEW_YEAR + f64::from(hour) * HOUR);
    Series {
        steps: starts
            .map(|start| (start, start + HOUR, start).into())
            .collect(),
        tariff: None,
        zone: jiff::tz::TimeZone::get("Europe/Berlin").ok(),
        shown_in: jiff::tz::TimeZone::UTC,
        unit: None,
        usual_unit: None,
    }
}

fn cover(
    series: &Series,
    (from, to): (f64, f64),
    flags: &PriceFlags,
) -> Result<(Vec<Step>, String), String> {
    let (horizon, mut notes) = ((NEW_YEAR + from * HOUR, NEW_YEAR + to * HOUR), Vec::new());
    let steps = series
        .cover(horizon, flags, &mut notes)
        .map_err(|error| error.to_string())?;
    assert!(steps[0].start <= horizon.0 && horizon.0 < steps[0].end);
    assert!(
        steps
            .last()
            .is_some_and(|last| last.start < horizon.1 && horizon.1 <= last.end)
    );
    assert!(steps.array_windows().all(|[a, b]| a.end == b.start));
    Ok((steps, notes.join("\n")))
}

fn replaying() -> PriceFlags {
    PriceFlags {
        replay_prices: true,
        ..PriceFlags::default()
    }
}

#[test]
fn only_the_holes_among_the_jobs_count() {
    let (series, flags) = (
        hourly((0..2).chain(4..6).chain(16..2000)),
        PriceFlags::default(),
    );
    let (steps, notes) = cover(&series, (2.5, 5.0), &flags).unwrap();
    assert_eq!(hours(&steps, NEW_YEAR)[0], [1.0, 4.0, NEW_YEAR + HOUR]);
    assert!(
        notes.contains("filled 1 hole") && notes.contains("2024-01-01 01:00 to 2024-01-01 03:00")
    );
    assert_eq!(cover(&series, (16.0, 20.0), &flags).unwrap().1, "");
    assert!(
        cover(&series, (0.0, 20.0), &flags)
            .unwrap_err()
            .contains("--fill-holes 10h")
    );
    assert!(
        cover(&series, (0.0, 1001.0), &flags)
            .unwrap()
            .1
            .contains("filled 2 holes")
    );
    let lenient = PriceFlags {
        fill_holes: Some(10.0 * HOUR),
        ..flags
    };
    assert!(cover(&series, (0.0, 20.0), &lenient).is_ok());
}

#[test]
fn a_series_that_falls_short_is_refused_with_both_spans() {
    let error = cover(&hourly(1..3), (1.0, 4.0), &PriceFlags::default()).unwrap_err();
    let spans = "the prices run from 2024-01-01 00:00 to 2024-01-01 02:00 UTC, \
                 but the jobs from 2024-01-01 00:00 to 2024-01-01 03:00 UTC; --replay-prices";
    assert!(error.starts_with(spans), "{error}");
    assert!(
        cover(&hourly(1..3), (1.0, 4.0), &replaying())
            .unwrap_err()
            .contains("a whole day")
    );
    assert!(
        cover(&hourly(0..48), (0.0, 1e12), &replaying())
            .unwrap_err()
            .contains("at most 30 years")
    );
}

#[test]
fn a_replay_keeps_as_much_of_the_calendar_as_the_series_has() {
    let local = |time: f64| {
        Timestamp::from_second(time as i64)
            .unwrap()
            .in_tz("Europe/Berlin")
            .unwrap()
    };
    let years_before = (-240_000.0, -231_000.0);
    for (days, kept) in [
        (366, "time of day, weekday and season"),
        (20, "time of day and weekday"),
        (2, "time of day"),
    ] {
        let (steps, notes) = cover(&hourly(0..days * 24), years_before, &replaying()).unwrap();
        assert!(notes.ends_with(kept), "{notes}");
        for step in steps {
            let (time, model) = (local(step.start), local(step.value));
            let is_skipped_hour =
                model.date() == jiff::civil::date(2024, 3, 31) && time.hour() == 2;
            assert_eq!(time.hour() + i8::from(is_skipped_hour), model.hour());
            assert!(days < 7 || time.weekday() == model.weekday());
            let off_season = (time.day_of_year() - model.day_of_year()).abs();
            assert!(days < 366 || off_season.min(365 - off_season) <= 3);
        }
    }
}

#[test]
fn a_replay_keeps_real_prices_and_passes_over_days_with_long_holes() {
    let series = hourly((0..24).chain(40..54));
    let (steps, _) = cover(&series, (50.0, 80.0), &replaying()).unwrap();
    let models = steps.iter().map(|step| (step.value - NEW_YEAR) / HOUR);
    assert!(models.eq((50..54).chain(6..24).chain(0..8).map(f64::from)));
}
