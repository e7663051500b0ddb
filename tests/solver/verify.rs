//! Checking schedules made elsewhere.

use fastrand::Rng;
use slackwatt::ViolationKind::{self, *};
use slackwatt::{Error, OnInfeasible, Options, Problem, Segment, Stop, Verdict, solve, verify};

use crate::support::case::Case;
use crate::support::curve::Curve;
use crate::support::seeds::for_all;
use crate::support::{EXACT, assert_close, random};

/// `(machine, job, start, end, speed)`
pub type Placed = (usize, usize, f64, f64, f64);
/// `(kind, job, machine, time, amount)`
pub type Found = (ViolationKind, usize, Option<usize>, f64, f64);

/// Two jobs of work 4 between times 1 and 9, on two machines.
fn pair(curve: Curve) -> Case {
    Case::new(2, curve, &[(1.0, 9.0, 4.0); 2])
}

fn verdict(case: &Case, segments: &[Placed], options: &Options) -> Result<Verdict, Error> {
    verdict_on(&case.problem(), segments, options)
}

pub fn verdict_on(
    problem: &Problem,
    segments: &[Placed],
    options: &Options,
) -> Result<Verdict, Error> {
    let mut machines = Vec::new();
    for &(machine, job, start, end, speed) in segments {
        machines.resize(machines.len().max(machine + 1), Vec::new());
        machines[machine].push(Segment::new(job, start, end, speed));
    }
    verify(problem, &machines, options)
}

/// The violations of `segments` beside a faultless job 0 on machine 0 from time 1 to 5.
fn violations(case: &Case, segments: &[Placed], options: &Options) -> Vec<Found> {
    let segments = [segments, &[(0, 0, 1.0, 5.0, 1.0)]].concat();
    listed(&verdict(case, &segments, options).unwrap())
}

pub fn listed(verdict: &Verdict) -> Vec<Found> {
    Vec::from_iter(
        verdict
            .violations
            .iter()
            .map(|v| (v.kind, v.job, v.machine, v.time, v.amount)),
    )
}

#[test]
fn a_hurried_schedule_is_valid_and_shows_its_excess() {
    let case = Case {
        idle_power: 0.5,
        ..pair(Curve::cubic())
    };
    let segments = [(0, 1, 3.0, 7.0, 1.0), (0, 0, 1.0, 3.0, 2.0)];
    let found = verdict(&case, &segments, &Options::new()).unwrap();
    assert!(found.is_valid());
    assert_close("energy", found.energy.unwrap(), 4.0 + 16.0 + 5.0, EXACT);
    assert_close("optimal_energy", found.optimal_energy.unwrap(), 2.0, EXACT);
    assert_close("excess", found.excess.unwrap(), 23.0, EXACT);
}

#[test]
fn each_violation_names_job_machine_time_and_amount() {
    let mut case = pair(Curve::cubic().at_most(2.0));
    case.machines[1].push((6.0, 7.0));
    let examples: [(&[Placed], Found); 10] = [
        (
            &[(1, 1, 0.5, 4.5, 1.0)],
            (BeforeRelease, 1, Some(1), 0.5, 0.5),
        ),
        (
            &[(0, 1, 7.0, 11.0, 1.0)],
            (AfterDeadline, 1, Some(0), 9.0, 2.0),
        ),
        (&[(1, 1, 2.5, 6.5, 1.0)], (InOutage, 1, Some(1), 6.0, 0.5)),
        (&[(0, 1, 4.0, 8.0, 1.0)], (Overlap, 1, Some(0), 4.0, 1.0)),
        (
            &[(1, 1, 1.0, 2.0, 4.0)],
            (SpeedNotAllowed, 1, Some(1), 1.0, 2.0),
        ),
        (
            &[(1, 1, 4.0, 6.0, 1.0), (0, 1, 5.0, 7.0, 1.0)],
            (TooManyMachines, 1, Some(0), 5.0, 1.0),
        ),
        (
            &[(1, 1, 1.0, 5.0, 1.0), (1, 1, 8.0, 7.5, 1.0)],
            (EmptySegment, 1, Some(1), 8.0, 0.5),
        ),
        (&[(1, 1, 1.0, 4.0, 1.0)], (WorkMissing, 1, None, 9.0, 1.0)),
        (&[(1, 1, 1.0, 6.0, 1.0)], (WorkExceeded, 1, None, 9.0, 1.0)),
        (&[], (WorkMissing, 1, None, 9.0, 4.0)),
    ];
    for (segments, expected) in examples {
        assert_eq!(violations(&case, segments, &Options::new()), [expected]);
    }
}

#[test]
fn mixing_levels_is_a_violation_only_when_forbidden() {
    let case = pair(Curve::table(&[(1.0, 1.0), (3.0, 9.0)]));
    let segments = [(1, 1, 1.0, 2.0, 1.0), (1, 1, 2.0, 3.0, 3.0)];
    assert_eq!(violations(&case, &segments, &Options::new()), []);
    let one_speed = Options::new().with_one_speed_per_job(true);
    assert_eq!(
        violations(&case, &segments, &one_speed),
        [(SpeedChanges, 1, Some(1), 2.0, 2.0)]
    );
}

#[test]
fn an_unlisted_speed_has_no_energy() {
    let case = pair(Curve::table(&[(1.0, 1.0), (2.5, 9.0)]));
    let segments = [(0, 0, 1.0, 5.0, 1.0), (1, 1, 1.0, 3.0, 2.0)];
    let found = verdict(&case, &segments, &Options::new()).unwrap();
    assert_eq!(
        (found.violations[0].kind, found.violations[0].amount),
        (SpeedNotAllowed, 0.5)
    );
    assert_eq!((found.energy, found.excess), (None, None));
    assert!(found.optimal_energy.is_some());
}

#[test]
fn an_infeasible_problem_has_violations_and_no_optimum() {
    let case = pair(Curve::cubic().at_most(0.25));
    let found = verdict(&case, &[(0, 0, 1.0, 9.0, 0.25)], &Options::new()).unwrap();
    assert_eq!(
        (found.violation_count, found.optimal_energy, found.excess),
        (2, None, None)
    );
}

#[test]
fn dropped_jobs_are_listed_and_left_out_of_the_optimum() {
    let case = Case::new(
        1,
        Curve::cubic().at_most(1.0),
        &[(0.0, 2.0, 9.0), (2.0, 6.0, 2.0)],
    );
    let case = Case {
        idle_power: 1.0,
        ..case
    };
    let options = Options::new().with_on_infeasible(OnInfeasible::Drop);
    let found = verdict(&case, &[(0, 1, 2.0, 4.0, 1.0)], &options).unwrap();
    assert!(found.is_valid());
    assert_eq!(found.unscheduled, [0]);
    assert_close("optimal_energy", found.optimal_energy.unwrap(), 2.5, EXACT);
}

#[test]
fn a_job_with_an_empty_window_may_be_dropped_but_not_run() {
    let case = Case::new(1, Curve::cubic(), &[(3.0, 3.0, 1.0), (0.0, 2.0, 2.0)]);
    let options = Options::new().with_on_infeasible(OnInfeasible::Drop);
    let found = verdict(&case, &[(0, 1, 0.0, 2.0, 1.0)], &options).unwrap();
    assert_eq!((listed(&found), found.excess), (vec![], Some(0.0)));
    assert_eq!(found.unscheduled, [0]);
    let found = verdict(&case, &[(0, 0, 3.0, 4.0, 1.0)], &options).unwrap();
    assert_eq!(listed(&found), [(AfterDeadline, 0, Some(0), 3.0, 1.0)]);
    assert_eq!(found.optimal_energy, None);
}

#[test]
fn a_flood_of_violations_is_counted_but_not_listed() {
    let found = verdict(
        &pair(Curve::cubic()),
        &[(0, 0, 2.0, 2.0, 1.0); 3000],
        &Options::new(),
    );
    let found = found.unwrap();
    assert_eq!(
        (found.violations.len(), found.violation_count),
        (1000, 3002)
    );
}

#[test]
fn huge_numbers_give_finite_amounts() {
    let segments = [
        (0, 0, f64::MIN, f64::MAX, f64::MAX),
        (0, 1, f64::MIN, f64::MAX, 0.0),
    ];
    let found = verdict(&pair(Curve::cubic()), &segments, &Options::new()).unwrap();
    assert!(!found.is_valid());
    assert!(
        found
            .violations
            .iter()
            .all(|found| found.amount.is_finite())
    );
    assert_eq!(found.energy, None);
}

#[test]
fn unknown_jobs_and_machines_and_nan_are_refused() {
    for segment in [
        (0, 2, 1.0, 2.0, 1.0),
        (2, 0, 1.0, 2.0, 1.0),
        (0, 0, f64::NAN, 2.0, 1.0),
    ] {
        let refusal = verdict(&pair(Curve::cubic()), &[segment], &Options::new());
        assert!(matches!(refusal, Err(Error::Invalid(_))), "{refusal:?}");
    }
}

#[test]
fn the_stop_signal_ends_a_check() {
    let stop = Stop::new();
    stop.raise();
    let options = Options::new().with_stop(stop);
    assert_eq!(
        verdict(&pair(Curve::cubic()), &[], &options),
        Err(Error::Stopped)
    );
}

#[test]
fn every_answer_of_solve_is_valid() {
    let generate = |rng: &mut Rng| {
        let family = random::pick(rng, &[random::anything, random::overloaded]);
        let origin = random::pick(rng, &[0.0, random::UNIX_NOW]);
        random::retimed(&family(rng, 16), |time| time + origin)
    };
    for_all(generate, |case| {
        for one_speed in [false, true] {
            let options = Options::new()
                .with_on_infeasible(OnInfeasible::Drop)
                .with_one_speed_per_job(one_speed);
            let schedule = solve(&case.problem(), &options).unwrap();
            let found = verify(&case.problem(), &schedule.machines, &options).unwrap();
            assert_eq!(found.violations, []);
            assert_eq!(found.unscheduled.len(), schedule.unscheduled.len());
            assert!(found.excess >= Some(0.0), "{found:?}");
            let summary = schedule.summary;
            let last = case.jobs.iter().map(|job| job.deadline).fold(0.0, f64::max);
            let blurred_time = 4.0 * (last.next_up() - last) * summary.segments as f64;
            let allowed = EXACT * schedule.energy + blurred_time * summary.peak_power;
            let (energy, optimal) = found.energy.zip(found.optimal_energy).unwrap();
            assert!((energy - schedule.energy).abs() <= allowed, "{found:?}");
            assert!(
                (optimal - schedule.lower_bound).abs() <= allowed,
                "{found:?}"
            );
        }
    });
}
