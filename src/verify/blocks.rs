//! The rules that a job must keep without preemption.

use super::jobs::ScheduledJob;
use super::{Verdict, Violation, ViolationKind};
use crate::{Running, Segment};

impl ScheduledJob<'_> {
    /// One segment on each of exactly `max_parallelism` machines, all at the same times. More
    /// machines than that, or a second speed, are faulted with preemption too.
    pub fn check_block(&self, running: Option<&Running>, verdict: &mut Verdict) {
        let Some(first) = self.segments().next() else {
            return;
        };
        let apart =
            |other: Segment| f64::max(other.start - first.start, (other.end - first.end).abs());
        if let Some(other) = self.placed.iter().find(|other| apart(other.segment) > 0.0) {
            let (start, apart) = (other.segment.start, apart(other.segment));
            verdict.report(other.breaks(ViolationKind::NotOneBlock, start, apart));
        }
        let mut machines: Vec<usize> = self.placed.iter().map(|placed| placed.machine).collect();
        machines.sort_unstable();
        machines.dedup();
        if machines.len() < self.job.max_parallelism {
            verdict.report(Violation {
                kind: ViolationKind::TooFewMachines,
                job: self.position,
                machine: None,
                time: first.start,
                amount: (self.job.max_parallelism - machines.len()) as f64,
            });
        }
        if let Some(running) = running {
            self.check_running(running, &machines, verdict);
        }
    }

    /// `machines` are those that the job uses, one at least.
    fn check_running(&self, running: &Running, machines: &[usize], verdict: &mut Verdict) {
        let first = self.placed[0];
        let Segment { start, speed, .. } = first.segment;
        let release = self.job.release;
        if start > release {
            verdict.report(first.breaks(ViolationKind::RunningJobPaused, release, start - release));
        }
        if let Some(kept) = running.speed.filter(|&kept| kept != speed) {
            let change = (speed - kept).abs();
            verdict.report(first.breaks(ViolationKind::RunningJobChangesSpeed, start, change));
        }
        let Some(mut own) = running.machines.clone() else {
            return;
        };
        own.sort_unstable();
        let is_foreign = |machine: &usize| own.binary_search(machine).is_err();
        if let Some(moved) = self
            .placed
            .iter()
            .find(|placed| is_foreign(&placed.machine))
        {
            let foreign = machines
                .iter()
                .filter(|machine| is_foreign(machine))
                .count();
            let kind = ViolationKind::RunningJobMoved;
            verdict.report(moved.breaks(kind, moved.segment.start, foreign as f64));
        }
    }
}
