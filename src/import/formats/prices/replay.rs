//! Repeats a series over dates that it lacks, a day at a time.
//!
//! Days run from the time of day at which the series begins, by the clock of its zone.

use jiff::civil::{Date, DateTime, Time};
use jiff::tz::TimeZone;
use jiff::{Timestamp, ToSpan};

use super::flags::{LONGEST_REPLAY, MOST_YEARS};
use super::series::Series;
use crate::import::error::ImportError;
use crate::import::text::value::{DAY, HOUR};
use crate::problem::Step;
use crate::words::is_unix_seconds;

/// How many days a day of the year may be off and still be in season.
const IN_SEASON: i16 = 14;

/// Steps from before `horizon` to after it; the series' own where it has them. A day is not
/// repeated if it lacks prices for longer than `short`.
pub fn replay(
    series: &Series,
    horizon: (f64, f64),
    short: f64,
    most_steps: usize,
    notes: &mut Vec<String>,
) -> Result<Vec<Step>, ImportError> {
    let refusal = |cause: &str| ImportError::new(format!("--replay-prices {cause}"));
    let zone = series
        .zone
        .as_ref()
        .ok_or_else(|| refusal("needs a series with dates, or with times of day such as 06:00"))?;
    let too_far = || {
        refusal(&format!(
            "reaches over at most {MOST_YEARS} years of Unix time"
        ))
    };
    let (first, last) = series.extent();
    if (horizon.1 - horizon.0).max(last - first) > LONGEST_REPLAY {
        return Err(too_far());
    }
    let begins = local(zone, first).ok_or_else(too_far)?.time();
    let replay = Replay::new(series, zone, begins, short);
    if replay.whole_days.is_empty() {
        return Err(refusal("needs a whole day of prices"));
    }
    // A day to spare on each side lets a hole at the edge be filled like any other.
    let days = replay.days((horizon.0 - 2.0 * DAY, horizon.1 + 2.0 * DAY));
    let days = days.ok_or_else(too_far)?;
    let days: Vec<_> = days.map(|day| (day, replay.model_for(day))).collect();
    let (mut kept, mut count) = (Kept::Season, 0);
    for &(day, (model, likeness)) in &days {
        let (start, end) = replay.bounds(day).ok_or_else(too_far)?;
        if start < horizon.1 && end > horizon.0 {
            if start < first || end > last {
                kept = kept.min(likeness);
            }
            let (from, until) = replay.bounds(model).ok_or_else(too_far)?;
            count += series
                .after(from)
                .partition_point(|step| step.start < until);
        }
    }
    if count > most_steps {
        return Err(refusal(&format!(
            "would make more than {most_steps} price steps; \
             use coarser prices or fewer jobs (--from, --until)"
        )));
    }
    let mut steps = Vec::new();
    for (day, (model, _)) in days {
        replay.copy(model, day, &mut steps).ok_or_else(too_far)?;
    }
    let kept = match kept {
        Kept::TimeOfDay => "time of day",
        Kept::Weekday => "time of day and weekday",
        Kept::Season => "time of day, weekday and season",
    };
    let jobs = series.in_words(horizon);
    notes.push(format!(
        "replayed the prices over the jobs' times, {jobs}, keeping {kept}"
    ));
    note_if_undated(horizon, notes);
    Ok(steps)
}

pub fn note_if_undated(horizon: (f64, f64), notes: &mut Vec<String>) {
    if !is_unix_seconds(horizon.0) {
        let note = "the jobs have no dates, so their times count as seconds from a Thursday's \
                    midnight UTC";
        notes.push(note.to_owned());
    }
}

/// What a day has in common with the one whose prices it takes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kept {
    TimeOfDay,
    Weekday,
    Season,
}

struct Replay<'a> {
    series: &'a Series,
    zone: &'a TimeZone,
    begins: Time,
    whole_days: Vec<Date>,
}

impl<'a> Replay<'a> {
    fn new(series: &'a Series, zone: &'a TimeZone, begins: Time, short: f64) -> Self {
        let mut replay = Self {
            series,
            zone,
            begins,
            whole_days: Vec::new(),
        };
        let is_whole = |&(start, end): &(f64, f64)| {
            let steps = series
                .after(start)
                .iter()
                .take_while(|step| step.start < end);
            let priced: f64 = steps
                .map(|step| step.end.min(end) - step.start.max(start))
                .sum();
            end <= series.extent().1 && priced > 0.0 && end - start - priced <= short
        };
        let days = replay.days(series.extent()).into_iter().flatten();
        let days = days.filter(|&day| replay.bounds(day).as_ref().is_some_and(is_whole));
        replay.whole_days = days.collect();
        replay
    }

    fn days(&self, (start, end): (f64, f64)) -> Option<impl Iterator<Item = Date> + use<>> {
        let (first, last) = (
            local(self.zone, start)?.date(),
            local(self.zone, end)?.date(),
        );
        Some(first.series(1.day()).take_while(move |&day| day <= last))
    }

    fn bounds(&self, day: Date) -> Option<(f64, f64)> {
        let start = |day: Date| instant(self.zone, day.to_datetime(self.begins));
        start(day).zip(start(day.tomorrow().ok()?))
    }

    /// The same weekday in the nearest year that has one in season; or else that weekday of each
    /// week in turn; or else each day in turn.
    fn model_for(&self, day: Date) -> (Date, Kept) {
        let alike = self.whole_days.iter().copied();
        let alike: Vec<Date> = alike
            .filter(|other| other.weekday() == day.weekday())
            .collect();
        let off_season = |other: &Date| {
            let days = (other.day_of_year() - day.day_of_year()).abs();
            days.min(365 - days)
        };
        let in_season = alike.iter().filter(|other| off_season(other) <= IN_SEASON);
        // Of seven days around a day of the year one has its weekday, so those tie, and the
        // nearest year wins.
        let nearest =
            in_season.min_by_key(|other| (off_season(other) / 4, other.duration_until(day).abs()));
        if let Some(&model) = nearest {
            return (model, Kept::Season);
        }
        let days = self.whole_days[0].duration_until(day).as_hours() / 24;
        let in_turn =
            |models: &[Date], turn: i64| models[turn.rem_euclid(models.len() as i64) as usize];
        if alike.is_empty() {
            (in_turn(&self.whole_days, days), Kept::TimeOfDay)
        } else {
            (in_turn(&alike, days.div_euclid(7)), Kept::Weekday)
        }
    }

    /// Adds the steps of `day`. They are cut at each hour, where a zone's offset may change.
    fn copy(&self, model: Date, day: Date, steps: &mut Vec<Step>) -> Option<()> {
        let (mut time, end) = self.bounds(day)?;
        let (first, last) = self.series.extent();
        while time < end {
            let is_own = (first..last).contains(&time);
            let source = match is_own {
                true => time,
                false => {
                    let moved = local(self.zone, time)?.checked_add(day.duration_until(model));
                    instant(self.zone, moved.ok()?)?
                }
            };
            let mut until = end.min(((time / HOUR).floor() + 1.0) * HOUR);
            if time < first {
                until = until.min(first);
            }
            if let Some(step) = self.series.after(source).first() {
                let is_priced = step.start <= source;
                let edge = if is_priced { step.end } else { step.start };
                // At least a second, so that rounding cannot hold the loop in place.
                until = until.min(time + (edge - source).max(1.0));
                match steps.last_mut() {
                    _ if !is_priced => {}
                    Some(before) if before.end == time && before.value == step.value => {
                        before.end = until;
                    }
                    _ => steps.push(Step::from((time, until, step.value))),
                }
            }
            time = until;
        }
        Some(())
    }
}

fn local(zone: &TimeZone, time: f64) -> Option<DateTime> {
    Some(zone.to_datetime(Timestamp::from_second(time.floor() as i64).ok()?))
}

fn instant(zone: &TimeZone, local: DateTime) -> Option<f64> {
    Some(zone.to_timestamp(local).ok()?.as_second() as f64)
}
