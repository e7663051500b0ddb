//! The rules that one job's segments must keep.

use super::placed::Placed;
use super::speeds::Speeds;
use super::{Verdict, Violation, ViolationKind};
use crate::schedule::Span;
use crate::{Job, Segment};

/// The share of a job's work by which its segments may miss it, beyond the rounding of times.
const WORK_TOLERANCE: f64 = 1e-9;

/// One job with its segments, each of positive length, sorted by start.
pub(super) struct ScheduledJob<'a> {
    pub position: usize,
    pub job: &'a Job,
    pub speeds: &'a Speeds<'a>,
    pub placed: &'a [Placed],
}

impl ScheduledJob<'_> {
    /// Reports every violation, and returns the factor of [`Self::check_work`].
    pub fn check(&self, one_speed: bool, verdict: &mut Verdict) -> f64 {
        self.check_each_segment(verdict);
        self.check_parallelism(verdict);
        if one_speed {
            self.check_one_speed(verdict);
        }
        self.check_work(verdict)
    }

    /// Adds the segments to `spans`, with equal neighbours joined, and says whether that is all of
    /// them: one at a speed whose power is unknown is left out.
    pub fn add_spans(&self, spans: &mut Vec<Span>) -> bool {
        let mut known = true;
        for alike in self.placed.chunk_by(|a, b| a.segment == b.segment) {
            let Segment {
                start, end, speed, ..
            } = alike[0].segment;
            let Some(power) = self.speeds.power(speed) else {
                known = false;
                continue;
            };
            let (job, machines) = (self.position as u32, alike.len() as u32);
            spans.push(Span {
                start,
                end,
                speed,
                power,
                job,
                machines,
            });
        }
        known
    }

    pub fn segments(&self) -> impl Iterator<Item = Segment> {
        self.placed.iter().map(|placed| placed.segment)
    }

    fn check_each_segment(&self, verdict: &mut Verdict) {
        let (release, deadline) = (self.job.release, self.job.deadline);
        for placed in self.placed {
            let Segment { start, end, .. } = placed.segment;
            if start < release {
                verdict.report(placed.breaks(ViolationKind::BeforeRelease, start, release - start));
            }
            if end > deadline {
                let from = start.max(deadline);
                verdict.report(placed.breaks(ViolationKind::AfterDeadline, from, end - deadline));
            }
            if let Some(miss) = self.speeds.miss(placed.segment.speed) {
                verdict.report(placed.breaks(ViolationKind::SpeedNotAllowed, start, miss));
            }
        }
    }

    fn check_parallelism(&self, verdict: &mut Verdict) {
        let allowed = self.job.max_parallelism;
        if self.placed.len() <= allowed {
            return;
        }
        let mut ends: Vec<f64> = self.segments().map(|segment| segment.end).collect();
        ends.sort_by(f64::total_cmp);
        for (earlier, placed) in self.placed.iter().enumerate() {
            let start = placed.segment.start;
            let at_once = earlier + 1 - ends.partition_point(|&end| end <= start);
            if at_once > allowed {
                let extra = (at_once - allowed) as f64;
                verdict.report(placed.breaks(ViolationKind::TooManyMachines, start, extra));
            }
        }
    }

    fn check_one_speed(&self, verdict: &mut Verdict) {
        let Some(first) = self.segments().next() else {
            return;
        };
        let mut all = self.placed.iter();
        if let Some(placed) = all.find(|placed| placed.segment.speed != first.speed) {
            let change = (placed.segment.speed - first.speed).abs();
            verdict.report(placed.breaks(
                ViolationKind::SpeedChanges,
                placed.segment.start,
                change,
            ));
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
pub(super) fn spacing(time: f64) -> f64 {
    time.abs().next_up().min(f64::MAX) - time.abs()
}
