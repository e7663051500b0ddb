//! Live queues that get no plan, and what they are told.

use slackwatt::{Cost, DropReason, Error, Options, Running, Subject};

use crate::queue::{Queue, batch, late};

fn two_jobs() -> Queue {
    Queue::new(2, &[(0.0, 9.0, 2.0, 1); 2])
}

#[track_caller]
fn assert_fault(queue: &Queue, options: &Options, field: &str) -> Subject {
    let Err(Error::Invalid(faults)) = queue.solve(options) else {
        panic!("`{field}` is no fault");
    };
    assert_eq!((faults.len(), faults[0].field.as_str()), (1, field));
    faults[0].subject
}

fn unplaced(queue: &Queue, options: &Options) -> Vec<(usize, DropReason)> {
    match queue.solve(options) {
        Err(Error::NoPlanFound(jobs)) => jobs.iter().map(|job| (job.job, job.reason)).collect(),
        answer => panic!("{answer:?}"),
    }
}

#[test]
fn after_must_name_jobs_that_can_end_first() {
    let mut queue = two_jobs();
    queue.jobs[0].after = vec![1, 2];
    assert_fault(&queue, &late(), "after/1");
    queue.jobs[0].after = vec![1];
    assert_fault(&queue, &Options::new(), "after");
    queue.jobs[1].after = vec![1];
    assert_eq!(assert_fault(&queue, &late(), "after"), Subject::Job(1));
    queue.jobs[1].after.clear();
    queue.jobs[0].running = Some(Running::new());
    assert_eq!(assert_fault(&queue, &late(), "after"), Subject::Job(0));
}

#[test]
fn since_needs_a_later_now_and_a_speed() {
    let mut queue = two_jobs();
    queue.jobs[0].running = Some(Running::new().with_since(1.0));
    assert_fault(&queue, &late(), "running/since");
    queue.now = None;
    assert_fault(&queue, &late(), "running/since");
    (queue.now, queue.cost) = (Some(1.0), Cost::power_law(1.0, 3.0));
    assert_fault(&queue, &batch(), "running/speed");
}

#[test]
fn other_bad_values_are_named() {
    assert_fault(&two_jobs(), &late().with_min_gain(-0.1), "min_gain");
    let with = |change: fn(&mut Queue)| {
        let mut queue = two_jobs();
        change(&mut queue);
        queue
    };
    assert_fault(&with(|q| q.now = Some(f64::NAN)), &late(), "now");
    assert_fault(
        &with(|q| q.cost = Cost::power_law(1.0, 3.0)),
        &late(),
        "max_speed",
    );
    assert_fault(
        &with(|q| q.prices = vec![(1.0, 2.0, 1.0)]),
        &late(),
        "energy_prices",
    );
    assert_fault(
        &with(|q| q.jobs[0].hint_machines = Some(vec![0])),
        &late(),
        "hint/machines",
    );
    let overdue = with(|q| (q.now, q.jobs[1].deadline) = (Some(9.0), 20.0));
    assert_fault(&overdue, &batch(), "deadline");
}

#[test]
fn running_jobs_that_contradict_each_other_are_named() {
    let mut queue = two_jobs();
    for job in &mut queue.jobs {
        job.running = Some(Running::new().with_machines([1]));
    }
    for options in [batch(), late()] {
        assert_eq!(
            unplaced(&queue, &options),
            [0, 1].map(|job| (job, DropReason::SharesMachine))
        );
    }
    (queue.jobs[1].width, queue.jobs[1].running) = (2, Some(Running::new()));
    assert_eq!(
        unplaced(&queue, &late()),
        [0, 1].map(|job| (job, DropReason::TooManyRunning))
    );
}

#[test]
fn a_kept_speed_is_named_as_the_obstacle() {
    let mut queue = Queue::new(1, &[(0.0, 3.0, 2.0, 1), (0.0, 4.0, 1.0, 1)]);
    (queue.now, queue.jobs[0].running) = (None, Some(Running::new().with_speed(0.5)));
    assert_eq!(unplaced(&queue, &batch()), [(0, DropReason::PinnedSpeed)]);
    queue.jobs[0].deadline = 4.0;
    assert_eq!(unplaced(&queue, &batch()), [(1, DropReason::BesideRunning)]);
}

#[test]
fn a_job_that_can_never_run_is_told_why() {
    let message = |queue: &Queue| match queue.solve(&late()) {
        Err(Error::Invalid(mut faults)) => faults.remove(0).message,
        answer => panic!("{answer:?}"),
    };
    let mut queue = Queue::new(2, &[(0.0, 9.0, 2.0, 2)]);
    queue.caps = vec![(0.0, 1e300, 1.0)];
    assert!(message(&queue).contains("raise the cap"));
    queue.caps.clear();
    queue.machines[1].push((0.0, 1e300));
    assert!(message(&queue).contains("end the outage sooner"));
}

#[test]
fn without_now_a_running_job_that_meets_an_outage_is_refused() {
    let mut queue = two_jobs();
    (queue.now, queue.jobs[0].running) = (None, Some(Running::new().with_machines([0])));
    queue.machines[0].push((1.0, 2.0));
    assert_eq!(
        unplaced(&queue, &batch()),
        [(0, DropReason::CannotContinue)]
    );
}
