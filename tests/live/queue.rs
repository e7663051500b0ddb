//! A queue as open data, which brute force can read and tests can bend.

use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use slackwatt::{
    Cost, Error, Hint, Job, JobPlan, MachineGroup, OnInfeasible, Options, Problem, Running,
    Schedule, solve, verify,
};

/// Start, end and value.
pub type Step = (f64, f64, f64);

#[derive(Debug, Clone)]
pub struct Queue {
    pub now: Option<f64>,
    /// The outages of each machine.
    pub machines: Vec<Vec<(f64, f64)>>,
    pub cost: Cost,
    pub idle_power: f64,
    /// None if empty.
    pub prices: Vec<Step>,
    pub caps: Vec<Step>,
    pub jobs: Vec<Task>,
}

#[derive(Debug, Clone, Default)]
pub struct Task {
    pub release: f64,
    pub deadline: f64,
    /// Its run time at speed 1.
    pub duration: f64,
    pub width: usize,
    pub priority: f64,
    pub after: Vec<usize>,
    pub hint: Option<Hint>,
    pub hint_machines: Option<Vec<usize>>,
    pub running: Option<Running>,
}

impl Queue {
    /// Jobs as `(release, deadline, duration, width)`, at time 0. The top speed is 1, and half
    /// that speed takes half the energy.
    pub fn new(machines: usize, jobs: &[(f64, f64, f64, usize)]) -> Self {
        let task = |&(release, deadline, duration, width)| Task {
            release,
            deadline,
            duration,
            width,
            ..Task::default()
        };
        Self {
            now: Some(0.0),
            machines: vec![Vec::new(); machines],
            cost: Cost::table([(0.5, 1.0), (1.0, 4.0)]),
            idle_power: 0.0,
            prices: Vec::new(),
            caps: Vec::new(),
            jobs: jobs.iter().map(task).collect(),
        }
    }

    /// Whole numbers, and often more work than the deadlines allow.
    pub fn random(jobs: usize, rng: &mut Rng) -> Self {
        let machines = rng.usize(1..=3);
        let mut random_job = |_| {
            let release = f64::from(rng.u8(..3));
            let deadline = release + f64::from(rng.u8(..8));
            (
                release,
                deadline,
                f64::from(rng.u8(1..=3)),
                rng.usize(1..=machines),
            )
        };
        Self::new(
            machines,
            &(0..jobs).map(&mut random_job).collect::<Vec<_>>(),
        )
    }

    /// Lets some jobs follow one or two that are earlier in the list.
    pub fn with_chains(mut self, rng: &mut Rng) -> Self {
        for (position, job) in self.jobs.iter_mut().enumerate().skip(1) {
            for _ in 0..rng.usize(..=2) {
                job.after
                    .push(rng.usize(position.saturating_sub(8)..position));
            }
        }
        self
    }

    pub fn with_hourly_prices(mut self, hours: u16, rng: &mut Rng) -> Self {
        let step = |hour| {
            (
                f64::from(hour),
                f64::from(hour + 1),
                f64::from(rng.i8(-1..9)),
            )
        };
        self.prices = (0..hours).map(step).collect();
        self
    }

    /// The same queue with `schedule` as its hints.
    pub fn hinted_by(&self, schedule: &Schedule) -> Self {
        let mut queue = self.clone();
        for (plan, machines) in schedule.jobs.iter().zip(&schedule.job_machines) {
            queue.jobs[plan.job].hint = Some(Hint::new(plan.start).with_speed(plan.speed));
            queue.jobs[plan.job].hint_machines = Some(machines.clone());
        }
        queue
    }

    pub fn problem(&self) -> Problem {
        let mut problem = Problem::new();
        for alike in self.machines.chunk_by(|a, b| a == b) {
            let down = |group: MachineGroup, &(start, end): &_| group.with_outage(start, end);
            problem.add_machines(alike[0].iter().fold(MachineGroup::new(alike.len()), down));
        }
        problem.set_default_cost(self.cost.clone());
        problem.set_idle_power(self.idle_power);
        if let Some(now) = self.now {
            problem.set_now(now);
        }
        if !self.prices.is_empty() {
            problem.set_energy_prices(self.prices.iter().copied());
        }
        for &(start, end, power) in &self.caps {
            problem.add_power_cap(start, end, power);
        }
        for (position, task) in self.jobs.iter().enumerate() {
            let job = Job::new(
                task.release,
                task.deadline,
                task.duration * task.width as f64,
            );
            problem.add_job(
                job.with_max_parallelism(task.width)
                    .with_priority(task.priority),
            );
            if !task.after.is_empty() {
                problem.set_after(position, task.after.clone());
            }
            if let Some(hint) = task.hint {
                problem.set_hint(position, hint);
            }
            if let Some(machines) = task.hint_machines.clone() {
                problem.set_hint_machines(position, machines);
            }
            if let Some(running) = task.running.clone() {
                problem.set_running(position, running);
            }
        }
        problem
    }

    /// Any schedule has passed `verify`, which shares no code with the planners, and has its figures.
    pub fn solve(&self, options: &Options) -> Result<Schedule, Error> {
        let problem = self.problem();
        let schedule = solve(&problem, options)?;
        let verdict = verify(&problem, &schedule.machines, options).unwrap();
        assert!(verdict.is_valid(), "{:?}", verdict.violations);
        assert_close(schedule.energy, verdict.energy.unwrap());
        for plan in &schedule.jobs {
            let lateness = plan.finish - self.jobs[plan.job].deadline;
            assert_eq!(plan.lateness, (lateness > 0.0).then_some(lateness));
        }
        Ok(schedule)
    }
}

pub fn batch() -> Options {
    Options::new().with_preemption(false).with_effort(0.1)
}

pub fn late() -> Options {
    batch().with_on_infeasible(OnInfeasible::Late)
}

pub fn dropping() -> Options {
    batch().with_on_infeasible(OnInfeasible::Drop)
}

/// The start and the finish of each job that runs.
pub fn times(schedule: &Schedule) -> Vec<(f64, f64)> {
    let times = |job: &JobPlan| (job.start, job.finish);
    schedule.jobs.iter().map(times).collect()
}

/// Runs a property for `seeds` seeds, and names the first that breaks it.
pub fn for_seeds(seeds: u64, property: impl Fn(&mut Rng)) {
    let asked = std::env::var("SOLVER_SEEDS").ok();
    for seed in 0..asked.map_or(seeds, |count| {
        count.parse().expect("SOLVER_SEEDS is a count")
    }) {
        let outcome = catch_unwind(AssertUnwindSafe(|| property(&mut Rng::with_seed(seed))));
        assert!(outcome.is_ok(), "seed {seed} fails");
    }
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64) {
    let is_close = (found - expected).abs() <= 1e-6 * expected.abs().max(1.0);
    assert!(is_close, "{found} is not {expected}");
}
