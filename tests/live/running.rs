//! Running jobs are facts.

use slackwatt::{Cost, Running};

use crate::queue::{Queue, dropping, for_seeds, late, times};

fn since(time: f64) -> Option<Running> {
    Some(Running::new().with_since(time))
}

#[test]
fn the_plan_is_of_the_work_that_is_left() {
    let mut queue = Queue::new(3, &[(0.0, 30.0, 10.0, 2), (0.0, 14.0, 2.0, 1)]);
    (queue.now, queue.idle_power) = (Some(10.0), 0.5);
    queue.jobs[0].running = Some(Running::new().with_since(4.0).with_speed(0.5));
    let schedule = queue.solve(&late()).unwrap();
    assert_eq!(times(&schedule), [(10.0, 24.0), (10.0, 14.0)]);
    assert_eq!(schedule.energy, 32.0 + 0.5 * (3.0 * 20.0 - 32.0));
}

#[test]
fn a_job_that_has_used_up_its_work_gets_a_tenth_more() {
    for now in [5.0, 5.0_f64.next_down(), 50.0] {
        let mut queue = Queue::new(1, &[(0.0, 5.0, 5.0, 1)]);
        (queue.now, queue.jobs[0].running) = (Some(now), since(0.0));
        assert_eq!(times(&queue.solve(&late()).unwrap()), [(now, now + 0.5)]);
    }
}

#[test]
fn the_speed_in_an_answer_can_be_sent_back_even_far_from_zero() {
    let origin = 1.79e9;
    for tenths in 1..30 {
        let mut queue = Queue::new(1, &[(origin, origin, 0.1 * f64::from(tenths), 1)]);
        queue.now = Some(origin);
        assert_eq!(queue.solve(&late()).unwrap().jobs[0].speed, 1.0);
    }
}

#[test]
fn a_late_running_job_keeps_its_machine_even_where_jobs_are_dropped() {
    let mut queue = Queue::new(1, &[(0.0, 50.0, 51.0, 1), (0.0, 60.0, 9.0, 1)]);
    (queue.now, queue.jobs[0].running) = (None, Some(Running::new()));
    assert_eq!(
        times(&queue.solve(&dropping()).unwrap()),
        [(0.0, 51.0), (51.0, 60.0)]
    );
}

#[test]
fn an_outage_waits_for_the_job_on_its_machine() {
    let mut queue = Queue::new(2, &[(0.0, 9.0, 4.0, 1), (0.0, 0.0, 1.0, 2)]);
    queue.machines = vec![vec![(1.0, 6.0)]; 2];
    queue.idle_power = 1.0;
    queue.jobs[0].running = since(0.0).map(|running| running.with_machines([1]));
    let schedule = queue.solve(&late()).unwrap();
    assert_eq!(times(&schedule), [(0.0, 4.0), (6.0, 7.0)]);
    assert_eq!(schedule.idle_energy, 1.0 + 2.0 * 2.0);
}

#[test]
fn a_job_that_names_no_machine_is_on_one_that_stays_up() {
    let mut queue = Queue::new(3, &[(0.0, 9.0, 2.0, 1), (0.0, 9.0, 4.0, 1)]);
    queue.machines = vec![vec![(1.0, 9.0)], vec![(5.0, 9.0)], vec![(3.0, 9.0)]];
    (queue.jobs[0].running, queue.jobs[1].running) = (since(0.0), since(0.0));
    assert_eq!(queue.solve(&late()).unwrap().job_machines, [[2], [1]]);
}

#[test]
fn a_cap_that_running_jobs_pass_leaves_no_power_for_others() {
    let mut queue = Queue::new(2, &[(0.0, 9.0, 2.0, 1), (0.0, 0.0, 1.0, 1)]);
    queue.caps = vec![(0.0, 99.0, 3.0)];
    queue.jobs[0].running = since(0.0);
    assert_eq!(
        times(&queue.solve(&late()).unwrap()),
        [(0.0, 2.0), (2.0, 4.0)]
    );
}

#[test]
fn running_jobs_slow_down_to_keep_a_cap_if_they_may() {
    let mut queue = Queue::new(2, &[(0.0, 9.0, 2.0, 1); 2]);
    queue.caps = vec![(0.0, 99.0, 4.5)];
    for job in &mut queue.jobs {
        job.running = Some(Running::new());
    }
    assert_eq!(times(&queue.solve(&late()).unwrap()), [(0.0, 4.0); 2]);
}

#[test]
fn whatever_has_gone_wrong_the_running_jobs_are_planned() {
    for_seeds(50, |rng| {
        let mut queue = Queue::random(6, rng);
        queue.idle_power = [0.0, 0.5, 1.5][rng.usize(..3)];
        if rng.bool() {
            queue.cost = Cost::power_law(3.0, 3.0)
                .with_static_power(1.0)
                .with_max_speed(1.0);
        }
        let mut free: Vec<usize> = (0..queue.machines.len()).collect();
        rng.shuffle(&mut free);
        for job in &mut queue.jobs {
            if job.width <= free.len() && rng.bool() {
                let machines = free.split_off(free.len() - job.width);
                let running = Running::new();
                let running = if rng.bool() {
                    running.with_since(-2.0 * rng.f64())
                } else {
                    running
                };
                job.running = Some(if rng.bool() {
                    running.with_machines(machines)
                } else {
                    running
                });
            }
        }
        for outages in &mut queue.machines {
            let start = f64::from(rng.i8(-1..4));
            outages.extend(rng.bool().then_some((start, start + 2.0)));
        }
        let all_idle = queue.idle_power * queue.machines.len() as f64;
        queue
            .caps
            .extend(rng.bool().then(|| (1.0, 6.0, all_idle + 5.0 * rng.f64())));

        assert_eq!(queue.solve(&late()).unwrap().jobs.len(), 6);
        let dropped = queue.solve(&dropping()).unwrap().unscheduled;
        assert!(
            dropped
                .iter()
                .all(|job| queue.jobs[job.job].running.is_none())
        );
    });
}
