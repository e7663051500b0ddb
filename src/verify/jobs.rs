//! The rules that one job's runs must keep, and what they use.

use super::speeds::Speeds;
use super::{Run, Verdict, Violation, ViolationKind};
use crate::{Job, Segment};

/// The share of a job's work by which its segments may miss it, beyond the rounding of times.
const WORK_TOLERANCE: f64 = 1e-9;

/// What a job takes from the machines.
pub(super) struct Usage {
    pub time: f64,
    /// `None` where a speed has no known power.
    pub energy: Option<f64>,
}

/// One job with its runs, each of positive length, sorted by start.
pub(super) struct ScheduledJob<'a> {
    pub position: usize,
    pub job: &'a Job,
    pub speeds: &'a Speeds<'a>,
    pub runs: &'a [Run],
}

impl ScheduledJob<'_> {
    /// Reports every violation and measures the job.
    pub fn check(&self, one_speed: bool, verdict: &mut Verdict) -> Usage {
        self.check_each_run(verdict);
        self.check_parallelism(verdict);
        if one_speed {
            self.check_one_speed(verdict);
        }
        let scale = self.check_work(verdict);
        let energy: Option<f64> = self
            .segments()
            .map(|segment| Some(length(segment) * self.speeds.power(segment.speed)?))
            .sum();
        Usage {
            time: scale * self.segments().map(length).sum::<f64>(),
            energy: energy.map(|energy| scale * energy),
        }
    }

    fn segments(&self) -> impl Iterator<Item = Segment> {
        self.runs.iter().map(|run| run.segment)
    }

    fn check_each_run(&self, verdict: &mut Verdict) {
        let (release, deadline) = (self.job.release, self.job.deadline);
        for run in self.runs {
            let Segment { start, end, .. } = run.segment;
            if start < release {
                verdict.report(run.breaks(ViolationKind::BeforeRelease, start, release - start));
            }
            if end > deadline {
                let from = start.max(deadline);
                verdict.report(run.breaks(ViolationKind::AfterDeadline, from, end - deadline));
            }
            if let Some(miss) = self.speeds.miss(run.segment.speed) {
                verdict.report(run.breaks(ViolationKind::SpeedNotAllowed, start, miss));
            }
        }
    }

    fn check_parallelism(&self, verdict: &mut Verdict) {
        let allowed = self.job.max_parallelism;
        if self.runs.len() <= allowed {
            return;
        }
        let mut ends: Vec<f64> = self.segments().map(|segment| segment.end).collect();
        ends.sort_by(f64::total_cmp);
        for (earlier, run) in self.runs.iter().enumerate() {
            let start = run.segment.start;
            let at_once = earlier + 1 - ends.partition_point(|&end| end <= start);
            if at_once > allowed {
                let extra = (at_once - allowed) as f64;
                verdict.report(run.breaks(ViolationKind::TooManyMachines, start, extra));
            }
        }
    }

    fn check_one_speed(&self, verdict: &mut Verdict) {
        let Some(first) = self.segments().next() else {
            return;
        };
        let mut runs = self.runs.iter();
        if let Some(run) = runs.find(|run| run.segment.speed != first.speed) {
            let change = (run.segment.speed - first.speed).abs();
            verdict.report(run.breaks(ViolationKind::SpeedChanges, run.segment.start, change));
        }
    }

    /// Returns the factor that takes the rounding of times out of the job's totals, so that
    /// timestamps as coarse as Unix seconds do not show up as excess energy.
    fn check_work(&self, verdict: &mut Verdict) -> f64 {
        let work = self.job.work;
        let (mut done, mut rounding) = (0.0, 0.0);
        for segment in self.segments() {
            let speed = segment.speed.max(0.0);
            done += length(segment) * speed;
            rounding += (spacing(segment.start) + spacing(segment.end)) * speed;
        }
        let miss = (done - work).abs();
        if done > 0.0 && done.is_finite() && miss <= WORK_TOLERANCE * work + 2.0 * rounding {
            return work / done;
        }
        verdict.report(Violation {
            kind: if done < work {
                ViolationKind::WorkMissing
            } else {
                ViolationKind::WorkExceeded
            },
            job: self.position,
            machine: None,
            time: self.job.deadline,
            amount: miss,
        });
        1.0
    }
}

fn length(segment: Segment) -> f64 {
    segment.end - segment.start
}

/// The distance between `f64` values at `time`.
fn spacing(time: f64) -> f64 {
    time.abs().next_up().min(f64::MAX) - time.abs()
}
