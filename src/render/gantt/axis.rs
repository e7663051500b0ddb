//! Round tick marks, and the time axis.

use jiff::ToSpan;
use jiff::civil::Date;

use super::svg::{Anchor, Area, INK, MUTED, Svg};
use crate::render::units::{Scale, Units};
use crate::render::words::{date, figure, is_unix_seconds, moment};

const MOST_TIME_TICKS: f64 = 10.0;
const EPOCH: Date = Date::constant(1970, 1, 1);
const MINUTE: f64 = 60.0;
const HOUR: f64 = 60.0 * MINUTE;
const DAY: f64 = 24.0 * HOUR;

/// The least of 1, 2 or 5 times a power of ten that is at least `rough`.
pub(super) fn round_step(rough: f64) -> f64 {
    let decade = 10_f64.powf(rough.log10().floor());
    let mut steps = [1.0, 2.0, 5.0].into_iter().map(|digit| digit * decade);
    steps.find(|&step| step >= rough).unwrap_or(10.0 * decade)
}

/// The multiples of `step` from `low` to `high`.
pub(super) fn ticks(low: f64, high: f64, step: f64) -> impl Iterator<Item = f64> {
    let first = (low / step).ceil();
    let multiples = (0..=MOST_TIME_TICKS as u8).map(move |i| (first + f64::from(i)) * step);
    multiples.take_while(move |&tick| tick <= high + step * 1e-9)
}

pub(super) struct TimeAxis {
    start: f64,
    end: f64,
    labels: Labels,
    scale: Scale,
}

enum Labels {
    /// Distance from this origin, which is 0 unless every label would begin with the same digits.
    After(f64),
    Dates,
}

impl TimeAxis {
    pub fn new((start, end): (f64, f64), units: &Units) -> Self {
        let end = if end > start { end } else { start + 1.0 };
        let length = end - start;
        let may_be_seconds = units.time.is_none() || units.seconds() == Some(1.0);
        let labels =
            if may_be_seconds && is_unix_seconds(start) && is_unix_seconds(end) && length >= 10.0 {
                Labels::Dates
            } else if start.abs() > 50.0 * length {
                Labels::After(start)
            } else {
                Labels::After(0.0)
            };
        Self {
            start,
            end,
            labels,
            scale: units.time_scale(),
        }
    }

    pub fn range(&self) -> (f64, f64) {
        (self.start, self.end)
    }

    /// 0 at the axis's start, 1 at its end.
    pub fn fraction(&self, time: f64) -> f64 {
        ((time - self.start) / (self.end - self.start)).clamp(0.0, 1.0)
    }

    /// One moment, for a tooltip.
    pub fn describe(&self, time: f64) -> String {
        match self.labels {
            Labels::After(origin) => figure(time - origin),
            Labels::Dates => moment(time),
        }
    }

    /// Rules every panel, and labels the last.
    pub fn draw(&self, svg: &mut Svg, panels: &[Area]) {
        let Some(last) = panels.last() else { return };
        for (time, label) in self.ticks() {
            let x = last.x(self.fraction(time));
            for panel in panels {
                svg.grid_line((x, panel.top), (x, panel.bottom()));
            }
            svg.text(x, last.bottom() + 18.0, Anchor::Middle, INK, &label);
        }
        let title = match self.labels {
            Labels::After(0.0) => self.scale.title("time"),
            Labels::After(origin) => self.scale.title(&format!("time after {origin:?}")),
            Labels::Dates => format!("time (UTC), from {}", self.describe(self.start)),
        };
        svg.text(
            last.x(0.5),
            last.bottom() + 38.0,
            Anchor::Middle,
            MUTED,
            &title,
        );
    }

    fn ticks(&self) -> Vec<(f64, String)> {
        let rough = (self.end - self.start) / MOST_TIME_TICKS;
        // A date is wide: one at the very end would leave the picture.
        let last_date = self.end - rough / 5.0;
        match self.labels {
            Labels::After(origin) => {
                ticks(self.start - origin, self.end - origin, round_step(rough))
                    .map(|offset| (origin + offset, figure(offset)))
                    .collect()
            }
            Labels::Dates if rough > 10.0 * DAY => month_ticks(self.start, last_date, rough),
            Labels::Dates => {
                let step = clock_step(rough);
                let format = |time: f64| match step {
                    ..MINUTE => "%H:%M:%S",
                    ..DAY if time % DAY != 0.0 => "%H:%M",
                    _ => "%b %-d",
                };
                ticks(self.start, last_date, step)
                    .map(|time| (time, date(time, format(time))))
                    .collect()
            }
        }
    }
}

/// First days of months, at least about `rough` seconds apart.
fn month_ticks(start: f64, end: f64, rough: f64) -> Vec<(f64, String)> {
    let months = rough / (31.0 * DAY);
    let within_a_year = [1.0, 2.0, 3.0, 6.0, 12.0]
        .into_iter()
        .find(|&step| step >= months);
    let step = within_a_year.unwrap_or_else(|| 12.0 * round_step(months / 12.0));
    let firsts = EPOCH.series((step as i32).months());
    let times = firsts.map(|first| first.duration_since(EPOCH).as_secs_f64());
    let shown = times
        .skip_while(|&time| time < start)
        .take_while(|&time| time <= end);
    shown.map(|time| (time, date(time, "%b %Y"))).collect()
}

/// The least step of at least `rough` seconds that falls on round clock times.
fn clock_step(rough: f64) -> f64 {
    let sixtieths = [1.0, 2.0, 5.0, 10.0, 15.0, 30.0];
    let minutes = sixtieths.map(|count| count * MINUTE);
    let hours = [1.0, 2.0, 3.0, 6.0, 12.0, 24.0].map(|count| count * HOUR);
    let mut steps = sixtieths.into_iter().chain(minutes).chain(hours);
    let within_a_day = steps.find(|&step| step >= rough);
    within_a_day.unwrap_or_else(|| round_step(rough / DAY) * DAY)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(start: f64, end: f64) -> String {
        let ticks = TimeAxis::new((start, end), &Units::default())
            .ticks()
            .into_iter();
        ticks.map(|(_, label)| label).collect::<Vec<_>>().join("|")
    }

    #[test]
    fn labels_are_round_and_distinct() {
        assert_eq!(labels(-3.0, 9.0), "-2|0|2|4|6|8");
        assert_eq!(labels(0.0, 0.3), "0|0.05|0.1|0.15|0.2|0.25|0.3");
        assert_eq!(labels(1e12, 1e12 + 25.0), "0|5|10|15|20|25");
    }

    #[test]
    fn unix_seconds_become_clock_times() {
        let new_year = 1_767_225_600.0;
        let hours = labels(new_year - 13.0 * HOUR, new_year + 20.0 * HOUR);
        assert_eq!(hours, "12:00|18:00|Jan 1|06:00|12:00|18:00");
        let months = labels(new_year - 40.0 * DAY, new_year + 70.0 * DAY);
        assert_eq!(months, "Dec 2025|Jan 2026|Feb 2026|Mar 2026");
    }
}
