//! Every solver on every engine proves the same optimum, or finds a real conflict.

use fastrand::Rng;
use slackwatt::{Options, Solver};

use crate::support::case::Case;
use crate::support::curve::Curve;
use crate::support::seeds::for_all;
use crate::support::{EXACT, assert_close, every_method, outcome, random, solved};

fn assert_methods_agree(case: &Case) {
    let expected = outcome(case, &Options::new());
    for method in every_method(case) {
        match (outcome(case, &method), &expected) {
            (Some(found), Some(expected)) => {
                assert!(found.unscheduled.is_empty());
                assert_close("energy", found.energy, expected.energy, EXACT);
            }
            (None, None) => {}
            _ => panic!("{method:?} disagrees on feasibility"),
        }
    }
}

#[test]
fn on_power_laws() {
    let generate =
        |rng: &mut Rng| random::with_curves(random::plain(rng, 40), rng, random::power_law);
    for_all(generate, assert_methods_agree);
}

#[test]
fn on_tables() {
    let generate = |rng: &mut Rng| random::with_curves(random::plain(rng, 25), rng, random::table);
    for_all(generate, assert_methods_agree);
}

#[test]
fn on_clusters() {
    let generate = |rng: &mut Rng| random::on_a_cluster(random::plain(rng, 30), rng);
    for_all(generate, assert_methods_agree);
}

#[test]
fn on_everything_at_once() {
    for_all(|rng| random::anything(rng, 20), assert_methods_agree);
}

#[test]
fn on_repeated_jobs() {
    let generate = |rng: &mut Rng| {
        let mut case = random::anything(rng, 4);
        case.jobs = case.jobs.repeat(rng.usize(2..6));
        case
    };
    for_all(generate, assert_methods_agree);
}

#[test]
fn on_more_machines_than_jobs() {
    let generate = |rng: &mut Rng| {
        let mut case = random::anything(rng, 6);
        case.machines.resize(rng.usize(7..40), Vec::new());
        case
    };
    for_all(generate, assert_methods_agree);
}

#[test]
fn on_unix_seconds() {
    let generate =
        |rng: &mut Rng| random::retimed(&random::anything(rng, 20), |time| time + random::UNIX_NOW);
    for_all(generate, assert_methods_agree);
}

#[test]
fn on_long_streams() {
    for (seed, machines) in [(1, 1), (2, 4), (3, 24)] {
        let rng = &mut Rng::with_seed(seed);
        let case = random::stream(rng, 300, machines);
        assert_methods_agree(&case);
        let case = random::with_curves(case, rng, random::any_curve);
        assert_methods_agree(&random::on_a_cluster(case, rng));
    }
}

#[test]
fn the_fast_engine_proves_larger_heavy_tailed_cases() {
    let generate = |rng: &mut Rng| {
        let curve = random::pick(rng, &[random::power_law, random::table]);
        let case = random::with_curves(random::heavy_tailed(rng, 200), rng, curve);
        random::on_a_cluster(case, rng)
    };
    for_all(generate, |case| {
        outcome(case, &Options::new());
    });
}

#[test]
fn the_default_solver_is_the_cheapest_that_fits() {
    let chosen = |case: &Case| solved(case, &Options::new()).solver;
    let jobs = [(0.0, 4.0, 1.0), (1.0, 3.0, 1.0), (0.0, 2.0, 1.0)];
    let table = Curve::table(&[(1.0, 1.0), (2.0, 5.0)]);
    let mut case = Case::new(2, table.clone(), &jobs);
    assert_eq!(chosen(&case), Solver::ParallelCommonCost);

    case.curves.push(table);
    case.jobs[0].curve = 1;
    assert_eq!(
        chosen(&case),
        Solver::ParallelCommonCost,
        "equal curves are one"
    );

    case.curves[1] = Curve::cubic();
    assert_eq!(chosen(&case), Solver::ParallelJobDependent);

    case.machines.pop();
    assert_eq!(chosen(&case), Solver::SingleMachine);
}
