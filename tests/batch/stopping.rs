//! The time limit and the stop signal, on a search that would otherwise never end.

use std::time::{Duration, Instant};

use slackwatt::{Error, Options, Stop};

use crate::support::{options, random};

fn endless(stop: Stop) -> Options {
    options().with_effort(1e9).with_stop(stop)
}

#[test]
fn the_time_limit_gives_the_best_plan_so_far() {
    let case = random::stream(30);
    let stop = Stop::new().with_deadline(Instant::now() + Duration::from_secs(1));
    let schedule = case.solve(&endless(stop)).unwrap();
    assert!(schedule.summary.stopped_early);
    let unsearched = case.solve(&options().with_effort(1e-9)).unwrap();
    assert!(schedule.energy < unsearched.energy && !unsearched.summary.stopped_early);
}

#[test]
fn a_raised_stop_gives_no_plan() {
    let (case, stop) = (random::stream(30), Stop::new());
    std::thread::scope(|scope| {
        let search = scope.spawn(|| case.solve(&endless(stop.clone())));
        std::thread::sleep(Duration::from_millis(50));
        stop.raise();
        assert_eq!(search.join().unwrap(), Err(Error::Stopped));
    });
}

#[test]
fn a_plan_that_is_proved_optimal_ends_the_search() {
    let mut case = random::stream(30);
    case.machines = vec![Vec::new(); 200];
    assert_eq!(case.solve(&endless(Stop::new())).unwrap().gap, 0.0);
}
