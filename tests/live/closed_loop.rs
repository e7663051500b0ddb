//! A manager that follows the plans, while jobs arrive, overrun or end early, and machines go down.

use fastrand::Rng;
use slackwatt::{Hint, Running};

use crate::queue::{Queue, Task, for_seeds, late};

const MACHINES: usize = 4;

/// More work arrives in this time than the cluster can do, so only a promise gets a wide job a turn.
const LAST_ARRIVAL: f64 = 60.0;

struct Submitted {
    task: Task,
    /// The true run time at speed 1, which the planner never sees.
    true_duration: f64,
    /// Start, speed and machines in the last plan.
    place: Option<(f64, f64, Vec<usize>)>,
    /// When it really ends, once it runs.
    end: Option<f64>,
    /// The work that was in the queue when it arrived, its own included, if run one job at a time.
    backlog: f64,
}

struct Cluster {
    now: f64,
    site: Queue,
    jobs: Vec<Submitted>,
    wide_jobs_begun: usize,
}

impl Cluster {
    fn submit(&mut self, rng: &mut Rng) {
        let (is_wide, duration) = (rng.u8(..8) == 0, 1.0 + 3.0 * rng.f64());
        let slack = if is_wide || rng.bool() {
            0.0
        } else {
            duration + 6.0 * rng.f64()
        };
        let queued: f64 = self.jobs.iter().map(|job| job.task.duration).sum();
        self.jobs.push(Submitted {
            task: Task {
                release: self.now,
                deadline: self.now + slack,
                duration,
                width: if is_wide { MACHINES } else { 1 },
                ..Task::default()
            },
            true_duration: duration * (0.7 + 0.6 * rng.f64()),
            place: None,
            end: None,
            backlog: queued + duration,
        });
    }

    fn plan(&mut self) {
        let mut queue = self.site.clone();
        queue.now = Some(self.now);
        queue.jobs = self.jobs.iter().map(|job| job.task.clone()).collect();
        let schedule = queue
            .solve(&late().with_min_gain(0.01))
            .expect("no call fails");
        assert_eq!(schedule.jobs.len(), self.jobs.len());
        for (plan, machines) in schedule.jobs.iter().zip(schedule.job_machines) {
            let job = &mut self.jobs[plan.job];
            if job.end.is_none() {
                job.task.hint = Some(Hint::new(plan.start).with_speed(plan.speed));
                job.task.hint_machines = Some(machines.clone());
                job.place = Some((plan.start, plan.speed, machines));
            }
        }
    }

    fn start_what_is_due(&mut self) {
        let running = self.jobs.iter().filter(|job| job.end.is_some());
        let mut busy: Vec<usize> = running
            .flat_map(|job| job.place.clone().unwrap().2)
            .collect();
        for job in self.jobs.iter_mut().filter(|job| job.end.is_none()) {
            let (start, speed, machines) = job.place.clone().unwrap();
            if start > self.now {
                continue;
            }
            for &machine in &machines {
                assert!(!busy.contains(&machine), "machine {machine} is given twice");
                let mut outages = self.site.machines[machine].iter();
                assert!(!outages.any(|&(down, up)| (down..up).contains(&self.now)));
                busy.push(machine);
            }
            if job.task.width == MACHINES {
                let wait = self.now - job.task.release;
                assert!(
                    wait <= job.backlog + 10.0,
                    "waited {wait} behind {}",
                    job.backlog
                );
                self.wide_jobs_begun += 1;
            }
            let running = Running::new().with_since(self.now).with_speed(speed);
            job.task.running = Some(running.with_machines(machines));
            (job.task.hint, job.task.hint_machines) = (None, None);
            job.end = Some(self.now + job.true_duration / speed);
        }
    }

    /// The next end or planned start.
    fn next_event(&self) -> f64 {
        let time = |job: &Submitted| job.end.unwrap_or_else(|| job.place.as_ref().unwrap().0);
        self.jobs.iter().map(time).fold(f64::INFINITY, f64::min)
    }
}

#[test]
fn no_machine_is_given_twice_no_job_starves_and_no_call_fails() {
    for_seeds(2, |rng| {
        let mut cluster = Cluster {
            now: 0.0,
            site: Queue::new(MACHINES, &[]).with_hourly_prices(40, rng),
            jobs: Vec::new(),
            wide_jobs_begun: 0,
        };
        let mut next_arrival = 0.0;
        while cluster.now.is_finite() {
            let now = cluster.now;
            cluster
                .jobs
                .retain(|job| job.end.is_none_or(|end| end > now));
            if now == next_arrival {
                cluster.submit(rng);
                next_arrival = if now < LAST_ARRIVAL {
                    now + 1.6 * rng.f64()
                } else {
                    f64::INFINITY
                };
                if rng.u8(..16) == 0 {
                    let down = now + rng.f64();
                    cluster.site.machines[rng.usize(..MACHINES)].push((down, down + 2.0));
                }
            }
            cluster.plan();
            cluster.start_what_is_due();
            cluster.now = cluster.next_event().min(next_arrival);
        }
        assert!(cluster.jobs.is_empty() && cluster.wide_jobs_begun > 0);
    });
}
