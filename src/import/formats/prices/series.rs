//! Prices over time, as far as a file gives them.

use jiff::tz::TimeZone;

use crate::problem::Step;
use crate::words::{TO_THE_MINUTE, date_in, figure, zone_name};

pub(crate) struct Series {
    /// In time order and disjoint, perhaps with holes. Never empty.
    pub(super) steps: Vec<Step>,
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

    pub fn extent(&self) -> (f64, f64) {
        (self.steps[0].start, self.steps[self.steps.len() - 1].end)
    }

    /// The steps that end after `time`.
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
