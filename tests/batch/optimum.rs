//! The plan against the true optimum, and the bound against both.

use slackwatt::{Error, Status};

use crate::support::case::{Case, Curve};
use crate::support::check::objective;
use crate::support::{assert_close, brute, for_all, hasty, options, random};

#[test]
fn tiny_problems_get_the_optimum_and_a_bound_below_it() {
    for_all(60, random::tiny, |case| {
        match (case.solve(&options()), brute::optimum(case)) {
            (Ok(schedule), Some(optimum)) => {
                assert_close(objective(&schedule), optimum);
                assert!(schedule.lower_bound <= optimum + 1e-9 * optimum.abs().max(1.0));
            }
            (Err(Error::Infeasible(_) | Error::NoPlanFound(_) | Error::Invalid(_)), None) => {}
            (answer, optimum) => panic!("{answer:?}, but the optimum is {optimum:?}"),
        }
    });
}

#[test]
fn a_plan_that_exists_is_found_without_hints() {
    let unhinted = |rng: &mut _| random::planted(rng).without_hints();
    for_all(60, unhinted, |case| _ = case.solve(&hasty()).unwrap());
}

#[test]
fn without_contention_the_plan_is_proved_optimal() {
    let roomy = |rng: &mut _| {
        let mut case = random::planted(rng);
        case.machines = vec![Vec::new(); case.gangs.iter().map(|gang| gang.width).sum()];
        case.caps.clear();
        case.gangs.iter_mut().for_each(|gang| gang.running = None);
        // With a curve only the jobs' prices prove a bound, and they allow a change of speed.
        if case.curves[1].levels().is_empty() {
            case.curves[0] = Curve::CUBIC;
            case.prices.clear();
        }
        case
    };
    for_all(60, roomy, |case| {
        assert_eq!(case.solve(&hasty()).unwrap().status, Status::Optimal)
    });
}

#[test]
fn shadow_prices_prove_what_preemption_cannot() {
    // Paused, the job would take the two cheap hours.
    let mut case = Case::new(1, Curve::Table(vec![(1.0, 1.0)]), &[(0.0, 3.0, 2.0, 1)]);
    case.prices = vec![(0.0, 1.0, 1.0), (1.0, 2.0, 9.0), (2.0, 3.0, 2.0)];
    let schedule = case.solve(&options()).unwrap();
    assert_eq!(
        (schedule.bill, schedule.status),
        (Some(10.0), Status::Optimal)
    );
    assert!(!schedule.shadow_prices.is_empty());
}

#[test]
fn width_costs_nothing_without_segments() {
    let wide = 4_000_000;
    let mut problem = slackwatt::Problem::new();
    problem.add_machines(3 * wide);
    for _ in 0..2 {
        problem.add_job(
            slackwatt::Job::new(0.0, 2.0, 2.0 * wide as f64).with_max_parallelism(2 * wide),
        );
    }
    let schedule = slackwatt::solve(&problem, &options().with_segments(false)).unwrap();
    // They take turns, each at speed 1.
    assert_close(schedule.energy, 4.0 * wide as f64);
}
