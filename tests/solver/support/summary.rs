//! Recounts a schedule's summary from its segments.

use slackwatt::{Schedule, Segment};

use super::case::Case;
use super::{EXACT, assert_close, proof};

pub fn assert_true(case: &Case, schedule: &Schedule, runs: &[Vec<(usize, Segment)>]) {
    let summary = &schedule.summary;
    let segments = schedule.machines.concat();
    assert_eq!(summary.segments, segments.len());
    assert_moves(case, schedule, runs);

    let fastest = segments
        .iter()
        .map(|segment| segment.speed)
        .fold(0.0, f64::max);
    assert_eq!(summary.peak_speed, fastest);
    assert_close(
        "peak_power",
        summary.peak_power,
        peak_power(case, &segments),
        EXACT,
    );

    let busy: f64 = schedule.jobs.iter().map(|plan| plan.processing_time).sum();
    let share = if busy > 0.0 {
        busy / case.machine_time()
    } else {
        0.0
    };
    assert_close("utilization", summary.utilization, share.min(1.0), EXACT);
    assert_savings(case, schedule);
}

fn assert_moves(case: &Case, schedule: &Schedule, runs: &[Vec<(usize, Segment)>]) {
    let summary = &schedule.summary;
    assert!(summary.migrations <= summary.preemptions);
    assert!(summary.preemptions + schedule.jobs.len() <= summary.segments);
    // Which run of a wide job continues which is the solver's to say.
    if case.jobs.iter().any(|job| job.width > 1) {
        return;
    }
    let (mut preemptions, mut migrations) = (0, 0);
    for [(left, before), (resumed_on, after)] in runs.iter().flat_map(|own| own.array_windows()) {
        preemptions += usize::from(left != resumed_on || before.end < after.start);
        migrations += usize::from(left != resumed_on);
    }
    assert_eq!(
        (summary.preemptions, summary.migrations),
        (preemptions, migrations)
    );
}

fn peak_power(case: &Case, segments: &[Segment]) -> f64 {
    let intervals = case.intervals();
    let horizon_end = case
        .jobs
        .iter()
        .map(|job| job.deadline)
        .fold(f64::MIN, f64::max);
    let draw_at = |time: f64| {
        let (mut idle, mut draw) = (case.machines_up(time), 0.0);
        for segment in segments
            .iter()
            .filter(|on| (on.start..on.end).contains(&time))
        {
            idle -= 1;
            draw += case.curve_of(segment.job).power(segment.speed);
        }
        draw + case.idle_power * idle as f64
    };
    let edges = segments
        .iter()
        .flat_map(|segment| [segment.start, segment.end]);
    let changes = edges.chain(intervals.iter().map(|interval| interval.start));
    changes
        .filter(|&time| time < horizon_end)
        .map(draw_at)
        .fold(0.0, f64::max)
}

fn assert_savings(case: &Case, schedule: &Schedule) {
    let summary = &schedule.summary;
    let mut racing = case.idle_power * case.machine_time();
    for plan in &schedule.jobs {
        let curve = case.curve_of(plan.job);
        let speed = proof::top_speed(curve);
        if speed.is_infinite() {
            assert_eq!((summary.energy_at_max_speed, summary.savings), (None, None));
            return;
        }
        racing += (curve.power(speed) - case.idle_power) * case.jobs[plan.job].work / speed;
    }
    let every_job_has_one =
        (0..case.jobs.len()).all(|job| proof::top_speed(case.curve_of(job)).is_finite());
    if !every_job_has_one || schedule.jobs.is_empty() || racing == 0.0 {
        return;
    }
    let stated = summary.energy_at_max_speed.zip(summary.savings);
    let (energy_at_max_speed, savings) = stated.expect("every job has a top speed");
    assert_close("energy_at_max_speed", energy_at_max_speed, racing, EXACT);
    assert!(
        (savings - (1.0 - schedule.energy / racing)).abs() <= EXACT,
        "savings {savings}"
    );
}
