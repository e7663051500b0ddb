//! Values far apart, and problems that `f64` cannot carry.

use fastrand::Rng;
use slackwatt::{Error, Options, solve};

use crate::support::case::Case;
use crate::support::curve::Curve;
use crate::support::random::{self, UNIX_NOW};
use crate::support::seeds::for_all;
use crate::support::{check, every_method, solved_every_way};

fn magnitude(rng: &mut Rng, decades: f64) -> f64 {
    10_f64.powf(random::between(rng, -decades, decades))
}

fn assert_solved(case: &Case) {
    solved_every_way(case);
}

fn assert_says_how_to_rescale(error: &Error) {
    let Error::Invalid(faults) = error else {
        panic!("{error:?} is not a refusal of the values");
    };
    let advice = ["scale", "unit", "origin"];
    for fault in faults {
        assert!(
            advice.iter().any(|word| fault.message.contains(word)),
            "no advice in: {fault}"
        );
    }
}

fn assert_unrepresentable(case: &Case) {
    for method in every_method(case) {
        assert_says_how_to_rescale(&solve(&case.problem(), &method).unwrap_err());
    }
}

#[test]
fn work_over_eight_orders_of_magnitude() {
    let generate = |rng: &mut Rng| {
        let mut case = random::plain(rng, 15);
        case.jobs
            .iter_mut()
            .for_each(|job| job.work = magnitude(rng, 4.0));
        case
    };
    for_all(generate, assert_solved);
}

#[test]
fn windows_from_milliseconds_to_weeks() {
    let generate = |rng: &mut Rng| {
        let mut case = random::plain(rng, 15);
        for job in &mut case.jobs {
            let window = 30.0 * magnitude(rng, 4.5);
            job.deadline = job.release + window;
            job.work *= window;
        }
        random::with_curves(case, rng, random::power_law)
    };
    for_all(generate, assert_solved);
}

#[test]
fn steep_flat_cheap_and_dear_curves_together() {
    let curve =
        |rng: &mut Rng| Curve::power_law(magnitude(rng, 3.0), random::pick(rng, &[1.5, 2.0, 8.0]));
    for_all(
        |rng| random::with_curves(random::plain(rng, 12), rng, curve),
        assert_solved,
    );
}

#[test]
fn windows_that_differ_in_the_last_bits() {
    let generate = |rng: &mut Rng| {
        let case = random::with_curves(random::on_grid(rng, 15, 1.0), rng, random::power_law);
        let origin = random::pick(rng, &[1.0, UNIX_NOW]);
        let mut case = random::retimed(&case, |time| time + origin);
        let mut nudged = |time: f64| f64::from_bits(time.to_bits() + rng.u64(0..3));
        for job in &mut case.jobs {
            (job.release, job.deadline) = (nudged(job.release), nudged(job.deadline));
        }
        case
    };
    for_all(generate, assert_solved);
}

#[test]
fn wild_values_get_a_true_answer_or_advice() {
    let generate = |rng: &mut Rng| {
        let decades = random::pick(rng, &[8.0, 20.0, 100.0]);
        let mut case = random::anything(rng, 6);
        // Idle time is a difference of sums, which the checker cannot take at these scales.
        case.idle_power = 0.0;
        if rng.bool() {
            let exponent = random::pick(rng, &[1.001, 1.1, 20.0]);
            case.curves[0] = Curve::power_law(magnitude(rng, decades), exponent);
        }
        for job in &mut case.jobs {
            job.release = random::pick(rng, &[0.0, -1.0, 1.0]) * magnitude(rng, decades);
            job.deadline = (job.release + magnitude(rng, decades)).max(job.release.next_up());
            job.work = (job.deadline - job.release) * magnitude(rng, decades).min(rng.f64() * 4.0);
        }
        case
    };
    for_all(generate, |case| {
        for method in every_method(case) {
            match solve(&case.problem(), &method) {
                Ok(schedule) => check::assert_optimal(case, &schedule),
                Err(Error::Infeasible(conflict)) => check::assert_real_conflict(case, &conflict),
                Err(error) => assert_says_how_to_rescale(&error),
            }
        }
    });
}

#[test]
fn a_second_beside_a_century() {
    let century = 3.2e9;
    let jobs = [(0.0, century, century), (5.0, 6.0, 1.0), (5.5, 7.0, 0.001)];
    assert_solved(&Case::new(1, Curve::cubic(), &jobs));
    assert_solved(&Case::new(2, Curve::cubic(), &jobs));
}

#[test]
fn every_one_of_very_many_machines_is_listed() {
    let case = Case::new(100_000, Curve::cubic(), &[(0.0, 2.0, 2.0)]);
    let schedule = solve(&case.problem(), &Options::new()).unwrap();
    assert_eq!(
        (schedule.machines.len(), schedule.summary.segments),
        (100_000, 1)
    );
}

#[test]
fn overflowing_energy_is_refused() {
    assert_unrepresentable(&Case::new(2, Curve::cubic(), &[(0.0, 1.0, 1e200)]));
    assert_unrepresentable(&Case::new(
        1,
        Curve::power_law(1.0, 5000.0),
        &[(0.0, 1.0, 2.0)],
    ));
    let idling = Case::new(4, Curve::cubic(), &[(0.0, 1e10, 1.0)]);
    assert_unrepresentable(&Case {
        idle_power: 1e300,
        ..idling
    });
}

#[test]
fn an_overflowing_horizon_is_refused() {
    assert_unrepresentable(&Case::new(1, Curve::cubic(), &[(-1.5e308, 1.5e308, 1.0)]));
}

#[test]
fn more_jobs_than_timestamps_in_a_window_are_refused() {
    let jobs = [(UNIX_NOW, UNIX_NOW.next_up().next_up(), 1e-7); 3];
    assert_unrepresentable(&Case::new(1, Curve::cubic(), &jobs));
}

#[test]
fn a_run_shorter_than_the_spacing_of_its_timestamps_is_refused() {
    let jobs = [
        (UNIX_NOW, UNIX_NOW + 1.0, 1.0),
        (UNIX_NOW, UNIX_NOW + 1.0, 1e-12),
    ];
    assert_unrepresentable(&Case::new(1, Curve::cubic(), &jobs));
}
