//! Runs the baseline and a managed cluster side by side, and adds up how each job fared in both.
//!
//! A job is added as soon as both runs have started it, so only those that one of them still has
//! waiting are kept. A job that either run removes counts towards no energy and no wait.

use std::collections::HashMap;

use serde::Serialize;

use super::Scenario;
use super::backfill::Backfill;
use super::cluster::{Cluster, Manager, Outcome, Run};
use super::histogram::Histogram;
use super::meter::Amount;
use super::parts::Parts;
use super::workload::ReplayedJob;
use crate::policy::Time;

/// A figure of the baseline, and the same with Slackwatt.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize)]
pub(crate) struct Change<T> {
    pub before: T,
    pub after: T,
}

#[derive(Default)]
pub(super) struct Comparison {
    pub delay: Time,
    /// When the last job ends.
    pub end: Change<Time>,
    /// What the baseline's jobs add to the draw of idle machines, less what its sleep saves.
    pub beyond_idling: Amount,
    /// The same by the part of the log in which they were submitted, as a bill.
    pub beyond_idling_by_part: Vec<f64>,
    pub machine_time: f64,
    pub saved: Amount,
    pub saved_by_part: Vec<f64>,
    /// What the jobs would save at their levels if the price were that of their baseline runs.
    pub saved_by_frequency: Amount,
    pub peak_power: Change<f64>,
    pub late: Change<usize>,
    pub removed: Change<usize>,
    pub slowed: usize,
    pub deferred: usize,
    pub deferred_and_failed: usize,
    pub baseline_waits: Histogram,
    pub logged_waits: Histogram,
    pub added_for_marked: Histogram,
    pub added_for_others: Histogram,
}

impl Comparison {
    pub fn run(
        scenario: &Scenario,
        delay: Time,
        manager: &mut dyn Manager,
        on_job: &dyn Fn(),
    ) -> Result<Self, String> {
        let parts = Parts::of(scenario);
        let mut comparison = Self {
            delay,
            end: Change {
                before: scenario.first_submit(),
                after: scenario.first_submit(),
            },
            beyond_idling_by_part: vec![0.0; parts.count],
            saved_by_part: vec![0.0; parts.count],
            ..Self::default()
        };
        let usual_sleep = scenario.suspension.filter(|_| scenario.already_sleeps);
        let mut baseline = Cluster::new(scenario, delay, usual_sleep);
        let mut managed = Cluster::new(scenario, delay, scenario.suspension);
        let mut unmatched = HashMap::new();
        while let Some(after) = managed.next_outcome(manager)? {
            while !unmatched.contains_key(&after.position)
                && let Some(before) = baseline.next_outcome(&mut Backfill::alone())?
            {
                unmatched.insert(before.position, before);
            }
            if let Some(before) = unmatched.remove(&after.position) {
                comparison.add(scenario, parts, Change { before, after });
            }
            on_job();
        }
        // Its last jobs have started, and have yet to end.
        baseline.next_outcome(&mut Backfill::alone())?;
        comparison.peak_power = Change {
            before: baseline.peak_power,
            after: managed.peak_power,
        };
        comparison.add_last_sleeps(scenario, &baseline, &managed);
        Ok(comparison)
    }

    fn add(&mut self, scenario: &Scenario, parts: Parts, outcome: Change<Outcome>) {
        let Change { before, after } = outcome;
        let job = &scenario.jobs[after.position];
        let part = parts.holding(job.submit);
        self.add_saving(part, after.slept);
        self.add_baseline_sleep(part, before.slept);
        self.removed.before += usize::from(before.run.is_none());
        self.removed.after += usize::from(after.run.is_none());
        self.deferred += usize::from(after.was_deferred);
        let has_failed = after.run.is_none_or(|run| self.is_late(scenario, job, run));
        self.deferred_and_failed += usize::from(after.was_deferred && has_failed);
        if let Some(run) = after.run {
            self.end.after = self.end.after.max(run.end);
        }
        if let (Some(before), Some(after)) = (before.run, after.run) {
            self.add_energy(scenario, job, part, Change { before, after });
            self.add_times(scenario, job, Change { before, after });
        }
    }

    fn add_energy(
        &mut self,
        scenario: &Scenario,
        job: &ReplayedJob,
        part: usize,
        run: Change<Run>,
    ) {
        let (site, machines) = (&scenario.site, job.machines as f64);
        let (top, level) = (&site.levels[0], &site.levels[run.after.level]);
        let before = scenario.meter.over(run.before.start, run.before.end) * machines;
        let after = scenario.meter.over(run.after.start, run.after.end) * machines;
        let added = before * (top.power - site.idle_power);
        self.beyond_idling += added;
        self.beyond_idling_by_part[part] += added.bill;
        self.machine_time += before.energy;
        self.add_saving(part, added - after * (level.power - site.idle_power));

        // A machine that a longer run keeps busy would otherwise rest.
        let (rest, pace) = (site.resting_power(), after.energy / before.energy);
        self.saved_by_frequency += before * ((top.power - rest) - pace * (level.power - rest));
        self.slowed += usize::from(run.after.level > 0);
    }

    fn add_times(&mut self, scenario: &Scenario, job: &ReplayedJob, run: Change<Run>) {
        self.end.before = self.end.before.max(run.before.end);
        self.baseline_waits.add(run.before.start - job.submit);
        self.logged_waits.add(job.logged_wait);
        if job.is_marked {
            self.added_for_marked.add(run.after.end - run.before.end);
            self.late.before += usize::from(self.is_late(scenario, job, run.before));
            self.late.after += usize::from(self.is_late(scenario, job, run.after));
        } else {
            self.added_for_others.add(run.after.end - run.before.end);
        }
    }

    fn add_saving(&mut self, part: usize, saved: Amount) {
        self.saved += saved;
        self.saved_by_part[part] += saved.bill;
    }

    fn add_baseline_sleep(&mut self, part: usize, slept: Amount) {
        self.beyond_idling += slept * -1.0;
        self.beyond_idling_by_part[part] -= slept.bill;
        self.add_saving(part, slept * -1.0);
    }

    /// The baseline's bill ends with its last job. Sleep after that saves nothing, and a machine
    /// that is still awake then costs what it draws beyond sleeping.
    fn add_last_sleeps(&mut self, scenario: &Scenario, baseline: &Cluster, managed: &Cluster) {
        let (site, end) = (&scenario.site, self.end.before.max(self.end.after));
        let spared = scenario.machines as f64 * (site.idle_power - site.resting_power());
        let overtime = scenario.meter.over(self.end.before, end) * spared;
        let last_part = self.saved_by_part.len() - 1;
        self.add_saving(last_part, managed.idle.saved_by(end) - overtime);
        self.add_baseline_sleep(last_part, baseline.idle.saved_by(self.end.before));
    }

    /// Whether the job ends more than its delay after it would have on an empty cluster. It may
    /// wait for one pass to be planned and for another to be released, so those are allowed.
    fn is_late(&self, scenario: &Scenario, job: &ReplayedJob, run: Run) -> bool {
        run.end > job.submit + job.run_time + self.delay + 2 * scenario.every
    }
}
