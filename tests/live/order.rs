//! Jobs that follow others.

use std::cell::Cell;

use fastrand::Rng;
use slackwatt::{DropReason, Schedule};

use crate::brute;
use crate::queue::{Queue, batch, dropping, for_seeds, late, times};

fn reasons(schedule: &Schedule) -> Vec<(usize, DropReason)> {
    schedule
        .unscheduled
        .iter()
        .map(|job| (job.job, job.reason))
        .collect()
}

#[test]
fn tiny_chains_get_the_least_bill_and_a_bound_below_it() {
    let planned = Cell::new(0);
    for_seeds(40, |rng| {
        let mut queue = Queue::random(4, rng)
            .with_chains(rng)
            .with_hourly_prices(16, rng);
        for job in &mut queue.jobs {
            job.deadline += 5.0;
        }
        match (
            queue.solve(&batch().with_effort(1.0)),
            brute::least_bill(&queue),
        ) {
            (Ok(schedule), Some(least)) => {
                assert_eq!(
                    schedule.bill,
                    Some(least),
                    "{queue:?} {:?}",
                    times(&schedule)
                );
                assert!(schedule.lower_bound <= least + 1e-9);
                planned.set(planned.get() + 1);
            }
            (Err(_), None) => {}
            (answer, least) => panic!("{answer:?}, but brute force finds {least:?}"),
        }
    });
    assert!(
        planned.get() >= 15,
        "only {} queues had a plan",
        planned.get()
    );
}

#[test]
fn a_job_that_follows_a_dropped_one_is_dropped() {
    let mut queue = Queue::new(
        1,
        &[(0.0, 1.0, 2.0, 1), (0.0, 9.0, 1.0, 1), (0.0, 9.0, 1.0, 1)],
    );
    (queue.jobs[1].after, queue.jobs[2].after) = (vec![0], vec![1]);
    let expected = [
        (0, DropReason::WindowTooShort),
        (1, DropReason::FollowsDropped),
        (2, DropReason::FollowsDropped),
    ];
    assert_eq!(reasons(&queue.solve(&dropping()).unwrap()), expected);
}

#[test]
fn a_job_is_not_hurried_for_a_follower_that_is_dropped() {
    let mut queue = Queue::new(1, &[(0.0, 4.0, 2.0, 1), (0.0, 2.0, 1.0, 1)]);
    queue.jobs[1].after = vec![0];
    let schedule = queue.solve(&dropping()).unwrap();
    assert_eq!(reasons(&schedule), [(1, DropReason::ChainTooLong)]);
    assert_eq!(times(&schedule), [(0.0, 4.0)]);
}

#[test]
fn a_job_is_kept_by_the_priority_of_its_follower() {
    let mut queue = Queue::new(
        1,
        &[(0.0, 2.0, 2.0, 1), (0.0, 9.0, 1.0, 1), (0.0, 2.0, 2.0, 1)],
    );
    (
        queue.jobs[1].after,
        queue.jobs[1].priority,
        queue.jobs[2].priority,
    ) = (vec![0], 2.0, 1.0);
    assert_eq!(
        reasons(&queue.solve(&dropping()).unwrap()),
        [(2, DropReason::NoRoomFound)]
    );
}

#[test]
fn chains_hold_in_a_queue_that_is_searched_in_stretches() {
    let rng = &mut Rng::with_seed(0);
    let mut queue = Queue::random(700, rng).with_chains(rng);
    queue.machines = vec![Vec::new(); 4];
    for (position, job) in queue.jobs.iter_mut().enumerate() {
        job.release = 1.5 * position as f64;
        job.deadline += job.release + 8.0;
    }
    let schedule = queue.solve(&late().with_effort(0.01)).unwrap();
    assert_eq!(schedule.jobs.len(), 700);
    assert!(schedule.jobs.iter().any(|job| job.speed < 1.0));
}
