//! Checking schedules under energy prices.

use slackwatt::{Cost, Job, OnInfeasible, Options, Problem, Relaxation};

use crate::support::{EXACT, assert_close};
use crate::verify::verdict_on;

/// Work 3 between times 0 and 2, at the prices 1 and 4: speeds 2 and 1 give the least bill, 12.
fn two_prices() -> Problem {
    let mut problem = Problem::new();
    problem.add_machines(1);
    problem.add_job(Job::new(0.0, 2.0, 3.0));
    problem.set_energy_prices([(0.0, 1.0, 1.0), (1.0, 2.0, 4.0), (2.0, 4.0, -3.0)]);
    problem
}

#[test]
fn the_least_energy_is_not_the_least_bill() {
    let found = verdict_on(&two_prices(), &[(0, 0, 0.0, 2.0, 1.5)], &Options::new()).unwrap();
    assert!(found.is_valid());
    assert_eq!((found.optimal_energy, found.relaxation), (None, None));
    assert_close("energy", found.energy.unwrap(), 2.0 * 3.375, EXACT);
    assert_close("bill", found.bill.unwrap(), 5.0 * 3.375, EXACT);
    assert_close("optimal_bill", found.optimal_bill.unwrap(), 12.0, EXACT);
    assert_close("excess", found.excess.unwrap(), 4.875, EXACT);
}

#[test]
fn machines_idle_at_their_prices_through_the_windows_of_dropped_jobs() {
    let mut problem = two_prices();
    problem.set_idle_power(0.5);
    problem.add_job(Job::new(2.0, 4.0, 1.0));
    let options = Options::new().with_on_infeasible(OnInfeasible::Drop);
    let best = [(0, 0, 0.0, 1.0, 2.0), (0, 0, 1.0, 2.0, 1.0)];
    let found = verdict_on(&problem, &best, &options).unwrap();
    assert_close("bill", found.bill.unwrap(), 12.0 - 3.0, EXACT);
    assert_close("optimal_bill", found.optimal_bill.unwrap(), 9.0, EXACT);
    assert!((0.0..1e-9).contains(&found.excess.unwrap()), "{found:?}");
}

#[test]
fn several_cost_functions_are_compared_with_their_optima_apart() {
    let mut problem = two_prices();
    problem.add_machines(2);
    problem.set_idle_power(0.5);
    let table = problem.add_cost(Cost::table([(1.0, 2.5)]));
    problem.add_job(Job::new(0.0, 4.0, 1.0).with_cost(table));
    let segments = [(0, 0, 0.0, 2.0, 1.5), (1, 1, 0.0, 1.0, 1.0)];
    let found = verdict_on(&problem, &segments, &Options::new().with_preemption(false)).unwrap();
    assert!(found.is_valid());
    assert_eq!(found.relaxation, Some(Relaxation::CostsApart));
    // Three machines idle for a summed price of −1, and each job adds its draw above that.
    let (idle, first) = (-1.5, -2.5);
    assert_close(
        "bill",
        found.bill.unwrap(),
        idle + first + 16.875 + 2.0,
        EXACT,
    );
    assert_close(
        "optimal_bill",
        found.optimal_bill.unwrap(),
        idle + first + 12.0 - 6.0,
        EXACT,
    );
}
