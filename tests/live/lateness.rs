//! Which jobs end late without preemption, and by how much.

use fastrand::Rng;
use slackwatt::{Cost, DropReason, Hint, Running};

use crate::brute;
use crate::queue::{Queue, batch, for_seeds, late, times};

fn assert_least_late(queue: &Queue, promises: &[f64]) {
    let found = brute::score(queue, promises, &times(&queue.solve(&late()).unwrap()));
    assert_eq!(found, brute::least_score(queue, promises), "{queue:?}");
}

#[test]
fn tiny_queues_are_as_little_late_as_brute_force_finds() {
    for_seeds(40, |rng| {
        assert_least_late(&Queue::random(4, rng), &[f64::INFINITY; 4])
    });
}

#[test]
fn so_are_those_with_priorities_and_chains() {
    for_seeds(40, |rng| {
        let mut queue = Queue::random(4, rng);
        for job in &mut queue.jobs {
            job.priority = f64::from(rng.u8(..3));
        }
        assert_least_late(&queue, &[f64::INFINITY; 4]);
        assert_least_late(&queue.with_chains(rng), &[f64::INFINITY; 4]);
    });
}

#[test]
fn an_arrival_breaks_a_promise_only_by_its_priority() {
    for_seeds(40, |rng| {
        let mut queue = Queue::random(4, rng);
        let mut arrival = queue.jobs.pop().unwrap();
        let planned = queue.solve(&late()).unwrap();
        queue = queue.hinted_by(&planned);
        let ends = planned.jobs.iter().zip(&queue.jobs);
        let mut promises: Vec<f64> = ends
            .map(|(plan, job)| plan.finish.max(job.deadline))
            .collect();
        promises.push(f64::INFINITY);
        arrival.priority = f64::from(rng.u8(..2));
        queue.jobs.push(arrival);
        assert_least_late(&queue, &promises);
    });
}

#[test]
fn no_job_is_late_where_a_plan_without_lateness_is_found() {
    let mut compared = 0;
    for seed in 0..12 {
        let rng = &mut Rng::with_seed(seed);
        let mut queue = Queue::random(6, rng);
        for job in &mut queue.jobs {
            job.deadline += 7.0;
        }
        // At top speed only one machine may run, but all may at half speed.
        queue.caps = vec![(0.0, f64::from(rng.u8(2..12)), 4.0)];
        if queue.solve(&batch()).is_ok() {
            let schedule = queue.solve(&late()).unwrap();
            assert!(
                schedule.jobs.iter().all(|job| job.lateness.is_none()),
                "seed {seed}"
            );
            compared += 1;
        }
    }
    assert!(compared >= 4, "only {compared} queues had a plan");
}

#[test]
fn of_equal_jobs_the_earlier_deadline_goes_first() {
    let queue = Queue::new(
        1,
        &[
            (0.0, -1.0, 2.0, 1),
            (0.0, -5.0, 2.0, 1),
            (0.0, -3.0, 2.0, 1),
        ],
    );
    assert_eq!(
        times(&queue.solve(&late()).unwrap()),
        [(4.0, 6.0), (0.0, 2.0), (2.0, 4.0)]
    );
}

#[test]
fn a_late_job_keeps_its_turn_when_an_overrun_spoils_its_hint() {
    let mut queue = Queue::new(
        2,
        &[(0.0, 9.0, 5.0, 1), (0.0, 0.0, 2.0, 2), (0.0, 0.0, 9.0, 1)],
    );
    queue.jobs[0].running = Some(Running::new().with_speed(1.0));
    queue.jobs[1].hint = Some(Hint::new(4.0));
    queue.jobs[2].hint = Some(Hint::new(6.0));
    assert_eq!(
        times(&queue.solve(&late()).unwrap())[1..],
        [(5.0, 7.0), (7.0, 16.0)]
    );
}

#[test]
fn jobs_with_time_to_spare_still_save_energy() {
    let mut queue = Queue::new(1, &[(0.0, 0.0, 2.0, 1), (0.0, 10.0, 2.0, 1)]);
    queue.cost = Cost::power_law(1.0, 3.0).with_max_speed(1.0);
    assert_eq!(
        times(&queue.solve(&late()).unwrap()),
        [(0.0, 2.0), (2.0, 10.0)]
    );
}

#[test]
fn past_the_last_step_the_price_is_the_mean() {
    let mut queue = Queue::new(1, &[(0.0, 0.0, 4.0, 1)]);
    queue.prices = vec![(-1.0, 1.0, 5.0), (1.0, 2.0, 2.0)];
    assert_eq!(
        queue.solve(&late()).unwrap().bill,
        Some(4.0 * (5.0 + 2.0 + 4.0 + 4.0))
    );
}

#[test]
fn only_a_job_that_is_too_wide_is_left_out_with_its_followers() {
    let mut queue = Queue::new(
        2,
        &[(0.0, 0.0, 1.0, 3), (0.0, 5.0, 1.0, 1), (0.0, 0.0, 1.0, 1)],
    );
    queue.jobs[1].after = vec![0];
    queue.machines = vec![vec![(0.0, 100.0)], vec![(0.0, f64::MAX)]];
    let schedule = queue.solve(&late()).unwrap();
    let reasons: Vec<_> = schedule.unscheduled.iter().map(|job| job.reason).collect();
    assert_eq!(reasons, [DropReason::TooWide, DropReason::FollowsDropped]);
    assert_eq!(times(&schedule), [(100.0, 101.0)]);
}
