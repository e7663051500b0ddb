//! Parts of a log, and how far the saving differs between them.

use serde::Serialize;

use super::Scenario;
use crate::policy::{DAY, Time};

/// With fewer parts than this, their spread says too little.
const FEWEST_PARTS: usize = 3;

/// The log cut into weeks, or into days if it is too short for that. The last part takes the rest.
#[derive(Clone, Copy)]
pub(super) struct Parts {
    pub first: Time,
    pub length: Time,
    pub count: usize,
}

impl Parts {
    pub fn of(scenario: &Scenario) -> Self {
        let first = scenario.first_submit();
        let parts = |length: Time| Self {
            first,
            length,
            count: ((scenario.last_submit() - first + length / 2) / length).max(1) as usize,
        };
        let weeks = parts(7 * DAY);
        if weeks.count >= FEWEST_PARTS {
            weeks
        } else {
            parts(DAY)
        }
    }

    pub fn holding(self, time: Time) -> usize {
        (((time - self.first) / self.length) as usize).min(self.count - 1)
    }
}

/// How the saving by frequency and shifting varies between parts of the log, as shares of a
/// part's bill.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub(crate) struct Spread {
    pub parts: usize,
    /// Of one part, in seconds.
    pub length: Time,
    pub least: f64,
    pub most: f64,
    /// Of the whole saving.
    pub standard_error: f64,
}

impl Spread {
    /// How far chance may have moved the saving: two standard errors.
    pub fn noise(self) -> f64 {
        2.0 * self.standard_error
    }

    /// The error is that of a ratio of two sums, so a part with a small bill weighs little.
    pub(super) fn of(parts: &[(f64, f64)], length: Time) -> Option<Self> {
        if parts.len() < FEWEST_PARTS {
            return None;
        }
        let whole_bill: f64 = parts.iter().map(|&(bill, _)| bill).sum();
        let whole_share = parts.iter().map(|&(_, saved)| saved).sum::<f64>() / whole_bill;
        let (mut least, mut most, mut squares) = (f64::INFINITY, f64::NEG_INFINITY, 0.0);
        for &(bill, saved) in parts {
            least = least.min(saved / bill);
            most = most.max(saved / bill);
            squares += ((saved - whole_share * bill) / whole_bill).powi(2);
        }
        let count = parts.len() as f64;
        Some(Self {
            parts: parts.len(),
            length,
            least,
            most,
            standard_error: (squares * count / (count - 1.0)).sqrt(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parts_with_equal_bills_have_the_textbook_standard_error() {
        let spread = Spread::of(&[(100.0, 1.0), (100.0, 2.0), (100.0, 6.0)], DAY).unwrap();
        assert_eq!((spread.least, spread.most), (0.01, 0.06));
        // The sample variance of 1, 2 and 6 is 7.
        assert!((spread.standard_error - (7.0_f64 / 3.0).sqrt() / 100.0).abs() < 1e-15);
    }
}
