//! Plans that are worked out by hand.

use slackwatt::{
    Cost, Error, Hint, Job, Limit, MachineGroup, OnInfeasible, Options, Problem, Sleep,
    SleepPeriod, solve,
};

use crate::case::Case;
use crate::{assert_close, batch};

/// Two jobs of one unit of time with a rest between them.
fn with_rest(length: f64) -> Case {
    Case::plain(
        1,
        &[(0.0, 1.0, 1.0, 1), (length + 1.0, length + 2.0, 1.0, 1)],
    )
}

#[track_caller]
fn assert_energy(case: &Case, energy: f64) {
    for options in [batch(), Options::new()] {
        assert_close(case.solve(&options).unwrap().energy, energy);
    }
}

#[test]
fn a_rest_is_slept_through_once_that_pays() {
    assert_energy(&with_rest(5.0), 8.0 + 10.0);
    assert_energy(&with_rest(6.0), 8.0 + 11.0);
    let mut case = with_rest(6.0);
    case.least_time = 7.0;
    assert_energy(&case, 8.0 + 12.0);
}

#[test]
fn jobs_race_to_sleep_unless_waking_is_dear() {
    let mut case = Case::plain(1, &[(0.0, 8.0, 8.0, 1), (8.0, 9.0, 2.0, 1)]);
    case.levels = vec![(1.0, 3.0), (2.0, 5.0)];
    assert_energy(&case, 8.0 * 3.0 + 5.0);
    case.up.1 = 0.5;
    assert_energy(&case, 4.0 * 5.0 + 2.0 + 5.0);
}

#[test]
fn an_asleep_machine_comes_up_first_and_need_not_go_down() {
    let mut case = Case::plain(1, &[(0.0, 3.0, 1.0, 1)]);
    (case.machines[0].is_asleep, case.least_time) = (true, 50.0);
    assert_energy(&case, 10.0 + 4.0);
    case.jobs[0].1 = 2.5;
    assert!(matches!(case.solve(&batch()), Err(Error::Infeasible(_))));
}

#[test]
fn an_outage_ends_the_first_sleep_of_a_machine_that_could_not_be_up() {
    let mut case = Case::plain(1, &[(0.0, 5.0, 1.0, 1)]);
    (case.machines[0].is_asleep, case.machines[0].outage) = (true, Some((1.0, 4.0)));
    let schedule = case.solve(&batch()).unwrap();
    assert_eq!(schedule.sleeps, [[SleepPeriod::new(0.0, 1.0)]]);
    assert_close(schedule.energy, 4.0);
}

#[test]
fn a_cap_keeps_awake_only_the_machines_that_it_must() {
    // Three machines idle at 6, and each that comes up adds 3.
    let mut case = Case::plain(3, &[(0.0, 1.0, 1.0, 3), (20.0, 21.0, 1.0, 3)]);
    case.cap = Some(((0.0, 21.0), 12.0));
    let schedule = case.solve(&batch()).unwrap();
    assert_eq!(schedule.summary.sleeps, Some(2));
    assert_close(schedule.energy, 24.0 + 2.0 * 11.0 + 38.0);
}

#[test]
fn a_cap_below_the_idle_draw_demands_a_sleep_that_does_not_pay() {
    let mut case = with_rest(5.0);
    case.cap = Some(((2.0, 4.0), 1.0));
    assert_close(case.solve(&batch()).unwrap().energy, 8.0 + 11.0);
}

#[test]
fn a_cluster_that_sleeps_runs_under_a_cap_that_it_could_not_idle_under() {
    let jobs = [(0.0, 9.0, 2.0, 2), (0.0, 9.0, 2.0, 2), (0.0, 9.0, 2.0, 2)];
    let mut case = Case::plain(20, &jobs);
    case.machines.iter_mut().for_each(|m| m.is_asleep = true);
    case.cap = Some(((0.0, 9.0), 16.0));
    assert_eq!(case.solve(&batch()).unwrap().jobs.len(), 3);
}

#[test]
fn a_million_machines_sleep_without_being_listed() {
    let mut problem = Problem::new();
    problem.add_machines(MachineGroup::new(1_000_000));
    problem.set_default_cost(Cost::table([(1.0, 4.0)]));
    problem.set_idle_power(2.0);
    problem.set_sleep(Sleep::new(0.0).with_up(1.0, 3.0));
    for start in (0..100).map(|job| f64::from(10 * job)) {
        problem.add_job(Job::new(start, start + 1.0, 6e5).with_max_parallelism(600_000));
    }
    for options in [batch(), Options::new()] {
        let schedule = solve(&problem, &options.with_segments(false)).unwrap();
        assert_eq!(schedule.summary.sleeps, Some(99 * 600_000 + 400_000));
        assert_close(schedule.energy, 6e5 * (100.0 * 4.0 + 99.0 * 3.0));
    }
}

#[test]
fn listed_sleeps_have_the_limit_of_segments() {
    let problem = Case::plain(5, &[(0.0, 9.0, 1.0, 1)]).problem();
    let refusal = solve(&problem, &batch().with_max_segments(3));
    assert!(matches!(
        refusal,
        Err(Error::TooLarge {
            limit: Limit::Segments,
            ..
        })
    ));
}

#[test]
fn a_late_job_waits_for_its_machine_to_come_up_and_lengthens_the_plan() {
    let mut case = Case::plain(2, &[(0.0, 11.0, 3.0, 1)]);
    case.machines.iter_mut().for_each(|m| m.is_asleep = true);
    case.sleep_power = 0.5;
    let mut problem = case.problem();
    problem.set_now(10.0);
    for options in [batch(), Options::new()] {
        let schedule = solve(&problem, &options.with_on_infeasible(OnInfeasible::Late)).unwrap();
        assert_close(schedule.jobs[0].lateness.unwrap(), 4.0);
        // One machine comes up and runs the job, and the other sleeps for those 5.
        assert_close(schedule.energy, 10.0 + 12.0 + 2.5);
    }
}

#[test]
fn a_job_leaves_its_hint_to_close_a_rest() {
    let case = Case::plain(1, &[(0.0, 1.0, 1.0, 1), (0.0, 30.0, 1.0, 1)]);
    let mut problem = case.problem();
    problem.set_hint(1, Hint::new(15.0));
    let schedule = solve(&problem, &batch()).unwrap();
    assert_eq!(schedule.summary.sleeps, Some(1));
    assert_close(schedule.energy, 8.0 + 1.0);
    let steady = solve(&problem, &batch().with_min_gain(3.0)).unwrap();
    assert_close(steady.jobs[1].start, 15.0);
}
