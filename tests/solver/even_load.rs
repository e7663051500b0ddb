//! Periodic jobs, which make one long part at one speed.

use slackwatt::{Job, Options, Problem, Status, solve, verify};

const JOBS: u32 = 20_000;

/// `burst` more jobs come at the start, and their backlog shrinks all the way to the end.
fn periodic(burst: u32) -> Problem {
    let mut problem = Problem::new();
    problem.add_machines(16);
    for index in 0..JOBS + burst {
        let release = f64::from(10 * (index % JOBS));
        let (window, work) = (100 + index * 719 % 900, 20 + index * 149 % 180);
        let deadline = release + f64::from(window);
        problem.add_job(Job::new(release, deadline, f64::from(work)));
    }
    problem
}

#[test]
fn an_even_load_is_proved_optimal_in_few_segments() {
    for burst in [0, 40] {
        let (problem, options) = (periodic(burst), Options::new());
        let schedule = solve(&problem, &options).unwrap();
        let verdict = verify(&problem, &schedule.machines, &options).unwrap();
        assert!(verdict.is_valid() && schedule.status == Status::Optimal);
        let segments = schedule.summary.segments as f64 / f64::from(JOBS);
        assert!(segments < 1.4, "{segments} segments a job");
    }
}
