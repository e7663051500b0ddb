//! Other methods reach the same optimum.

use std::cell::Cell;

use fastrand::Rng;
use slackwatt::Options;

use crate::support::case::Case;
use crate::support::convex::{Opinion, Program};
use crate::support::curve::Curve;
use crate::support::seeds::for_all;
use crate::support::{EXACT, assert_close, outcome, proof, random, solved_every_way, subsets, yds};

/// What an interior-point method reaches on these cases; near zero its error is absolute.
const CLARABEL_TOLERANCE: f64 = 1e-5;
const CLARABEL_JOBS: usize = 7;

fn assert_speeds(case: &Case, speeds: &[f64]) {
    for schedule in solved_every_way(case) {
        for (plan, &speed) in schedule.jobs.iter().zip(speeds) {
            assert_close("speed", plan.speed, speed, EXACT);
        }
    }
}

#[test]
fn one_machine_matches_yds() {
    let generate = |rng: &mut Rng| Case {
        machines: vec![Vec::new()],
        curves: vec![random::power_law(rng)],
        ..random::plain(rng, 16)
    };
    for_all(generate, |case| assert_speeds(case, &yds::speeds(case)));
}

#[test]
fn a_common_curve_matches_brute_force() {
    let generate = |rng: &mut Rng| Case {
        curves: vec![random::polynomial(rng)],
        idle_power: 0.0,
        ..random::on_a_cluster(random::plain(rng, subsets::MOST_JOBS), rng)
    };
    for_all(generate, |case| {
        if (0..case.jobs.len()).all(|job| proof::capacity(case, &[job]) > 0.0) {
            assert_speeds(case, &subsets::speeds(case));
        }
    });
}

fn assert_clarabel_agrees(generate: impl Fn(Case, &mut Rng) -> Case) {
    let (tried, compared) = (Cell::new(0), Cell::new(0));
    let generate = |rng: &mut Rng| generate(random::plain(rng, CLARABEL_JOBS), rng);
    for_all(generate, |case| {
        tried.update(|count| count + 1);
        // A job with no machine and no top speed is infeasible only in the limit.
        if (0..case.jobs.len()).any(|job| proof::capacity(case, &[job]) == 0.0) {
            return;
        }
        match (outcome(case, &Options::new()), Program::of(case).solve()) {
            (Some(schedule), Opinion::Least(energy)) => {
                assert_close(
                    "1 + energy",
                    1.0 + schedule.energy,
                    1.0 + energy,
                    CLARABEL_TOLERANCE,
                );
                compared.update(|count| count + 1);
            }
            (None, Opinion::Infeasible) | (_, Opinion::Roughly(_) | Opinion::Unsure) => {}
            (ours, theirs) => panic!("Clarabel says {theirs:?} against {ours:?}"),
        }
    });
    assert!(
        2 * compared.get() > tried.get(),
        "too few cases were compared"
    );
}

#[test]
fn clarabel_agrees_on_mixed_power_laws() {
    assert_clarabel_agrees(|case, rng| random::with_curves(case, rng, random::power_law));
}

#[test]
fn clarabel_agrees_on_polynomials() {
    assert_clarabel_agrees(|case, rng| random::with_curves(case, rng, random::polynomial));
}

#[test]
fn clarabel_agrees_on_tables() {
    assert_clarabel_agrees(|case, rng| random::with_curves(case, rng, random::table));
}

#[test]
fn clarabel_agrees_on_static_and_idle_power() {
    let leaky = |rng: &mut Rng| Curve {
        static_power: random::between(rng, 0.0, 4.0),
        ..random::power_law(rng)
    };
    assert_clarabel_agrees(|case, rng| Case {
        idle_power: random::between(rng, 0.0, 4.0),
        ..random::with_curves(case, rng, leaky)
    });
}

#[test]
fn clarabel_agrees_on_speed_bounds() {
    let bounded = |rng: &mut Rng| random::with_speed_bounds(random::power_law(rng), rng);
    assert_clarabel_agrees(|case, rng| random::with_curves(case, rng, bounded));
}

#[test]
fn clarabel_agrees_on_outages() {
    assert_clarabel_agrees(random::with_outages);
}

#[test]
fn clarabel_agrees_on_wide_jobs() {
    assert_clarabel_agrees(random::with_wide_jobs);
}

#[test]
fn clarabel_agrees_on_everything_at_once() {
    assert_clarabel_agrees(|_, rng| random::anything(rng, CLARABEL_JOBS));
}
