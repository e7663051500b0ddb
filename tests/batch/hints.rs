//! Hints and running jobs, together with outages and caps.

use fastrand::Rng;

use crate::support::case::{Case, Curve};
use crate::support::check::{self, blocks, objective};
use crate::support::{for_all, hasty, options, random};

#[test]
fn valid_hints_give_a_plan_that_is_no_worse_even_with_no_search() {
    let crowded = |rng: &mut Rng| random::planted_of(60, rng.usize(2..=8), rng);
    for_all(40, crowded, |case| {
        let (hinted, size) = check::cost(case, &random::hinted_blocks(case)).unwrap();
        let schedule = case.solve(&options().with_effort(1e-9)).unwrap();
        assert!(objective(&schedule) <= hinted + check::tolerance(case, size));
    });
}

#[test]
fn planning_again_moves_a_job_only_for_a_gain() {
    for_all(40, random::planted, |case| {
        let first = case.solve(&hasty()).unwrap();
        let again = case.hinted_by(&first).solve(&hasty()).unwrap();
        assert!(blocks(&again) == blocks(&first) || objective(&again) < objective(&first));
    });
}

#[test]
fn a_job_that_gains_nothing_stays_while_another_moves() {
    let table = Curve::Table(vec![(1.0, 1.0), (2.0, 8.0)]);
    let mut case = Case::new(2, table, &[(0.0, 9.0, 2.0, 1); 3]);
    for (gang, hint) in case
        .gangs
        .iter_mut()
        .zip([(3.5, 1.0), (6.25, 1.0), (4.0, 2.0)])
    {
        gang.hint = Some(hint);
    }
    let expected = [(0, 3.5, 1.0), (1, 6.25, 1.0), (2, 4.0, 1.0)];
    assert_eq!(blocks(&case.solve(&options()).unwrap()), expected);
}

#[test]
fn hints_that_do_not_fit_are_no_error() {
    let scrambled = |rng: &mut Rng| {
        let mut case = random::planted(rng);
        for hint in case.gangs.iter_mut().filter_map(|gang| gang.hint.as_mut()) {
            *hint = (
                hint.0 + f64::from(rng.i8(-3..3)),
                hint.1 * f64::from(rng.u8(1..3)),
            );
        }
        case
    };
    for_all(30, scrambled, |case| _ = case.solve(&hasty()).unwrap());
}

#[test]
fn hints_are_seated_where_the_first_choice_of_machine_is_wrong() {
    // The first job suits the machine that goes down, but only the second can give that one up.
    let gangs = [(0.0, 5.0, 5.0, 1), (1.0, 9.0, 8.0, 1), (6.0, 12.0, 6.0, 1)];
    let mut case = Case::new(2, Curve::Table(vec![(1.0, 1.0)]), &gangs);
    case.machines[0].push((10.0, 11.0));
    case.gangs
        .iter_mut()
        .for_each(|gang| gang.hint = Some((gang.release, 1.0)));
    let schedule = case.solve(&options().with_effort(1e-9)).unwrap();
    assert_eq!(schedule.machines[0][0].job, 1);
}

#[test]
fn running_jobs_keep_their_machines_from_those_that_start_with_them() {
    let mut case = Case::new(6, Curve::Table(vec![(1.0, 1.0)]), &[(0.0, 4.0, 4.0, 2); 3]);
    case.gangs[1].running = Some((None, Some(vec![0, 3])));
    case.gangs[2].running = Some((Some(1.0), Some(vec![4, 1])));
    let schedule = case.solve(&options()).unwrap();
    let jobs: Vec<usize> = schedule.machines.iter().map(|own| own[0].job).collect();
    assert_eq!(jobs, [1, 2, 0, 1, 2, 0]);
}
