//! What makes a hinted job move.

use fastrand::Rng;
use slackwatt::{Hint, Schedule};

use crate::queue::{Queue, for_seeds, late, times};

fn roomy_queue(rng: &mut Rng) -> Queue {
    let mut queue = Queue::random(20, rng)
        .with_chains(rng)
        .with_hourly_prices(60, rng);
    for step in &mut queue.prices {
        step.2 += 1.5;
    }
    for job in &mut queue.jobs {
        job.deadline += 60.0;
    }
    queue.machines[0].push((20.0, 22.0));
    queue
}

#[test]
fn a_prohibitive_gain_keeps_times_and_machines() {
    for_seeds(10, |rng| {
        let queue = roomy_queue(rng);
        let first = queue.solve(&late().with_effort(0.001)).unwrap();
        let again = queue
            .hinted_by(&first)
            .solve(&late().with_min_gain(1e9))
            .unwrap();
        assert_eq!(
            (times(&again), again.job_machines),
            (times(&first), first.job_machines)
        );
    });
}

#[test]
fn the_bill_falls_by_the_share_of_what_the_moved_jobs_cost() {
    let mut moved_in_all = 0;
    for seed in 0..10 {
        let rng = &mut Rng::with_seed(seed);
        let queue = roomy_queue(rng);
        let first = queue.solve(&late().with_effort(0.001)).unwrap();
        let mut queue = queue.hinted_by(&first);
        for step in &mut queue.prices {
            step.2 *= 0.5 + rng.f64();
        }
        let solve = |min_gain| queue.solve(&late().with_effort(1.0).with_min_gain(min_gain));
        let (kept, changed): (Schedule, Schedule) = (solve(1e9).unwrap(), solve(0.1).unwrap());
        let pairs = kept.jobs.iter().zip(&changed.jobs);
        let moved = pairs.filter(|(old, new)| (old.start, old.speed) != (new.start, new.speed));
        let cost: f64 = moved.clone().map(|(old, _)| old.bill.unwrap()).sum();
        assert!(
            kept.bill.unwrap() - changed.bill.unwrap() >= 0.1 * cost - 1e-9,
            "seed {seed}"
        );
        moved_in_all += moved.count();
    }
    assert!(moved_in_all > 0);
}

#[test]
fn a_job_moves_just_when_the_gain_passes_the_share() {
    let mut queue = Queue::new(1, &[(0.0, 2.0, 1.0, 1)]);
    queue.cost = slackwatt::Cost::table([(1.0, 1.0)]);
    queue.prices = vec![(0.0, 1.0, 10.0), (1.0, 2.0, 9.0)];
    queue.jobs[0].hint = Some(Hint::new(0.0));
    let start = |min_gain| queue.solve(&late().with_min_gain(min_gain)).unwrap().jobs[0].start;
    assert_eq!((start(0.09), start(0.11)), (1.0, 0.0));
}

#[test]
fn only_the_job_in_the_way_of_an_urgent_one_moves() {
    let mut queue = Queue::new(1, &[(0.0, 40.0, 1.0, 1); 5]);
    for (job, start) in queue.jobs.iter_mut().zip([0.0, 10.0, 20.0, 30.0]) {
        job.hint = Some(Hint::new(start).with_speed(0.5));
    }
    (queue.jobs[4].release, queue.jobs[4].deadline) = (10.0, 11.0);
    let times = times(&queue.solve(&late().with_min_gain(1e9)).unwrap());
    let starts = [0, 2, 3, 4].map(|job| times[job].0);
    assert_eq!(starts, [0.0, 20.0, 30.0, 10.0]);
}

#[test]
fn an_arrival_in_a_long_queue_is_planned_well_and_moves_few_jobs() {
    // Each job is hinted at half speed, right after the one before it on its machine.
    let mut queue = Queue::new(10, &[(0.0, 500.0, 1.0, 1); 600]);
    for (job, turn) in queue.jobs.iter_mut().zip(0..) {
        job.hint = Some(Hint::new(f64::from(2 * (turn / 10))).with_speed(0.5));
    }
    let arrivals = Queue::new(10, &[(0.0, 0.0, 1.0, 10), (0.0, 500.0, 1.0, 1)]).jobs;
    queue.jobs.extend(arrivals);
    let schedule = queue.solve(&late().with_min_gain(0.01)).unwrap();
    assert_eq!(schedule.jobs[600].start, 0.0);
    let is_moved = |&job: &usize| schedule.jobs[job].start != (2 * (job / 10)) as f64;
    assert_eq!((0..600).filter(is_moved).count(), 10);
    assert_eq!(schedule.jobs[601].speed, 0.5);
}
