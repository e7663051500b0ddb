//! A problem as open data, which judges can read and tests can bend.

use slackwatt::{Cost, Error, Hint, Job, MachineGroup, Options, Problem, Running, Schedule, solve};

/// Start, end and value.
pub type Step = (f64, f64, f64);

#[derive(Debug, Clone, Default)]
pub struct Case {
    /// The outages of each machine.
    pub machines: Vec<Vec<(f64, f64)>>,
    pub curves: Vec<Curve>,
    pub gangs: Vec<Gang>,
    pub idle_power: f64,
    /// None if empty.
    pub prices: Vec<Step>,
    pub caps: Vec<Step>,
}

#[derive(Debug, Clone)]
pub enum Curve {
    /// Speed and power, slowest first.
    Table(Vec<(f64, f64)>),
    /// Power = `base` + speed³.
    Cubic {
        base: f64,
        slowest: f64,
        fastest: f64,
    },
}

#[derive(Debug, Clone, Default)]
pub struct Gang {
    pub release: f64,
    pub deadline: f64,
    /// The work of each of its machines.
    pub volume: f64,
    pub width: usize,
    pub curve: usize,
    pub priority: f64,
    /// Start and speed.
    pub hint: Option<(f64, f64)>,
    /// The speed and the machines that it must keep.
    pub running: Option<(Option<f64>, Option<Vec<usize>>)>,
    /// Stays with the job when jobs are reordered.
    pub name: u64,
}

impl Curve {
    pub const CUBIC: Self = Self::Cubic {
        base: 0.0,
        slowest: 0.0,
        fastest: f64::INFINITY,
    };

    /// `None` at a speed that is not allowed.
    pub fn power(&self, speed: f64) -> Option<f64> {
        match *self {
            Self::Table(ref levels) => levels.iter().find(|level| level.0 == speed).map(|l| l.1),
            Self::Cubic {
                base,
                slowest,
                fastest,
            } => (slowest..=fastest)
                .contains(&speed)
                .then(|| base + speed.powi(3)),
        }
    }

    /// None on a continuous curve.
    pub fn levels(&self) -> &[(f64, f64)] {
        match self {
            Self::Table(levels) => levels,
            Self::Cubic { .. } => &[],
        }
    }

    fn cost(&self) -> Cost {
        match *self {
            Self::Table(ref levels) => Cost::table(levels.iter().copied()),
            Self::Cubic {
                base,
                slowest,
                fastest,
            } => Cost::power_law(1.0, 3.0)
                .with_static_power(base)
                .with_min_speed(slowest)
                .with_max_speed(fastest),
        }
    }
}

impl Case {
    /// Gangs as `(release, deadline, volume, width)`, on machines that are always up.
    pub fn new(machines: usize, curve: Curve, gangs: &[(f64, f64, f64, usize)]) -> Self {
        let gang = |(&(release, deadline, volume, width), name)| Gang {
            release,
            deadline,
            volume,
            width,
            name,
            ..Gang::default()
        };
        Self {
            machines: vec![Vec::new(); machines],
            curves: vec![curve],
            gangs: gangs.iter().zip(0..).map(gang).collect(),
            ..Self::default()
        }
    }

    pub fn problem(&self) -> Problem {
        let mut problem = Problem::new();
        for alike in self.machines.chunk_by(|a, b| a == b) {
            let down = |group: MachineGroup, &(start, end): &_| group.with_outage(start, end);
            problem.add_machines(alike[0].iter().fold(MachineGroup::new(alike.len()), down));
        }
        let costs: Vec<_> = self
            .curves
            .iter()
            .map(|curve| problem.add_cost(curve.cost()))
            .collect();
        for (position, gang) in self.gangs.iter().enumerate() {
            let job = Job::new(gang.release, gang.deadline, gang.volume * gang.width as f64)
                .with_max_parallelism(gang.width)
                .with_cost(costs[gang.curve])
                .with_priority(gang.priority)
                .with_tie_break(gang.name);
            problem.add_job(job);
            if let Some((start, speed)) = gang.hint {
                problem.set_hint(position, Hint::new(start).with_speed(speed));
            }
            if let Some((speed, machines)) = gang.running.clone() {
                let running = speed.into_iter().fold(Running::new(), Running::with_speed);
                problem.set_running(
                    position,
                    machines.into_iter().fold(running, Running::with_machines),
                );
            }
        }
        problem.set_idle_power(self.idle_power);
        if !self.prices.is_empty() {
            problem.set_energy_prices(self.prices.iter().copied());
        }
        for &(start, end, power) in &self.caps {
            problem.add_power_cap(start, end, power);
        }
        problem
    }

    /// Any schedule has passed the independent check.
    pub fn solve(&self, options: &Options) -> Result<Schedule, Error> {
        let schedule = solve(&self.problem(), options)?;
        super::check::schedule(self, &schedule);
        Ok(schedule)
    }

    pub fn horizon(&self) -> (f64, f64) {
        let windows = self.gangs.iter().map(|gang| (gang.release, gang.deadline));
        windows
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
            .unwrap_or_default()
    }

    pub fn price_at(&self, time: f64) -> f64 {
        values_at(&self.prices, time).next().unwrap_or(1.0)
    }

    pub fn cap_at(&self, time: f64) -> f64 {
        values_at(&self.caps, time).fold(f64::INFINITY, f64::min)
    }

    pub fn is_up(&self, machine: usize, start: f64, end: f64) -> bool {
        (self.machines[machine].iter()).all(|&(down, up)| end <= down || up <= start)
    }

    pub fn machines_up_at(&self, time: f64) -> f64 {
        let up = (0..self.machines.len()).filter(|&m| self.is_up(m, time, time.next_up()));
        up.count() as f64
    }

    /// The horizon in pieces, cut wherever the problem changes and at `more`.
    pub fn pieces(&self, more: impl Iterator<Item = f64>) -> Vec<(f64, f64)> {
        let (first, last) = self.horizon();
        let steps = self
            .prices
            .iter()
            .chain(&self.caps)
            .map(|step| (step.0, step.1));
        let edges = steps
            .chain(self.machines.concat())
            .flat_map(|(start, end)| [start, end]);
        let mut times: Vec<f64> = edges.chain(more).chain([first, last]).collect();
        times.retain(|time| (first..=last).contains(time));
        times.sort_by(f64::total_cmp);
        times.dedup();
        times.windows(2).map(|pair| (pair[0], pair[1])).collect()
    }

    /// The same problem with `schedule` as its hints.
    pub fn hinted_by(&self, schedule: &Schedule) -> Self {
        let mut case = self.clone();
        for segment in schedule.machines.iter().flatten() {
            case.gangs[segment.job].hint = Some((segment.start, segment.speed));
        }
        case
    }

    pub fn without_hints(mut self) -> Self {
        self.gangs.iter_mut().for_each(|gang| gang.hint = None);
        self
    }
}

fn values_at(steps: &[Step], time: f64) -> impl Iterator<Item = f64> {
    let holding = steps
        .iter()
        .filter(move |step| (step.0..step.1).contains(&time));
    holding.map(|step| step.2)
}
