//! A problem with sleep as open data, and seeded random ones.

use fastrand::Rng;
use slackwatt::{Cost, Error, Job, MachineGroup, Options, Problem, Schedule, Sleep, solve};

/// Start and end.
pub type Period = (f64, f64);

#[derive(Debug, Clone, Default)]
pub struct Case {
    pub machines: Vec<Machine>,
    /// Release, deadline, the work of each machine, and width.
    pub jobs: Vec<(f64, f64, f64, usize)>,
    /// Speed and power.
    pub levels: Vec<(f64, f64)>,
    pub idle_power: f64,
    pub sleep_power: f64,
    /// Time and power.
    pub down: (f64, f64),
    pub up: (f64, f64),
    pub least_time: f64,
    /// For each unit of time from 0. None if empty.
    pub prices: Vec<f64>,
    pub cap: Option<(Period, f64)>,
}

#[derive(Debug, Clone, Default)]
pub struct Machine {
    pub is_asleep: bool,
    pub outage: Option<Period>,
}

impl Case {
    /// Jobs draw 4 at their one speed and idling draws 2. A sleep takes 1 + 10 to go down and
    /// come up and nothing else, so it pays in a rest of more than 5.5.
    pub fn plain(machines: usize, jobs: &[(f64, f64, f64, usize)]) -> Self {
        Self {
            machines: vec![Machine::default(); machines],
            jobs: jobs.to_vec(),
            levels: vec![(1.0, 4.0)],
            idle_power: 2.0,
            down: (1.0, 1.0),
            up: (2.0, 5.0),
            ..Self::default()
        }
    }

    /// Whole numbers throughout, and small enough for brute force.
    pub fn tiny(rng: &mut Rng) -> Self {
        let (machines, jobs) = (rng.usize(1..=2), rng.usize(2..=3));
        Self::random(machines, jobs, rng)
    }

    pub fn small(rng: &mut Rng) -> Self {
        let (machines, jobs) = (rng.usize(1..=5), rng.usize(2..=5));
        Self::random(machines, jobs, rng)
    }

    pub fn random(machines: usize, jobs: usize, rng: &mut Rng) -> Self {
        let length = 4 * jobs as i32;
        let mut whole = |range: std::ops::Range<i32>| f64::from(rng.i32(range));
        let mut case = Self {
            levels: vec![(1.0, whole(3..6)), (2.0, whole(5..10))],
            idle_power: 3.0,
            sleep_power: whole(0..2),
            down: (whole(0..2), whole(1..6)),
            up: (whole(0..3), whole(1..6)),
            least_time: 4.0 * whole(-1..2).max(0.0),
            ..Self::default()
        };
        for _ in 0..jobs {
            let (release, width) = (
                whole(0..length),
                whole(-1..machines as i32 + 1).max(1.0) as usize,
            );
            case.jobs.push((release, release + whole(2..6), 2.0, width));
        }
        for _ in 0..machines {
            let start = whole(0..length);
            case.machines.push(Machine {
                is_asleep: whole(0..5) == 0.0,
                outage: (whole(0..5) == 0.0).then_some((start, start + 1.0)),
            });
        }
        if whole(0..2) == 0.0 {
            case.prices = (0..length + 6).map(|_| whole(-1..5)).collect();
        }
        if whole(0..3) == 0.0 {
            let (start, power) = (whole(0..length), whole(2..7) * machines as f64);
            case.cap = Some(((start, start + whole(1..length)), power));
        }
        case
    }

    pub fn awake_problem(&self) -> Problem {
        let mut problem = Problem::new();
        for machine in &self.machines {
            let mut group = MachineGroup::new(1);
            if let Some((start, end)) = machine.outage {
                group = group.with_outage(start, end);
            }
            problem.add_machines(if machine.is_asleep {
                group.asleep()
            } else {
                group
            });
        }
        for &(release, deadline, volume, width) in &self.jobs {
            let job = Job::new(release, deadline, volume * width as f64);
            problem.add_job(job.with_max_parallelism(width));
        }
        problem.set_default_cost(Cost::table(self.levels.iter().copied()));
        problem.set_idle_power(self.idle_power);
        if !self.prices.is_empty() {
            let steps = self.prices.iter().zip(0..);
            problem.set_energy_prices(steps.map(|(&p, t)| (f64::from(t), f64::from(t + 1), p)));
        }
        if let Some(((start, end), power)) = self.cap {
            problem.add_power_cap(start, end, power);
        }
        problem
    }

    pub fn problem(&self) -> Problem {
        let mut problem = self.awake_problem();
        problem.set_sleep(
            Sleep::new(self.sleep_power)
                .with_down(self.down.0, self.down.1)
                .with_up(self.up.0, self.up.1)
                .with_least_time(self.least_time),
        );
        problem
    }

    /// Any schedule has passed the independent check.
    pub fn solve(&self, options: &Options) -> Result<Schedule, Error> {
        let schedule = solve(&self.problem(), options);
        assert!(!matches!(schedule, Err(Error::Unsound(_))), "{schedule:?}");
        schedule.inspect(|schedule| crate::check::schedule(self, schedule))
    }

    pub fn horizon(&self) -> Period {
        let windows = self.jobs.iter().map(|job| (job.0, job.1));
        windows.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap()
    }

    pub fn without_cap(self) -> Self {
        Self { cap: None, ..self }
    }

    pub fn all_awake(mut self) -> Self {
        for machine in &mut self.machines {
            machine.is_asleep = false;
        }
        self
    }
}

pub fn cost(schedule: &Schedule) -> f64 {
    schedule.bill.unwrap_or(schedule.energy)
}
