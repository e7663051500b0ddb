//! Prices over time, as far as a file gives them.

use jiff::tz::TimeZone;

use super::tariff::Tariff;
use crate::problem::Step;
use crate::words::{TO_THE_MINUTE, date_in, figure, zone_name};

pub(crate) struct Series {
    /// They are in time order and disjoint, perhaps with holes. Only a tariff has none.
    pub(super) steps: Vec<Step>,
    /// The prices of every date, if they are given by the clock.
    pub(super) tariff: Option<Tariff>,
    /// Where its days begin. `None` if its times are plain numbers and not Unix seconds.
    pub(super) zone: Option<TimeZone>,
    /// The zone of the dates in messages.
    pub(super) shown_in: TimeZone,
    /// The unit that the file names.
    pub unit: Option<String>,
    /// The unit that such a series has when none is named.
    pub usual_unit: Option<&'static str>,
}

impl Series {
    pub fn is_dated(&self) -> bool {
        self.zone.is_some()
    }

    /// The time for which there are prices. A tariff's has no bounds.
    pub fn extent(&self) -> (f64, f64) {
        match self.steps.first().zip(self.steps.last()) {
            Some((first, last)) => (first.start, last.end),
            None => (f64::NEG_INFINITY, f64::INFINITY),
        }
    }

    /// The listed steps that end after `time`.
    pub fn after(&self, time: f64) -> &[Step] {
        &self.steps[self.steps.partition_point(|step| step.end <= time)..]
    }

    /// "from 2026-03-04 00:00 to 2026-03-05 00:00 UTC".
    pub fn in_words(&self, (start, end): (f64, f64)) -> String {
        const YEAR: f64 = 365.0 * 86_400.0;
        // A log without dates counts from zero.
        if self.is_dated() && (YEAR..1000.0 * YEAR).contains(&start) && end < 1000.0 * YEAR {
            let [start, end] =
                [start, end].map(|time| date_in(&self.shown_in, time, TO_THE_MINUTE));
            format!("from {start} to {end} {}", zone_name(&self.shown_in))
        } else {
            format!("from {} to {}", figure(start), figure(end))
        }
    }
}

/// The least, mean and highest of prices that hold for some lengths of time. They let a person see
/// that the wrong column was read.
pub fn range_in_words(prices_and_lengths: impl Iterator<Item = (f64, f64)>) -> String {
    let (mut least, mut highest) = (f64::INFINITY, f64::NEG_INFINITY);
    let (mut weighted, mut time) = (0.0, 0.0);
    for (price, length) in prices_and_lengths {
        (least, highest) = (least.min(price), highest.max(price));
        weighted += price * length;
        time += length;
    }
    let [least, mean, highest] = [least, weighted / time, highest].map(figure);
    format!("least {least}, mean {mean}, highest {highest}")
}
