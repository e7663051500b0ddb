//! The rules that one machine's segments must keep.

use super::placed::Placed;
use super::{Verdict, ViolationKind};
use crate::{Error, Fault, Problem, Segment, Stop, Subject};

const SEGMENTS_BETWEEN_POLLS: usize = 4096;

/// Reports empty segments, overlaps and outages, and returns the segments of each job, sorted
/// by start.
pub(super) fn check(
    problem: &Problem,
    machines: &[Vec<Segment>],
    stop: &Stop,
    verdict: &mut Verdict,
) -> Result<Vec<Vec<Placed>>, Error> {
    let mut by_job: Vec<Vec<Placed>> = vec![Vec::new(); problem.jobs.len()];
    let mut numbered = machines.iter().enumerate();
    for group in &problem.machines {
        let outages = group.merged_outages();
        for (machine, segments) in numbered.by_ref().take(group.count) {
            let mut segments = segments.clone();
            segments.sort_by(|a, b| a.start.total_cmp(&b.start));
            let mut busy_until = f64::NEG_INFINITY;
            for (seen, segment) in segments.into_iter().enumerate() {
                if seen % SEGMENTS_BETWEEN_POLLS == 0 {
                    stop.check()?;
                }
                let placed = Placed { machine, segment };
                let Segment { start, end, .. } = segment;
                if start >= end {
                    verdict.report(placed.breaks(ViolationKind::EmptySegment, start, start - end));
                    continue;
                }
                if start < busy_until {
                    let shared = end.min(busy_until) - start;
                    verdict.report(placed.breaks(ViolationKind::Overlap, start, shared));
                }
                if let Some((from, to)) = first_time_down(&outages, segment) {
                    verdict.report(placed.breaks(ViolationKind::InOutage, from, to - from));
                }
                busy_until = busy_until.max(end);
                by_job[segment.job].push(placed);
            }
        }
    }
    for placed in &mut by_job {
        placed.sort_by(|a, b| a.segment.start.total_cmp(&b.segment.start));
    }
    Ok(by_job)
}

/// Refuses segments about which no violation could be stated.
pub(super) fn require_readable(problem: &Problem, machines: &[Vec<Segment>]) -> Result<(), Fault> {
    if machines.len() > problem.machine_count() {
        let message = "the schedule has more machines than the problem";
        return Err(Fault::new(Subject::Problem, "machines", message));
    }
    for (machine, segments) in machines.iter().enumerate() {
        for segment in segments {
            let numbers = [segment.start, segment.end, segment.speed];
            let cause = if segment.job >= problem.jobs.len() {
                "names a job that the problem does not have"
            } else if !numbers.into_iter().all(f64::is_finite) {
                "holds a number that is not finite"
            } else {
                continue;
            };
            let message = format!("{segment:?} on machine {machine} {cause}");
            return Err(Fault::new(Subject::Problem, "", message));
        }
    }
    Ok(())
}

/// The first stretch of `segment` that lies in one of the sorted, disjoint `outages`.
fn first_time_down(outages: &[(f64, f64)], segment: Segment) -> Option<(f64, f64)> {
    let next = outages.partition_point(|&(_, to)| to <= segment.start);
    let &(from, to) = outages.get(next)?;
    (from < segment.end).then(|| (from.max(segment.start), to.min(segment.end)))
}
