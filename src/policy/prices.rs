//! The prices that a pass plans with: those that are published, and a forecast where none are.
//!
//! The forecast is a typical day. Each time of day costs the mean of what it cost in the last week
//! that has prices.

use super::{DAY, PriceStep, Time};
use crate::tariff::Tariff;

/// How far back from the last price the forecast looks.
pub(crate) const FORECAST_HISTORY: Time = 7 * DAY;

pub(super) const FORECAST_NOTE: &str = "where the file has no price, a time of day is taken to \
    cost its mean over the file's last 7 days";

pub(super) struct Prices {
    pub steps: Vec<PriceStep>,
    pub has_forecast: bool,
    tariff: Tariff,
}

impl Prices {
    /// From `now` to a later time, unless the published prices have run out by `now`. A file that
    /// nobody updates any more should not go on moving jobs.
    pub fn new(published: &[PriceStep], now: Time, until: Time) -> Option<Self> {
        let (first, last) = (published.first()?.start, published.last()?.end);
        if last <= now {
            return None;
        }
        let has_forecast = now < first || last < until;
        let day = if has_forecast {
            typical_day(published, (first, last))
        } else {
            Vec::new()
        };
        let mut steps = repeated(&day, now, first.min(until));
        steps.extend(within(published, now, until));
        steps.extend(repeated(&day, last, until));
        Some(Self {
            tariff: tariff(&steps),
            steps,
            has_forecast,
        })
    }

    /// What a draw of 1 costs.
    pub fn over(&self, start: Time, length: Time) -> f64 {
        self.tariff.over(start as f64, (start + length) as f64)
    }
}

/// The first and the last step reach out for ever.
pub(crate) fn tariff(steps: &[PriceStep]) -> Tariff {
    let edges = steps.iter().skip(1).map(|step| step.start as f64).collect();
    let prices: Vec<f64> = steps.iter().map(|step| step.price).collect();
    Tariff::new(edges, if prices.is_empty() { vec![0.0] } else { prices })
}

/// The parts of `steps` that lie between two times.
pub(crate) fn within(steps: &[PriceStep], from: Time, until: Time) -> Vec<PriceStep> {
    let mut parts = Vec::new();
    for step in &steps[steps.partition_point(|step| step.end <= from)..] {
        let (start, end) = (step.start.max(from), step.end.min(until));
        if start >= until {
            break;
        }
        parts.push(PriceStep {
            start,
            end,
            ..*step
        });
    }
    parts
}

/// Steps for the day before `last`. A time of day that a short file lacks gets the file's mean.
fn typical_day(published: &[PriceStep], (first, last): (Time, Time)) -> Vec<PriceStep> {
    let history = tariff(&within(published, last - FORECAST_HISTORY, last));
    let mean =
        |start: Time, end: Time| history.over(start as f64, end as f64) / (end - start) as f64;
    let mut day = Vec::new();
    if last - DAY < first {
        day.push(PriceStep {
            start: last - DAY,
            end: first,
            price: mean(first, last),
        });
    }
    for step in within(published, last - DAY, last) {
        let days = ((step.start - first) / DAY + 1).min(FORECAST_HISTORY / DAY);
        let earlier = (0..days).map(|back| mean(step.start - back * DAY, step.end - back * DAY));
        let price = earlier.sum::<f64>() / days as f64;
        day.push(PriceStep { price, ..step });
    }
    day
}

/// `day` again and again, between two times.
fn repeated(day: &[PriceStep], from: Time, until: Time) -> Vec<PriceStep> {
    let mut steps = Vec::new();
    let Some(first) = day.first() else {
        return steps;
    };
    let mut shift = (from - first.start).div_euclid(DAY) * DAY;
    while first.start + shift < until && from < until {
        for step in within(day, from - shift, until - shift) {
            let (start, end) = (step.start + shift, step.end + shift);
            steps.push(PriceStep { start, end, ..step });
        }
        shift += DAY;
    }
    steps
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::policy::HOUR;

    fn half_days(prices: &[f64]) -> Vec<PriceStep> {
        let step = |(n, &price): (Time, &f64)| PriceStep {
            start: n * DAY / 2,
            end: (n + 1) * DAY / 2,
            price,
        };
        (0..).zip(prices).map(step).collect()
    }

    fn prices_of(prices: &Prices) -> Vec<f64> {
        assert!(prices.steps.is_sorted_by(|a, b| a.end == b.start));
        prices.steps.iter().map(|step| step.price).collect()
    }

    #[test]
    fn each_time_of_day_is_forecast_as_its_mean() {
        let published = half_days(&[1.0, 10.0, 3.0, 30.0, 5.0]);
        let prices = Prices::new(&published, 2 * DAY + HOUR, 4 * DAY).unwrap();
        assert_eq!(prices_of(&prices), [5.0, 20.0, 3.0, 20.0]);
        assert!(prices.has_forecast);
        assert!(!Prices::new(&published, HOUR, DAY).unwrap().has_forecast);
    }

    #[test]
    fn only_the_last_week_counts() {
        let published = half_days(&[[1000.0; 2].as_slice(), &[4.0; 14]].concat());
        let prices = Prices::new(&published, 8 * DAY - 1, 9 * DAY).unwrap();
        assert_eq!(prices_of(&prices), [4.0; 3]);
    }

    #[test]
    fn a_file_of_tomorrow_stands_for_today_and_one_of_yesterday_for_nothing() {
        let published = half_days(&[1.0, 10.0]);
        let prices = Prices::new(&published, -HOUR, DAY).unwrap();
        assert_eq!(prices_of(&prices), [10.0, 1.0, 10.0]);
        assert!(Prices::new(&published, DAY, 2 * DAY).is_none());
    }
}
