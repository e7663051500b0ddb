//! Power caps.

use slackwatt::{DropReason, Error};

use crate::support::case::{Case, Curve};
use crate::support::{assert_close, options};

/// Two machines that idle at 4, a job that draws 1, and one that draws 9.
fn thrifty_and_hungry() -> Case {
    let mut case = Case::new(2, Curve::Table(vec![(1.0, 1.0)]), &[(0.0, 6.0, 2.0, 1); 2]);
    case.curves.push(Curve::Table(vec![(1.0, 9.0)]));
    case.gangs[1].curve = 1;
    case.idle_power = 4.0;
    case
}

#[test]
fn of_overlapping_caps_the_lowest_counts() {
    let mut case = Case::new(2, Curve::Table(vec![(1.0, 10.0)]), &[(0.0, 2.0, 1.0, 1); 2]);
    case.prices = vec![(0.0, 1.0, 1.0), (1.0, 2.0, 5.0)];
    case.caps = vec![(0.0, 2.0, 20.0), (-5.0, 0.5, 10.0)];
    // The second job may start at 0.5.
    assert_close(case.solve(&options()).unwrap().bill.unwrap(), 10.0 + 30.0);
}

#[test]
fn a_job_that_draws_less_than_idling_makes_room_for_another() {
    let mut case = thrifty_and_hungry();
    case.caps = vec![(0.0, 6.0, 10.0)];
    let schedule = case.solve(&options()).unwrap();
    assert_eq!(schedule.jobs[0].start, schedule.jobs[1].start);
}

#[test]
fn a_cap_below_the_idle_draw_is_kept_by_running_a_job() {
    let mut case = thrifty_and_hungry();
    case.caps = vec![(3.0, 5.0, 5.0)];
    assert_eq!(case.solve(&options()).unwrap().jobs[0].start, 3.0);

    case.caps = vec![(2.0, 5.0, 5.0)];
    let Err(Error::NoPlanFound(unplaced)) = case.solve(&options()) else {
        panic!("the job is too short to cover the cap");
    };
    assert_eq!(
        (unplaced[0].job, unplaced[0].reason),
        (0, DropReason::CapBelowIdle)
    );
}

#[test]
fn a_cap_that_no_job_can_bring_the_idle_draw_under_is_refused() {
    let mut case = thrifty_and_hungry();
    case.gangs[0].deadline = 4.0;
    case.caps = vec![(0.0, 6.0, 99.0), (3.0, 5.0, 7.0)];
    let Err(Error::Invalid(faults)) = case.solve(&options()) else {
        panic!("idle machines draw 8");
    };
    assert_eq!(faults[0].field, "power_caps/1/power");

    // A machine that is down draws nothing.
    case.machines[0].push((3.0, 5.0));
    case.solve(&options()).unwrap();
}
