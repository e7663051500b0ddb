//! Judges an answer against its problem, trusting nothing in it.

use slackwatt::{Conflict, JobPlan, Schedule, Segment, Status};

use super::case::Case;
use super::{EXACT, assert_close, bill, proof, summary};

/// The schedule is sound and its prices prove that none takes less energy.
pub fn assert_optimal(case: &Case, schedule: &Schedule) {
    let gap = assert_sound(case, schedule);
    assert!(gap <= EXACT, "the prices leave a gap of {gap}");
    assert!(schedule.gap <= EXACT, "the stated gap is {}", schedule.gap);
    assert_eq!(schedule.status, Status::Optimal);
}

/// The schedule is feasible and its figures are true. Returns the gap that its prices prove.
pub fn assert_sound(case: &Case, schedule: &Schedule) -> f64 {
    assert_every_job_is_listed(case, schedule);
    assert_eq!(schedule.machines.len(), case.machines.len());
    for (segments, outages) in schedule.machines.iter().zip(&case.machines) {
        assert_machine_can_run(segments, outages);
    }
    let runs = runs_by_job(case, schedule);
    for dropped in &schedule.unscheduled {
        assert!(runs[dropped.job].is_empty(), "{dropped:?} runs");
    }
    for plan in &schedule.jobs {
        let segments = Vec::from_iter(runs[plan.job].iter().map(|run| run.1));
        assert_job_may_run(case, plan.job, &segments);
        assert_plan_is_true(case, plan, &segments);
    }
    summary::assert_true(case, schedule, &runs);
    assert_energy_and_bound(case, schedule)
}

/// For each job, `(machine, segment)` in time order.
pub fn runs_by_job(case: &Case, schedule: &Schedule) -> Vec<Vec<(usize, Segment)>> {
    let mut runs = vec![Vec::new(); case.jobs.len()];
    for (machine, segments) in schedule.machines.iter().enumerate() {
        for segment in segments {
            runs[segment.job].push((machine, *segment));
        }
    }
    for own in &mut runs {
        own.sort_by(|a, b| a.1.start.total_cmp(&b.1.start));
    }
    runs
}

/// How many jobs run at more than one speed.
pub fn mixing_jobs(case: &Case, schedule: &Schedule) -> usize {
    let mixes =
        |runs: &Vec<(usize, Segment)>| runs.iter().any(|run| run.1.speed != runs[0].1.speed);
    runs_by_job(case, schedule)
        .into_iter()
        .filter(mixes)
        .count()
}

/// The jobs are one connected group and need more machine time than their windows hold.
pub fn assert_real_conflict(case: &Case, conflict: &Conflict) {
    assert!(conflict.jobs.is_sorted_by(|a, b| a < b), "{conflict:?}");
    let required = proof::least_time(case, &conflict.jobs);
    let available = proof::capacity(case, &conflict.jobs);
    // A job without a top speed needs next to no time, but it does need some.
    let unbounded = |&job: &usize| proof::top_speed(case.curve_of(job)).is_infinite();
    let starved = conflict.jobs.iter().any(unbounded) && required >= available * (1.0 - EXACT);
    assert!(required > available || starved, "{conflict:?} fits");
    assert_close("required_time", conflict.required_time, required, EXACT);
    assert_close("available_time", conflict.available_time, available, EXACT);

    let mut jobs = Vec::from_iter(conflict.jobs.iter().map(|&job| case.jobs[job]));
    jobs.sort_by(|a, b| a.release.total_cmp(&b.release));
    let mut end = jobs[0].deadline;
    for job in &jobs {
        assert!(job.release < end, "{conflict:?} is not connected");
        end = end.max(job.deadline);
    }
    assert_eq!((conflict.start, conflict.end), (jobs[0].release, end));
}

fn assert_every_job_is_listed(case: &Case, schedule: &Schedule) {
    let kept = Vec::from_iter(schedule.jobs.iter().map(|plan| plan.job));
    let dropped = Vec::from_iter(schedule.unscheduled.iter().map(|dropped| dropped.job));
    assert!(kept.is_sorted() && dropped.is_sorted());
    let mut all = [kept, dropped].concat();
    all.sort_unstable();
    assert_eq!(all, Vec::from_iter(0..case.jobs.len()));
}

fn assert_machine_can_run(segments: &[Segment], outages: &[(f64, f64)]) {
    for segment in segments {
        let clear = |&(start, end): &(f64, f64)| segment.end <= start || end <= segment.start;
        assert!(segment.start < segment.end, "{segment:?} is empty");
        assert!(outages.iter().all(clear), "{segment:?} is in an outage");
    }
    for [a, b] in segments.array_windows() {
        assert!(a.end <= b.start, "{a:?} overlaps {b:?}");
        let joinable = (a.job, a.end, a.speed) == (b.job, b.start, b.speed);
        assert!(!joinable, "{a:?} and {b:?} are not joined");
    }
}

fn assert_job_may_run(case: &Case, job: usize, segments: &[Segment]) {
    let (task, curve) = (&case.jobs[job], case.curve_of(job));
    for segment in segments {
        let inside = task.release <= segment.start && segment.end <= task.deadline;
        assert!(inside, "{segment:?} is outside its window");
        let bounded = (curve.min_speed..=curve.max_speed).contains(&segment.speed);
        let allowed = bounded && segment.speed > 0.0 && curve.power(segment.speed).is_finite();
        assert!(allowed, "{segment:?} has a forbidden speed");
        let beside = |other: &&Segment| (other.start..other.end).contains(&segment.start);
        let at_once = segments.iter().filter(beside).count();
        assert!(
            at_once <= task.width,
            "{segment:?} is one of {at_once} at once"
        );
    }
    let mut speeds = Vec::from_iter(segments.iter().map(|segment| segment.speed));
    speeds.sort_by(f64::total_cmp);
    speeds.dedup();
    // One speed for each price, and one more where the job mixes two.
    let most = case.prices.len() + if curve.is_table() { 2 } else { 1 };
    assert!(
        (1..=most).contains(&speeds.len()),
        "job {job} runs at {speeds:?}"
    );
}

fn assert_plan_is_true(case: &Case, plan: &JobPlan, segments: &[Segment]) {
    let (work, curve) = (case.jobs[plan.job].work, case.curve_of(plan.job));
    let assert_total = |what: &str, claimed: f64, rate: &dyn Fn(f64) -> f64| {
        let spacing = |time: f64| time.abs().next_up() - time.abs();
        let (mut total, mut rounding) = (0.0, 0.0);
        for segment in segments {
            total += (segment.end - segment.start) * rate(segment.speed);
            rounding += (spacing(segment.start) + spacing(segment.end)) * rate(segment.speed);
        }
        assert!(
            (total - claimed).abs() <= EXACT * claimed + 2.0 * rounding,
            "{what} is {claimed} but its segments give {total}: {plan:?}"
        );
    };
    assert_total("work", work, &|speed| speed);
    assert_total("energy", plan.energy, &|speed| curve.power(speed));
    assert_total("processing_time", plan.processing_time, &|_| 1.0);
    assert_close("speed", plan.speed, work / plan.processing_time, EXACT);
    let finish = segments.iter().map(|segment| segment.end).reduce(f64::max);
    assert_eq!((plan.start, Some(plan.finish)), (segments[0].start, finish));
    assert!((0.0..f64::INFINITY).contains(&plan.time_price), "{plan:?}");
}

fn assert_energy_and_bound(case: &Case, schedule: &Schedule) -> f64 {
    let busy: f64 = schedule.jobs.iter().map(|plan| plan.processing_time).sum();
    let running: f64 = schedule.jobs.iter().map(|plan| plan.energy).sum();
    let idle = case.idle_power * (case.machine_time() - busy);
    let energy = running + idle;
    assert_close("energy", schedule.energy, energy, EXACT);
    let assert_near = |what: &str, stated: f64, found: f64| {
        assert!(
            (stated - found).abs() <= EXACT * energy.abs(),
            "{what} is {stated}, not {found}"
        );
    };
    assert_near("idle_energy", schedule.idle_energy, idle);

    if !case.prices.is_empty() {
        return bill::assert_true(case, schedule);
    }

    let runs = runs_by_job(case, schedule);
    let forgiven = schedule.jobs.iter().map(|plan| {
        let held: f64 = runs[plan.job]
            .iter()
            .map(|run| run.1.end - run.1.start)
            .sum();
        plan.time_price * (plan.processing_time - held).max(0.0)
    });
    let prices = Vec::from_iter(schedule.jobs.iter().map(|plan| (plan.job, plan.time_price)));
    let bound = proof::lower_bound(case, &prices);
    proof::assert_bound(schedule, (energy, energy.abs()), bound, forgiven.sum())
}
