//! Table jobs held to a single level.

use fastrand::Rng;
use slackwatt::{Options, Schedule, solve, verify};

use crate::support::case::Case;
use crate::support::curve::Curve;
use crate::support::seeds::for_all;
use crate::support::{EXACT, assert_close, check, every_method, outcome, random};

fn on_one_speed(case: &Case, options: Options) -> Schedule {
    let schedule = solve(&case.problem(), &options.with_one_speed_per_job(true)).unwrap();
    check::assert_sound(case, &schedule);
    assert_eq!(check::mixing_jobs(case, &schedule), 0);
    schedule
}

fn two_levels() -> Curve {
    Curve::table(&[(1.0, 1.0), (2.0, 8.0)])
}

#[test]
fn a_job_between_levels_takes_the_faster_and_reports_the_gap() {
    let schedule = on_one_speed(
        &Case::new(1, two_levels(), &[(0.0, 2.0, 3.0)]),
        Options::new(),
    );
    assert_close("energy", schedule.energy, 12.0, EXACT);
    assert_close("lower_bound", schedule.lower_bound, 9.0, EXACT);
    assert_close("gap", schedule.gap, 0.25, EXACT);
}

#[test]
fn the_time_that_rounding_frees_slows_another_job() {
    // The first job cannot stay at speed 1. At speed 2 it leaves the second room to slow down.
    let mut case = Case::new(1, two_levels(), &[(0.0, 3.0, 4.0), (2.0, 4.0, 2.0)]);
    case.curves.push(Curve::table(&[(1.0, 1.0), (2.0, 3.0)]));
    case.jobs[1].curve = 1;
    let schedule = on_one_speed(&case, Options::new());
    assert_close("energy", schedule.energy, 16.0 + 2.0, EXACT);
}

#[test]
fn a_job_slows_down_at_anothers_expense_if_nobody_wants_the_time_it_would_free() {
    // With mixing, the second job is slow and the first has 3 for its work of 4. Rounding that up
    // would take 16 + 2.
    let mut case = Case::new(1, two_levels(), &[(0.0, 4.0, 4.0), (3.0, 5.0, 2.0)]);
    case.curves.push(Curve::table(&[(1.0, 1.0), (2.0, 9.0)]));
    case.jobs[1].curve = 1;
    let schedule = on_one_speed(&case, Options::new());
    assert_close("energy", schedule.energy, 4.0 + 9.0, EXACT);
}

#[test]
fn a_level_off_the_hull_is_used_where_it_is_the_best_single_one() {
    let curve = Curve::table(&[(1.0, 1.0), (2.0, 7.0), (4.0, 16.0)]);
    let schedule = on_one_speed(&Case::new(1, curve, &[(0.0, 2.0, 4.0)]), Options::new());
    assert_close("energy", schedule.energy, 14.0, EXACT);
}

#[test]
fn the_bound_stays_the_optimum_with_mixing() {
    let generate = |rng: &mut Rng| match rng.bool() {
        true => random::anything(rng, 16),
        false => random::with_curves(random::plain(rng, 16), rng, random::table),
    };
    for_all(generate, |case| {
        let Some(mixing) = outcome(case, &Options::new()) else {
            return;
        };
        for method in every_method(case) {
            let schedule = on_one_speed(case, method);
            assert!(schedule.energy >= mixing.energy * (1.0 - EXACT));
            assert_close(
                "lower_bound",
                schedule.lower_bound,
                mixing.energy,
                2.0 * EXACT,
            );
            if let Some(racing) = schedule.summary.energy_at_max_speed {
                assert!(
                    schedule.energy <= racing * (1.0 + EXACT),
                    "dearer than top speed"
                );
            }
        }
    });
}

#[test]
fn continuous_curves_lose_nothing() {
    for_all(
        |rng| random::with_curves(random::plain(rng, 12), rng, random::polynomial),
        |case| check::assert_optimal(case, &on_one_speed(case, Options::new())),
    );
}

/// Large enough to be rounded in several bands.
#[test]
fn a_long_stream_stays_valid_and_near_the_optimum() {
    let rng = &mut Rng::with_seed(1);
    let mut case = random::stream(rng, 9000, 16);
    let table = |rng: &mut Rng| {
        let level = |speed: f64| (speed, speed.powi(3) * (1.0 + 0.2 * rng.f64()));
        Curve::table(&[0.25, 0.5, 1.0, 2.0, 4.0].map(level))
    };
    case.curves.extend((0..50).map(|_| table(rng)));
    for job in &mut case.jobs {
        (job.curve, job.width) = (rng.usize(..case.curves.len()), rng.usize(1..3));
    }
    let (problem, options) = (case.problem(), Options::new().with_one_speed_per_job(true));
    let schedule = solve(&problem, &options).unwrap();
    assert!(
        verify(&problem, &schedule.machines, &options)
            .unwrap()
            .is_valid()
    );
    assert!(
        0.0 < schedule.gap && schedule.gap < 2e-3,
        "{}",
        schedule.gap
    );
}
