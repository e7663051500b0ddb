//! What a replay finds for one delay.

use std::collections::BTreeMap;

use serde::Serialize;

use super::Scenario;
use super::comparison::Comparison;
use super::meter::Amount;
use crate::policy::{DAY, MINUTE, Time};

/// With fewer parts than this, their spread says too little.
const FEWEST_PARTS: usize = 3;

#[derive(Debug, Clone)]
pub(crate) struct Figures {
    pub delay: Time,
    /// From the first submission to the baseline's last end.
    pub period: (Time, Time),
    /// When the last job ends in either run.
    pub last_end: Time,
    /// What the scheduler alone takes in that period, idle machines included.
    pub baseline: Amount,
    /// The share of the baseline's machine time in which jobs run.
    pub busy: f64,
    /// What the scheduler saves by itself once it puts idle machines to sleep.
    pub by_sleep: Amount,
    pub by_frequency: Amount,
    pub by_shifting: Amount,
    pub spread: Option<Spread>,
    pub peak_power: Change<f64>,
    /// Of the marked jobs.
    pub late: Change<usize>,
    pub removed: Change<usize>,
    pub slowed: usize,
    pub deferred: usize,
    /// The deferred jobs that ended late or were removed.
    pub deferred_and_failed: usize,
    /// How much later than in the baseline the marked jobs end, if there are any.
    pub added_for_marked: Option<Waits>,
    pub added_for_others: Option<Waits>,
    pub baseline_waits: Option<Waits>,
    pub logged_waits: Option<Waits>,
}

/// A figure of the baseline, and the same with Slackwatt.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize)]
pub(crate) struct Change<T> {
    pub before: T,
    pub after: T,
}

/// In seconds.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub(crate) struct Waits {
    pub mean: f64,
    /// To the nearest minute.
    pub p95: f64,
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

impl Figures {
    pub(super) fn new(
        scenario: &Scenario,
        planned: &Comparison,
        sleep_alone: Option<&Comparison>,
    ) -> Self {
        let period = (scenario.first_submit(), planned.end.before);
        let all_machines = scenario.meter.over(period.0, period.1) * scenario.machines as f64;
        let by_sleep = sleep_alone.map_or(Amount::default(), |alone| alone.saved);
        Self {
            delay: planned.delay,
            period,
            last_end: planned.end.before.max(planned.end.after),
            baseline: planned.beyond_idling + all_machines * scenario.site.idle_power,
            busy: planned.machine_time / all_machines.energy.max(1.0),
            by_sleep,
            by_frequency: planned.saved_by_frequency,
            by_shifting: planned.saved - by_sleep - planned.saved_by_frequency,
            spread: Spread::new(scenario, planned, sleep_alone),
            peak_power: planned.peak_power,
            late: planned.late,
            removed: planned.removed,
            slowed: planned.slowed,
            deferred: planned.deferred,
            deferred_and_failed: planned.deferred_and_failed,
            added_for_marked: planned.added_for_marked.waits(),
            added_for_others: planned.added_for_others.waits(),
            baseline_waits: planned.baseline_waits.waits(),
            logged_waits: planned.logged_waits.waits(),
        }
    }

    /// The part of the saving that takes Slackwatt.
    pub fn by_plans(&self) -> Amount {
        self.by_frequency + self.by_shifting
    }

    pub fn saved(&self) -> Amount {
        self.by_sleep + self.by_plans()
    }

    /// Of the baseline's bill, unless negative prices leave it none.
    pub fn share(&self, amount: Amount) -> Option<f64> {
        (self.baseline.bill > 0.0).then(|| amount.bill / self.baseline.bill)
    }
}

impl<T: Copy> Change<T> {
    pub(super) fn none(value: T) -> Self {
        Self {
            before: value,
            after: value,
        }
    }
}

impl Spread {
    /// How far chance may have moved the saving: two standard errors.
    pub fn noise(self) -> f64 {
        2.0 * self.standard_error
    }

    fn new(
        scenario: &Scenario,
        planned: &Comparison,
        sleep_alone: Option<&Comparison>,
    ) -> Option<Self> {
        let parts = Parts::of(scenario);
        let idle_power = scenario.machines as f64 * scenario.site.idle_power;
        let mut bills_and_savings = Vec::new();
        for part in 0..parts.count {
            let start = parts.first + part as Time * parts.length;
            let is_last = part + 1 == parts.count;
            let end = if is_last {
                planned.end.before
            } else {
                start + parts.length
            };
            let idle = scenario.meter.over(start, end).bill * idle_power;
            let bill = planned.beyond_idling_by_part[part] + idle;
            let by_sleep = sleep_alone.map_or(0.0, |alone| alone.saved_by_part[part]);
            if bill > 0.0 {
                bills_and_savings.push((bill, planned.saved_by_part[part] - by_sleep));
            }
        }
        Self::of(&bills_and_savings, parts.length)
    }

    /// The error is that of a ratio of two sums, so a part with a small bill weighs little.
    fn of(parts: &[(f64, f64)], length: Time) -> Option<Self> {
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

/// The log cut into weeks, or into days if it is too short for that. The last part takes the rest.
#[derive(Clone, Copy)]
pub(super) struct Parts {
    first: Time,
    length: Time,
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

/// Lengths of time, counted by the minute so that a long log takes no more memory than a short one.
#[derive(Default)]
pub(super) struct Histogram {
    by_minute: BTreeMap<Time, usize>,
    count: usize,
    sum: f64,
}

impl Histogram {
    pub fn add(&mut self, seconds: Time) {
        let minute = (seconds + MINUTE / 2).div_euclid(MINUTE);
        *self.by_minute.entry(minute).or_default() += 1;
        self.count += 1;
        self.sum += seconds as f64;
    }

    fn waits(&self) -> Option<Waits> {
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
    fn parts_with_equal_bills_have_the_textbook_standard_error() {
        let spread = Spread::of(&[(100.0, 1.0), (100.0, 2.0), (100.0, 6.0)], DAY).unwrap();
        assert_eq!((spread.least, spread.most), (0.01, 0.06));
        // The sample variance of 1, 2 and 6 is 7.
        assert!((spread.standard_error - (7.0_f64 / 3.0).sqrt() / 100.0).abs() < 1e-15);
    }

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
