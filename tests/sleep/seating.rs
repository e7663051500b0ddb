//! Which machines the jobs get.

use fastrand::Rng;
use slackwatt::{Hint, Problem, Schedule, solve};

use crate::case::Case;
use crate::check::Draw;
use crate::{assert_close, batch, brute, for_all};

fn machines_of(schedule: &Schedule, job: usize) -> Vec<usize> {
    let runs_it = |&machine: &usize| schedule.machines[machine].iter().any(|s| s.job == job);
    (0..schedule.machines.len()).filter(runs_it).collect()
}

/// Fixes a job at its release, on `machines`.
fn book(problem: &mut Problem, case: &Case, job: usize, machines: &[usize]) {
    problem.set_hint(job, Hint::new(case.jobs[job].0));
    problem.set_hint_machines(job, machines.iter().copied());
}

/// That holds where a rest's cost is concave in its length.
#[test]
fn no_other_seating_is_cheaper_at_one_price() {
    let concave = |rng: &mut Rng| {
        let mut case = Case::random(3, 5, rng).without_cap();
        case.machines.fill(Default::default());
        case.jobs.iter_mut().for_each(|job| job.3 = job.3.min(2));
        (case.prices, case.least_time) = (Vec::new(), 0.0);
        (case.down.1, case.up.1) = (3.0, case.up.1.max(3.0));
        case
    };
    for_all(60, concave, |case| {
        let Ok(schedule) = case.solve(&batch()) else {
            return false;
        };
        let jobs = schedule.jobs.iter();
        let blocks = jobs.map(|job| ((job.start, job.finish), job.energy / job.processing_time));
        let best = brute::best_seating(case, &blocks.collect::<Vec<Draw>>());
        assert_close(schedule.energy, best.unwrap());
        true
    });
}

#[test]
fn a_hinted_machine_is_woken_though_another_is_warm() {
    let case = Case::plain(2, &[(0.0, 9.0, 9.0, 1), (9.0, 10.0, 1.0, 1)]);
    let mut problem = case.problem();
    assert_eq!(machines_of(&solve(&problem, &batch()).unwrap(), 1), [0]);
    book(&mut problem, &case, 0, &[0]);
    book(&mut problem, &case, 1, &[1]);
    assert_eq!(machines_of(&solve(&problem, &batch()).unwrap(), 1), [1]);
}

#[test]
fn other_jobs_keep_off_a_machine_that_is_booked() {
    // The short job must take the booked machine, since the long one cannot.
    let jobs = [(0.0, 2.0, 2.0, 1), (1.0, 9.0, 8.0, 1), (3.0, 4.0, 1.0, 1)];
    let case = Case::plain(2, &jobs);
    for mut problem in [case.awake_problem(), case.problem()] {
        for booked in [0, 1] {
            book(&mut problem, &case, 2, &[booked]);
            problem.set_now(0.0);
            let schedule = solve(&problem, &batch()).unwrap();
            assert_eq!(schedule.job_machines, [[booked], [1 - booked], [booked]]);
        }
    }
}

#[test]
fn of_two_hints_for_one_machine_the_earlier_keeps_it() {
    let case = Case::plain(3, &[(0.0, 4.0, 4.0, 1), (1.0, 2.0, 1.0, 2)]);
    let mut problem = case.awake_problem();
    book(&mut problem, &case, 0, &[1]);
    book(&mut problem, &case, 1, &[1, 2]);
    let schedule = solve(&problem, &batch()).unwrap();
    assert_eq!(machines_of(&schedule, 0), [1]);
    assert_eq!(machines_of(&schedule, 1), [0, 2]);
}

#[test]
fn a_plan_that_is_hinted_on_other_machines_moves_there() {
    let always_up = |rng: &mut Rng| {
        let mut case = Case::small(rng).without_cap();
        case.machines.fill(Default::default());
        case
    };
    for_all(60, always_up, |case| {
        let Ok(first) = case.solve(&batch()) else {
            return false;
        };
        let mirrored = |job| -> Vec<usize> {
            let machines = machines_of(&first, job).into_iter().rev();
            machines.map(|m| case.machines.len() - 1 - m).collect()
        };
        let mut problem = case.problem();
        for plan in &first.jobs {
            problem.set_hint(plan.job, Hint::new(plan.start).with_speed(plan.speed));
            problem.set_hint_machines(plan.job, mirrored(plan.job));
        }
        let second = solve(&problem, &batch().with_min_gain(1e9)).unwrap();
        for (before, after) in first.jobs.iter().zip(&second.jobs) {
            if before.start == after.start && before.finish == after.finish {
                assert_eq!(machines_of(&second, after.job), mirrored(after.job));
            }
        }
        true
    });
}
