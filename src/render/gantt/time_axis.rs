//! The span of time that the chart shows, and its labels.

use super::canvas::Canvas;
use super::svg::{Anchor, Area, INK, Svg};
use super::text;
use super::ticks::{self, multiples, round_step};
use crate::units::Units;
use crate::words::{TO_THE_MINUTE, date_in, figure, zone_name};

const PIXELS_PER_TICK: f64 = 58.0;
const MOST_TICKS: f64 = 12.0;

pub(super) struct TimeAxis<'a> {
    start: f64,
    end: f64,
    labels: Labels,
    units: &'a Units,
}

#[derive(Clone, Copy)]
enum Labels {
    /// Distance from this origin, which is 0 unless every label would begin with the same digits.
    After(f64),
    Dates,
}

impl<'a> TimeAxis<'a> {
    pub fn new((start, end): (f64, f64), units: &'a Units) -> Self {
        let length = end - start;
        let labels = if units.are_dates((start, end)) && length >= 10.0 {
            Labels::Dates
        } else if start.abs() > 50.0 * length {
            let whole_units = 10_f64.powf(length.log10().ceil()).max(1.0);
            let round = (start / whole_units).floor() * whole_units;
            let is_near = start - round <= 50.0 * length;
            Labels::After(if is_near { round } else { start })
        } else {
            Labels::After(0.0)
        };
        Self {
            start,
            end,
            labels,
            units,
        }
    }

    pub fn range(&self) -> (f64, f64) {
        (self.start, self.end)
    }

    pub fn meets(&self, start: f64, end: f64) -> bool {
        start < self.end && end > self.start
    }

    /// 0 up to the axis's start, 1 from its end on.
    pub fn fraction(&self, time: f64) -> f64 {
        let fraction = (time - self.start) / (self.end - self.start);
        if fraction > 0.0 {
            fraction.min(1.0)
        } else {
            0.0
        }
    }

    /// A stretch of time, for a tooltip.
    pub fn describe(&self, start: f64, end: f64) -> String {
        let [start, end] = [start, end].map(|time| match self.labels {
            Labels::After(origin) => figure(time - origin),
            Labels::Dates => self.units.moment(time),
        });
        format!("{start} to {end}")
    }

    /// As phrases.
    pub fn title(&self) -> Vec<String> {
        let scale = self.units.time_scale();
        match self.labels {
            Labels::After(0.0) => vec![scale.title("time")],
            Labels::After(origin) => vec![scale.title(&format!("time after {origin:?}"))],
            Labels::Dates => {
                let zone = self.units.zone();
                let date = |time| date_in(&zone, time, TO_THE_MINUTE);
                let span = format!("{} to {}", date(self.start), date(self.end));
                vec![span, format!("times in {}", zone_name(&zone))]
            }
        }
    }

    pub fn rule(&self, svg: &mut Svg, plot: Area) {
        for (time, _) in self.ticks(plot.width) {
            let x = plot.x(self.fraction(time));
            svg.grid_line((x, plot.top), (x, plot.bottom()));
        }
    }

    /// Writes the labels under the last plot. One with no room of its own is left out.
    pub fn label(&self, canvas: &mut Canvas) {
        let Some(&last) = canvas.plots.last() else {
            return;
        };
        canvas.skip(18.0);
        let (svg, mut free_from) = (&mut canvas.svg, 0.0);
        for (time, label) in self.ticks(last.width) {
            let x = last.x(self.fraction(time));
            let half = text::width(&label) / 2.0;
            if x - half >= free_from && x + half + 2.0 <= svg.width() {
                svg.text(x, last.bottom() + 15.0, Anchor::Middle, INK, &label);
                free_from = x + half + 2.0;
            }
        }
    }

    fn ticks(&self, pixels: f64) -> Vec<(f64, String)> {
        let rough = (self.end - self.start) / (pixels / PIXELS_PER_TICK).min(MOST_TICKS);
        match self.labels {
            Labels::After(origin) => {
                multiples(self.start - origin, self.end - origin, round_step(rough))
                    .map(|offset| (origin + offset, figure(offset)))
                    .collect()
            }
            Labels::Dates => ticks::dates(&self.units.zone(), self.start, self.end, rough),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(start: f64, end: f64) -> String {
        let ticks = TimeAxis::new((start, end), &Units::default()).ticks(580.0);
        let labels: Vec<_> = ticks.into_iter().map(|(_, label)| label).collect();
        labels.join("|")
    }

    #[test]
    fn labels_are_round_and_distinct() {
        assert_eq!(labels(-3.0, 9.0), "-2|0|2|4|6|8");
        assert_eq!(labels(0.0, 0.3), "0|0.05|0.1|0.15|0.2|0.25|0.3");
        assert_eq!(labels(1e12, 1e12 + 25.0), "0|5|10|15|20|25");
        assert_eq!(labels(7012.3, 7035.0), "15|20|25|30|35");
    }

    #[test]
    fn unix_seconds_become_clock_times() {
        let (new_year, hour) = (1_767_225_600.0, 3600.0);
        let hours = labels(new_year - 13.0 * hour, new_year + 20.0 * hour);
        assert_eq!(hours, "12:00|18:00|Jan 1|06:00|12:00|18:00");
    }
}
