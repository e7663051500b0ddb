//! Problems that do not fit, and problems that only just do.

use fastrand::Rng;
use slackwatt::{Conflict, Error, Options, solve};

use crate::support::case::Case;
use crate::support::curve::Curve;
use crate::support::seeds::for_all;
use crate::support::{EXACT, assert_close, check, every_method, random, solved_every_way, subsets};

fn at_unit_speed(machines: usize, jobs: &[(f64, f64, f64)]) -> Case {
    Case::new(machines, Curve::cubic().at_most(1.0), jobs)
}

fn conflict(case: &Case, options: &Options) -> Conflict {
    match solve(&case.problem(), options) {
        Err(Error::Infeasible(conflict)) => {
            check::assert_real_conflict(case, &conflict);
            conflict
        }
        other => panic!("no conflict in {other:?}"),
    }
}

fn conflicts(case: &Case) -> Vec<Conflict> {
    let methods = every_method(case);
    methods
        .iter()
        .map(|method| conflict(case, method))
        .collect()
}

/// The same case with every top speed multiplied by `factor`.
fn sped_up(case: &Case, factor: f64) -> Case {
    let mut case = case.clone();
    for curve in &mut case.curves {
        curve.max_speed *= factor;
        curve.levels.iter_mut().for_each(|level| level.0 *= factor);
    }
    case
}

#[test]
fn only_the_jobs_in_the_way_are_named() {
    let jobs = [
        (0.0, 30.0, 5.0),
        (4.0, 6.0, 2.0),
        (5.0, 7.0, 2.0),
        (7.0, 9.0, 2.0),
    ];
    for found in conflicts(&at_unit_speed(1, &jobs)) {
        assert_eq!(found.jobs, [1, 2]);
        assert_close("speedup", found.speedup_needed.unwrap(), 4.0 / 3.0, EXACT);
    }
}

#[test]
fn of_two_overloads_one_is_named_and_the_speedup_cures_both() {
    let jobs = [(0.0, 2.0, 3.0), (2.0, 3.0, 1.0), (2.0, 3.0, 1.0)];
    for found in conflicts(&at_unit_speed(1, &jobs)) {
        assert!(found.jobs == [0] || found.jobs == [1, 2], "{found:?}");
        assert_close("speedup", found.speedup_needed.unwrap(), 2.0, EXACT);
    }
}

#[test]
fn an_overload_can_hide_from_every_single_interval() {
    // The long job needs the busy ends of its window, since it cannot double up in the middle.
    let jobs = [
        (0.0, 2.0, 2.0),
        (0.0, 2.0, 2.0),
        (0.0, 6.0, 3.0),
        (4.0, 6.0, 2.0),
        (4.0, 6.0, 2.0),
    ];
    for found in conflicts(&at_unit_speed(2, &jobs)) {
        assert_eq!(found.jobs, [0, 1, 2, 3, 4]);
    }
}

#[test]
fn no_speed_helps_a_job_inside_an_outage() {
    let mut case = Case::new(1, Curve::cubic(), &[(0.0, 9.0, 1.0), (3.0, 4.0, 1.0)]);
    case.machines[0].push((2.0, 5.0));
    for found in conflicts(&case) {
        assert_eq!((found.jobs, found.speedup_needed), (vec![1], None));
    }
}

#[test]
fn even_a_job_without_a_top_speed_needs_some_time() {
    let mut case = at_unit_speed(1, &[(0.0, 4.0, 4.0), (1.0, 3.0, 1.0)]);
    case.curves.push(Curve::cubic());
    case.jobs[1].curve = 1;
    for found in conflicts(&case) {
        assert_eq!(
            (found.jobs, found.required_time, found.available_time),
            (vec![0, 1], 4.0, 4.0)
        );
        assert_close("speedup", found.speedup_needed.unwrap(), 1.0, 2.0 * EXACT);
    }
    solved_every_way(&sped_up(&case, 1.001));
}

#[test]
fn decimal_work_fits_its_decimal_window() {
    solved_every_way(&at_unit_speed(1, &[(0.0, 0.3, 0.1), (0.0, 0.3, 0.2)]));
    solved_every_way(&at_unit_speed(1, &[(0.1, 0.3, 0.2)]));
    solved_every_way(&at_unit_speed(3, &[(0.0, 0.7, 0.1); 21]));
}

#[test]
fn the_tolerance_is_a_part_in_a_billion() {
    let over_by = |share: f64| at_unit_speed(2, &[(0.0, 3.0, 2.0 * (1.0 + share)); 3]);
    solved_every_way(&over_by(5e-10));
    assert_eq!(conflict(&over_by(1e-8), &Options::new()).jobs, [0, 1, 2]);
}

#[test]
fn machines_that_are_down_add_nothing_to_the_tolerance() {
    let (start, end) = (random::UNIX_NOW, random::UNIX_NOW + 1.0);
    let mut case = at_unit_speed(100, &[(start, end, 1.00002)]);
    case.machines[1..].fill(vec![(start, end)]);
    case.jobs[0].width = 100;
    assert_eq!(conflict(&case, &Options::new()).jobs, [0]);
}

#[test]
fn feasibility_and_the_speedup_match_brute_force() {
    for_all(
        |rng| random::overloaded(rng, subsets::MOST_JOBS),
        |case| {
            let least = subsets::least_speedup(case);
            if least <= 1.0 + EXACT / 2.0 {
                solved_every_way(case);
            } else if least > 1.0 + 2.0 * EXACT {
                for found in conflicts(case) {
                    match found.speedup_needed {
                        Some(speedup) => assert_close("speedup", speedup, least, EXACT),
                        None => assert_eq!(least, f64::INFINITY),
                    }
                }
            }
        },
    );
}

#[test]
fn the_speedup_is_an_exact_fit_and_no_less_will_do() {
    let generate = |rng: &mut Rng| {
        let origin = random::pick(rng, &[0.0, random::UNIX_NOW]);
        random::retimed(&random::overloaded(rng, 30), |time| time + origin)
    };
    for_all(generate, |case| {
        if let Err(Error::Infeasible(found)) = solve(&case.problem(), &Options::new())
            && let Some(speedup) = found.speedup_needed
        {
            solved_every_way(&sped_up(case, speedup));
            // Each job may also lack as much time as its timestamps cannot resolve.
            let spacing = found.end.next_up() - found.end;
            let rounding = 4.0 * spacing * found.jobs.len() as f64 / found.available_time;
            conflicts(&sped_up(case, speedup * (1.0 - 10.0 * EXACT - rounding)));
        }
    });
}
