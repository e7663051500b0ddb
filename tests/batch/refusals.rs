//! Problems that get no plan.

use slackwatt::{DropReason, Error, Limit, Solver};

use crate::support::case::{Case, Curve};
use crate::support::options;

fn at_one_speed(gangs: &[(f64, f64, f64, usize)]) -> Case {
    Case::new(1, Curve::Table(vec![(1.0, 1.0)]), gangs)
}

fn field(answer: Result<slackwatt::Schedule, Error>) -> String {
    match answer {
        Err(Error::Invalid(mut faults)) => faults.remove(0).field,
        answer => panic!("{answer:?} is no fault"),
    }
}

#[test]
fn only_what_does_not_fit_even_with_preemption_is_infeasible() {
    let overloaded = at_one_speed(&[(5.0, 9.0, 1.0, 1), (0.0, 2.0, 2.0, 1), (0.0, 2.0, 1.0, 1)]);
    let Err(Error::Infeasible(conflict)) = overloaded.solve(&options()) else {
        panic!("three units of work in two of time");
    };
    assert_eq!((conflict.jobs, conflict.required_time), (vec![1, 2], 3.0));

    let needs_a_pause = at_one_speed(&[(0.0, 3.0, 2.0, 1), (1.0, 2.0, 1.0, 1)]);
    let Err(Error::NoPlanFound(unplaced)) = needs_a_pause.solve(&options()) else {
        panic!("the first job would have to pause");
    };
    assert_eq!(
        (unplaced.len(), unplaced[0].reason),
        (1, DropReason::NoRoomFound)
    );
}

#[test]
fn another_solver_is_refused() {
    let case = at_one_speed(&[(0.0, 2.0, 1.0, 1)]);
    assert_eq!(
        field(case.solve(&options().with_solver(Solver::SingleMachine))),
        "solver"
    );
    case.solve(&options().with_solver(Solver::Batch)).unwrap();
}

#[test]
fn a_price_of_zero_needs_a_top_speed() {
    let mut case = Case::new(1, Curve::CUBIC, &[(0.0, 2.0, 1.0, 1)]);
    case.prices = vec![(0.0, 1.0, 1.0), (1.0, 2.0, 0.0)];
    assert_eq!(field(case.solve(&options())), "max_speed");
}

#[test]
fn price_steps_in_windows_are_limited() {
    let mut case = at_one_speed(&[(0.0, 3.0, 1.0, 1); 2]);
    case.prices = vec![(0.0, 1.0, 1.0), (1.0, 2.0, 2.0), (2.0, 3.0, 3.0)];
    let answer = case.solve(&options().with_max_price_pairs(5));
    assert!(matches!(
        answer,
        Err(Error::TooLarge {
            limit: Limit::PricePairs,
            ..
        })
    ));
    case.solve(&options().with_max_price_pairs(6)).unwrap();
}
