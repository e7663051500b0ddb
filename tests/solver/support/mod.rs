//! A plain model of a problem, random cases, and the judges of an answer.

pub mod bill;
pub mod case;
pub mod check;
pub mod convex;
pub mod convex_bill;
pub mod curve;
pub mod proof;
pub mod random;
pub mod seeds;
pub mod subsets;
pub mod summary;
pub mod yds;

use slackwatt::{Engine, Error, Options, Schedule, Solver, solve};

use case::Case;

/// The precision that the product promises.
pub const EXACT: f64 = 1e-9;

#[track_caller]
pub fn assert_close(what: &str, actual: f64, expected: f64, tolerance: f64) {
    let allowed = tolerance * actual.abs().max(expected.abs());
    assert!(
        actual.is_finite() && (actual - expected).abs() <= allowed,
        "{what} is {actual}, not {expected}"
    );
}

/// Every solver that fits the case, on each engine.
pub fn every_method(case: &Case) -> Vec<Options> {
    let mut solvers = vec![Solver::ParallelJobDependent];
    if case.machines.len() == 1 {
        solvers.push(Solver::SingleMachine);
    }
    if case.curves.len() == 1 {
        solvers.push(Solver::ParallelCommonCost);
    }
    let on_each_engine = |solver| {
        [Engine::Auto, Engine::Network]
            .map(|engine| Options::new().with_solver(solver).with_engine(engine))
    };
    solvers.into_iter().flat_map(on_each_engine).collect()
}

/// A schedule proved optimal, or `None` for a conflict shown to be real.
pub fn outcome(case: &Case, options: &Options) -> Option<Schedule> {
    match solve(&case.problem(), options) {
        Ok(schedule) => {
            check::assert_optimal(case, &schedule);
            Some(schedule)
        }
        Err(Error::Infeasible(conflict)) => {
            check::assert_real_conflict(case, &conflict);
            None
        }
        Err(error) => panic!("{error} with {options:?}"),
    }
}

/// The schedule, proved optimal, of a case that must be feasible.
pub fn solved(case: &Case, options: &Options) -> Schedule {
    outcome(case, options).expect("the case is feasible")
}

/// The schedules, each proved optimal, of every method on a case that must be feasible.
pub fn solved_every_way(case: &Case) -> Vec<Schedule> {
    let methods = every_method(case);
    methods.iter().map(|method| solved(case, method)).collect()
}
