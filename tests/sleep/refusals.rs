//! Bad figures are refused, and the refusal names them.

use slackwatt::{Error, Problem, Running, Sleep, Subject, solve};

use crate::batch;
use crate::case::Case;

fn case() -> Case {
    Case::plain(2, &[(0.0, 9.0, 1.0, 1)])
}

#[track_caller]
fn assert_refused(problem: &Problem, subject: Subject, field: &str) {
    let Err(Error::Invalid(faults)) = solve(problem, &batch()) else {
        panic!("{field} was not refused");
    };
    let places: Vec<_> = faults.iter().map(|f| (f.subject, &*f.field)).collect();
    assert_eq!(places, [(subject, field)]);
}

#[test]
fn each_bad_figure_is_named() {
    let good = Sleep::new(1.0);
    for (sleep, field) in [
        (Sleep::new(2.5), "sleep/power"),
        (Sleep::new(-1.0), "sleep/power"),
        (good.with_down(-1.0, 1.0), "sleep/down/time"),
        (good.with_down(1.0, 0.5), "sleep/down/power"),
        (good.with_up(f64::INFINITY, 1.0), "sleep/up/time"),
        (good.with_up(1.0, f64::NAN), "sleep/up/power"),
        (good.with_least_time(-1.0), "sleep/least_time"),
    ] {
        let mut problem = case().problem();
        problem.set_sleep(sleep);
        assert_refused(&problem, Subject::Problem, field);
    }
}

#[test]
fn a_machine_is_asleep_only_with_sleep_and_without_a_job() {
    let mut case = case();
    case.machines[1].is_asleep = true;
    assert_refused(&case.awake_problem(), Subject::Machines(1), "asleep");

    let mut problem = case.problem();
    problem.set_running(0, Running::new().with_machines([1]));
    assert_refused(&problem, Subject::Machines(1), "asleep");

    case.jobs[0].3 = 2;
    let mut problem = case.problem();
    problem.set_running(0, Running::new());
    assert_refused(&problem, Subject::Machines(1), "asleep");
}

#[test]
fn a_cap_that_machines_cannot_go_down_under_is_named() {
    let mut case = case();
    case.cap = Some(((0.0, 1.0), 1.5));
    assert_refused(&case.problem(), Subject::Problem, "power_caps/0/power");
}

#[test]
fn huge_figures_give_a_plan_or_a_refusal() {
    let mut case = case();
    case.machines[1].is_asleep = true;
    let mut planned = 0;
    for time in [0.0, 1e-300, 1.0, f64::MAX] {
        for power in [0.0, 1e300, f64::MAX] {
            let mut problem = case.problem();
            problem.set_sleep(Sleep::new(0.0).with_down(time, power).with_up(time, power));
            match solve(&problem, &batch()) {
                Ok(schedule) => planned += usize::from(schedule.energy <= 4.0 + 8.0 * 2.0),
                Err(error) => assert!(matches!(error, Error::Invalid(_)), "{error}"),
            }
        }
    }
    assert_eq!(planned, 12);
}
