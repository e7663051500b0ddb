//! Leaving out the jobs that do not fit.

use fastrand::Rng;
use slackwatt::{
    DropReason, Dropped, Job, OnInfeasible, Options, Problem, Schedule, solve, verify,
};

use crate::support::case::Case;
use crate::support::curve::Curve;
use crate::support::seeds::for_all;
use crate::support::{EXACT, every_method, outcome, proof, random, solved};

fn dropping(case: &Case, options: Options) -> Schedule {
    solved(case, &options.with_on_infeasible(OnInfeasible::Drop))
}

fn assert_had_to_go(case: &Case, schedule: &Schedule, dropped: &Dropped) {
    let job = case.jobs[dropped.job];
    let kept = schedule.jobs.iter().map(|plan| case.jobs[plan.job]);
    let rivals = kept.filter(|rival| rival.priority >= job.priority);
    let with_it = Case {
        jobs: rivals.chain([job]).collect(),
        ..case.clone()
    };
    assert!(
        outcome(&with_it, &Options::new()).is_none(),
        "{dropped:?} fits"
    );

    let available = proof::capacity(case, &[dropped.job]);
    let reason = if available == 0.0 {
        DropReason::NoMachine
    } else if proof::least_time(case, &[dropped.job]) > available * (1.0 + EXACT) {
        DropReason::WindowTooShort
    } else {
        DropReason::Crowded
    };
    assert_eq!(dropped.reason, reason);
}

fn assert_drops_only_what_it_must(case: &Case, options: Options) {
    let schedule = dropping(case, options);
    for dropped in &schedule.unscheduled {
        assert_had_to_go(case, &schedule, dropped);
    }
}

#[test]
fn priority_decides_and_each_job_gets_its_reason() {
    let jobs = [
        (0.0, 4.0, 3.0),
        (0.0, 4.0, 3.0),
        (0.0, 4.0, 1.0),
        (4.0, 5.0, 2.0),
        (6.0, 7.0, 0.5),
    ];
    let mut case = Case::new(1, Curve::cubic().at_most(1.0), &jobs);
    case.machines[0].push((6.0, 7.0));
    case.jobs[1].priority = 5;
    case.jobs[2].priority = -5;
    let unscheduled = dropping(&case, Options::new()).unscheduled;
    assert_eq!(
        Vec::from_iter(
            unscheduled
                .iter()
                .map(|dropped| (dropped.job, dropped.reason))
        ),
        [
            (0, DropReason::Crowded),
            (3, DropReason::WindowTooShort),
            (4, DropReason::NoMachine)
        ]
    );
}

#[test]
fn machines_idle_through_the_windows_of_dropped_jobs() {
    let case = Case::new(2, Curve::cubic().at_most(1.0), &[(0.0, 5.0, 50.0)]);
    let schedule = dropping(
        &Case {
            idle_power: 3.0,
            ..case
        },
        Options::new(),
    );
    assert_eq!((schedule.jobs.len(), schedule.energy), (0, 30.0));
}

#[test]
fn a_dropped_job_does_not_fit_beside_its_equals_and_betters() {
    for_all(
        |rng| random::overloaded(rng, 16),
        |case| {
            for method in every_method(case) {
                assert_drops_only_what_it_must(case, method);
            }
        },
    );
}

#[test]
fn jobs_without_a_top_speed_are_dropped_as_fairly() {
    let generate = |rng: &mut Rng| {
        let mut case = random::overloaded(rng, 16);
        case.curves.push(random::power_law(rng));
        for job in case.jobs.iter_mut().filter(|_| rng.usize(..4) == 0) {
            job.curve = case.curves.len() - 1;
        }
        case
    };
    for_all(generate, |case| {
        assert_drops_only_what_it_must(case, Options::new())
    });
}

#[test]
fn a_long_overloaded_stream_loses_only_what_it_must() {
    let rng = &mut Rng::with_seed(3);
    let mut case = random::stream(rng, 300, 4);
    case.curves[0].max_speed = 0.68;
    case.jobs
        .iter_mut()
        .for_each(|job| job.priority = rng.i32(0..3));
    assert!(outcome(&case, &Options::new()).is_none());
    assert_drops_only_what_it_must(&case, Options::new());
}

#[test]
fn a_problem_that_fits_is_solved_as_without_dropping() {
    for_all(
        |rng| random::anything(rng, 12),
        |case| {
            if let Some(schedule) = outcome(case, &Options::new()) {
                assert_eq!(dropping(case, Options::new()), schedule);
            }
        },
    );
}

#[test]
fn a_job_with_an_empty_window_stops_no_other() {
    let mut problem = Problem::new();
    problem.add_machines(1);
    for (release, deadline, work) in [(3.0, 3.0, 0.0), (0.0, 8.0, 4.0), (9.0, 2.0, 1.0)] {
        problem.add_job(Job::new(release, deadline, work));
    }
    assert!(solve(&problem, &Options::new()).is_err());
    for preemption in [true, false] {
        let options = Options::new()
            .with_on_infeasible(OnInfeasible::Drop)
            .with_preemption(preemption);
        let schedule = solve(&problem, &options).unwrap();
        let dropped = schedule.unscheduled.iter().map(|job| (job.job, job.reason));
        assert!(dropped.eq([0, 2].map(|job| (job, DropReason::EmptyWindow))));
        assert_eq!(schedule.energy, 1.0);
        let verdict = verify(&problem, &schedule.machines, &options).unwrap();
        assert!(verdict.is_valid());
        assert_eq!(verdict.unscheduled, [0, 2]);
    }
}
