//! A problem as open data, which judges can read and tests can bend.

use serde_json::{Value, json};
use slackwatt::{CostId, Job, MachineGroup, Problem};

use super::curve::Curve;

#[derive(Debug, Clone)]
pub struct Case {
    /// The outages of each machine.
    pub machines: Vec<Vec<(f64, f64)>>,
    /// The first is the default.
    pub curves: Vec<Curve>,
    pub jobs: Vec<Task>,
    pub idle_power: f64,
    /// Energy prices as `(start, end, price)`; none if empty.
    pub prices: Vec<(f64, f64, f64)>,
}

#[derive(Debug, Clone, Copy)]
pub struct Task {
    pub release: f64,
    pub deadline: f64,
    pub work: f64,
    pub curve: usize,
    pub width: usize,
    pub priority: i32,
    /// Stays with the job when jobs are reordered or removed.
    pub name: u64,
}

/// A stretch between two neighbouring events, in which nothing changes.
pub struct Interval {
    pub start: f64,
    pub length: f64,
    pub machines_up: usize,
}

impl Task {
    pub fn is_open_in(&self, interval: &Interval) -> bool {
        (self.release..self.deadline).contains(&interval.start)
    }
}

impl Case {
    /// Serial jobs, given as `(release, deadline, work)`, on machines that are always up.
    pub fn new(machines: usize, curve: Curve, jobs: &[(f64, f64, f64)]) -> Self {
        let task = |(&(release, deadline, work), name)| Task {
            release,
            deadline,
            work,
            curve: 0,
            width: 1,
            priority: 0,
            name,
        };
        Self {
            machines: vec![Vec::new(); machines],
            curves: vec![curve],
            jobs: jobs.iter().zip(0..).map(task).collect(),
            idle_power: 0.0,
            prices: Vec::new(),
        }
    }

    pub fn curve_of(&self, job: usize) -> &Curve {
        &self.curves[self.jobs[job].curve]
    }

    /// From the first release to the last deadline.
    pub fn intervals(&self) -> Vec<Interval> {
        let windows = self.jobs.iter().map(|job| (job.release, job.deadline));
        let horizon = windows.clone().reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        let (first, last) = horizon.unwrap_or_default();
        let steps = self.prices.iter().map(|&(start, end, _)| (start, end));
        let spans = windows
            .chain(steps)
            .chain(self.machines.iter().flatten().copied());
        let mut times: Vec<f64> = spans.flat_map(|(start, end)| [start, end]).collect();
        times.retain(|time| (first..=last).contains(time));
        times.sort_by(f64::total_cmp);
        times.dedup();
        let interval = |pair: &[f64]| Interval {
            start: pair[0],
            length: pair[1] - pair[0],
            machines_up: self.machines_up(pair[0]),
        };
        times.windows(2).map(interval).collect()
    }

    pub fn machines_up(&self, time: f64) -> usize {
        let covers = |&(start, end): &(f64, f64)| (start..end).contains(&time);
        let machines = self.machines.iter();
        machines.filter(|down| !down.iter().any(covers)).count()
    }

    pub fn machine_time(&self) -> f64 {
        let intervals = self.intervals().into_iter();
        intervals.map(|at| at.length * at.machines_up as f64).sum()
    }

    pub fn problem(&self) -> Problem {
        let mut problem = Problem::new();
        for alike in self.machines.chunk_by(|a, b| a == b) {
            let down = |group: MachineGroup, &(start, end)| group.with_outage(start, end);
            problem.add_machines(alike[0].iter().fold(MachineGroup::new(alike.len()), down));
        }
        problem.set_idle_power(self.idle_power);
        problem.set_default_cost(self.curves[0].cost());
        if !self.prices.is_empty() {
            problem.set_energy_prices(self.prices.clone());
        }
        let mut costs = vec![CostId::DEFAULT];
        for curve in &self.curves[1..] {
            costs.push(problem.add_cost(curve.cost()));
        }
        for task in &self.jobs {
            let job = Job::new(task.release, task.deadline, task.work)
                .with_cost(costs[task.curve])
                .with_max_parallelism(task.width)
                .with_priority(task.priority.into())
                .with_tie_break(task.name);
            problem.add_job(job);
        }
        problem
    }

    /// The same problem as a request.
    pub fn json(&self) -> Value {
        let mut request = json!({
            "machines": self.machines_json(),
            "cost": self.curves[0].json(),
            "idle_power": self.idle_power,
            "jobs": Vec::from_iter(self.jobs.iter().map(job_json)),
        });
        for (index, curve) in self.curves.iter().enumerate().skip(1) {
            request["cost_profiles"][format!("c{index}")] = curve.json();
        }
        if !self.prices.is_empty() {
            let step =
                |&(start, end, price): &_| json!({"start": start, "end": end, "price": price});
            request["energy_prices"] = self.prices.iter().map(step).collect();
        }
        request
    }

    fn machines_json(&self) -> Value {
        if self.machines.iter().all(Vec::is_empty) {
            return self.machines.len().into();
        }
        let outage = |&(start, end): &(f64, f64)| json!({"start": start, "end": end});
        let machine = |(index, down): (usize, &Vec<_>)| {
            let unavailable: Value = down.iter().map(outage).collect();
            json!({"id": format!("m{index}"), "unavailable": unavailable})
        };
        self.machines.iter().enumerate().map(machine).collect()
    }
}

fn job_json(task: &Task) -> Value {
    let mut job = json!({
        "id": format!("j{}", task.name),
        "release": task.release,
        "deadline": task.deadline,
        "work": task.work,
    });
    if task.curve > 0 {
        job["cost_profile"] = format!("c{}", task.curve).into();
    }
    if task.width > 1 {
        job["max_parallelism"] = task.width.into();
    }
    if task.priority != 0 {
        job["priority"] = task.priority.into();
    }
    job
}
