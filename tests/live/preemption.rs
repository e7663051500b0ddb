//! Late jobs that may pause.

use fastrand::Rng;
use slackwatt::{Cost, Error, Hint, OnInfeasible, Options, Status, solve};

use crate::queue::{Queue, assert_close, for_seeds};

fn late() -> Options {
    Options::new().with_on_infeasible(OnInfeasible::Late)
}

fn finishes(queue: &Queue) -> Vec<f64> {
    let schedule = queue.solve(&late()).unwrap();
    assert_eq!(schedule.status, Status::Optimal);
    schedule.jobs.iter().map(|job| job.finish).collect()
}

fn rough_queue(jobs: usize, rng: &mut Rng) -> Queue {
    let (mut queue, origin) = (Queue::random(jobs, rng), [0.0, 1.79e9][rng.usize(..2)]);
    for job in &mut queue.jobs {
        (job.release, job.deadline) = (origin + job.release, origin + job.deadline);
        job.duration *= 0.5 + rng.f64();
        job.priority = f64::from(rng.u8(..3));
    }
    queue.machines[0].push((origin + 2.0, origin + 3.5));
    (queue.now, queue.idle_power) = (Some(origin + 0.3), 0.5);
    if rng.bool() {
        queue.cost = Cost::power_law(1.0, 3.0)
            .with_min_speed(0.1)
            .with_max_speed(1.0);
    }
    if rng.bool() {
        queue.prices = vec![
            (origin, origin + 3.0, 2.0),
            (origin + 3.0, origin + 4.0, 1.0),
        ];
    }
    queue
}

#[test]
fn no_late_job_could_end_sooner_without_making_another_later() {
    for_seeds(60, |rng| {
        let mut queue = rough_queue(6, rng);
        let mut late_jobs = Vec::new();
        for (job, finish) in finishes(&queue).into_iter().enumerate() {
            if finish > queue.jobs[job].deadline {
                queue.jobs[job].deadline = finish;
                late_jobs.push(job);
            }
        }
        for job in late_jobs {
            let mut sooner = queue.clone();
            sooner.jobs[job].deadline -= 1e-3;
            let answer = solve(&sooner.problem(), &Options::new());
            assert!(
                matches!(answer, Err(Error::Infeasible(_))),
                "job {job}: {answer:?}"
            );
        }
    });
}

#[test]
fn a_job_on_time_makes_way_for_a_late_one_as_far_as_it_can() {
    let mut queue = Queue::new(1, &[(0.0, 0.0, 3.0, 1), (0.0, 4.0, 2.0, 1)]);
    assert_close(finishes(&queue)[0], 5.0);
    queue.jobs[0].priority = 1.0;
    assert_eq!(finishes(&queue), [3.0, 5.0]);
}

#[test]
fn the_shortest_late_job_goes_first_unless_another_has_a_promise() {
    let mut queue = Queue::new(1, &[(0.0, 0.0, 3.0, 1), (0.0, 0.0, 1.0, 1)]);
    assert_eq!(finishes(&queue), [4.0, 1.0]);
    queue.jobs[0].hint = Some(Hint::new(0.0));
    assert_eq!(finishes(&queue), [3.0, 4.0]);
}

#[test]
fn a_backlog_too_long_for_exact_ends_still_leaves_no_machine_idle() {
    let rng = &mut Rng::with_seed(0);
    let jobs: Vec<_> = (0..1500).map(|_| (0.0, 0.0, 1.0 + rng.f64(), 2)).collect();
    let total: f64 = jobs.iter().map(|job| job.2).sum();
    let last = finishes(&Queue::new(2, &jobs))
        .into_iter()
        .fold(0.0, f64::max);
    assert_close(last, total);
}
