//! The rule that a job starts only after those that it follows have ended.

use super::placed::Placed;
use super::{Verdict, ViolationKind};
use crate::Problem;

/// `by_job` has the segments of each job, sorted by start.
pub(super) fn check(problem: &Problem, by_job: &[Vec<Placed>], verdict: &mut Verdict) {
    if problem.after.is_empty() {
        return;
    }
    let finish = |placed: &Vec<Placed>| placed.iter().map(|one| one.segment.end).reduce(f64::max);
    let finishes: Vec<Option<f64>> = by_job.iter().map(finish).collect();
    for (&job, earlier_jobs) in &problem.after {
        let Some(first) = by_job[job].first() else {
            continue;
        };
        let mut may_start = f64::NEG_INFINITY;
        for &earlier in earlier_jobs {
            // After a job that never runs, all of this one is too early.
            may_start = may_start.max(finishes[earlier].unwrap_or(first.segment.end));
        }
        let start = first.segment.start;
        if start < may_start {
            verdict.report(first.breaks(ViolationKind::BeforeEarlierJob, start, may_start - start));
        }
    }
}
