//! The mean and the 95th percentile of many waits.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::policy::{MINUTE, Time};

/// In seconds.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub(crate) struct Waits {
    pub mean: f64,
    /// Rounded up to a minute.
    pub p95: f64,
}

/// Lengths of time, counted by the minute so that a long log takes no more memory than a short one.
#[derive(Default)]
pub(super) struct Histogram {
    by_minute: BTreeMap<Time, usize>,
    count: usize,
    sum: f64,
}

impl Histogram {
    pub fn add(&mut self, seconds: Time) {
        let minute = (seconds + MINUTE - 1).div_euclid(MINUTE);
        *self.by_minute.entry(minute).or_default() += 1;
        self.count += 1;
        self.sum += seconds as f64;
    }

    pub fn waits(&self) -> Option<Waits> {
        let mut seen = 0;
        for (&minute, &count) in &self.by_minute {
            seen += count;
            if 100 * seen >= 95 * self.count {
                return Some(Waits {
                    mean: self.sum / self.count as f64,
                    p95: (minute * MINUTE) as f64,
                });
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn five_of_a_hundred_waits_lie_above_the_95th_percentile() {
        let mut histogram = Histogram::default();
        for minutes in -9..=90 {
            histogram.add(minutes * MINUTE);
        }
        let Waits { mean, p95 } = histogram.waits().unwrap();
        assert_eq!((mean, p95), (40.5 * 60.0, 85.0 * 60.0));
    }
}
