//! What a replay finds for one delay.

use super::Scenario;
use super::comparison::{Change, Comparison};
use super::histogram::Waits;
use super::meter::Amount;
use super::parts::{Parts, Spread};
use crate::policy::Time;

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
            spread: spread(scenario, planned, sleep_alone),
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

fn spread(
    scenario: &Scenario,
    planned: &Comparison,
    sleep_alone: Option<&Comparison>,
) -> Option<Spread> {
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
    Spread::of(&bills_and_savings, parts.length)
}
