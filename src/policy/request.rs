//! States a queue as a problem for the solver, and reads its answer.
//!
//! A job takes as long as its time limit, since the scheduler holds its machines for that long.
//! So every block lasts whole seconds, and a plan that is sent back as hints fits exactly. Power is
//! counted beyond what a machine would draw anyway. The problem names no job, owner or node.

use std::collections::HashMap;

use super::{DAY, Level, Plan, Planner, PriceStep, Run, Site, Time};
use crate::{Cost, CostId, Hint, Job, OnInfeasible, Options, Problem, Running};

/// The share of their bill that planned jobs must gain to be moved.
const MIN_GAIN: f64 = 0.01;
/// Speeds that differ by less are one level. A minute in a limit of a year makes twenty times more.
const SAME_SPEED: f64 = 1e-7;
/// No sum with a start that is nearer than this overflows.
const CENTURY: Time = 36_500 * DAY;

/// A waiting job whose start and level the solver chooses.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Movable {
    pub machines: usize,
    pub own_limit: Time,
    pub longest_limit: Time,
    pub release: Time,
    /// One that is not after `release` means as soon as possible.
    pub deadline: Time,
    pub hint: Option<Plan>,
}

pub(crate) struct Request<'a> {
    site: &'a Site,
    problem: Problem,
    /// A busy machine is charged its power less this.
    baseline_power: f64,
    /// By own and longest limit.
    tables: HashMap<(Time, Time), CostId>,
    /// For blocks of one length, by level. `None` draws nothing.
    flat_tables: HashMap<Option<usize>, CostId>,
    /// By position in the problem.
    movables: Vec<(usize, Movable)>,
}

impl<'a> Request<'a> {
    /// `worth_of_time` is charged for each busy machine, as a share of what a job adds to its draw.
    pub fn new(site: &'a Site, now: Time, machines: usize, worth_of_time: f64) -> Self {
        let mut problem = Problem::new();
        problem.set_now(now as f64);
        problem.add_machines(machines);
        // A cap is on true power, and holds even while no machine sleeps.
        let baseline_power = match site.power_cap {
            Some(_) => site.idle_power,
            None => {
                let added = (site.levels[0].power - site.resting_power()).max(0.0);
                site.resting_power() - worth_of_time * added
            }
        };
        Self {
            site,
            problem,
            baseline_power,
            tables: HashMap::new(),
            flat_tables: HashMap::new(),
            movables: Vec::new(),
        }
    }

    pub fn set_prices(&mut self, steps: &[PriceStep]) {
        let steps = steps
            .iter()
            .map(|step| (step.start as f64, step.end as f64, step.price));
        self.problem.set_energy_prices(steps);
    }

    pub fn add_running(&mut self, machines: usize, level: usize, now: Time, end: Time) {
        let position = self.add_block(machines, Some(level), now, end);
        self.problem.set_running(position, Running::new());
    }

    /// Load that wants these machines from `start`, and goes before every movable job. Without a
    /// level it is an outage.
    pub fn add_load(&mut self, machines: usize, level: Option<usize>, start: Time, end: Time) {
        let position = self.add_block(machines, level, start, end);
        self.problem.set_hint(position, Hint::new(start as f64));
    }

    /// Returns a number for [`Self::set_after`].
    pub fn add_movable(&mut self, job: Movable) -> usize {
        let (position, cost) = (self.problem.jobs.len(), self.table(job));
        let work = job.own_limit as f64 * job.machines as f64;
        let stated = Job::new(job.release as f64, job.deadline as f64, work);
        self.problem
            .add_job(stated.with_max_parallelism(job.machines).with_cost(cost));
        if let Some(plan) = job.hint {
            let speed = speed(&self.site.levels[plan.level], job.own_limit);
            self.problem
                .set_hint(position, Hint::new(plan.start as f64).with_speed(speed));
        }
        self.movables.push((position, job));
        position
    }

    pub fn set_after(&mut self, job: usize, earlier: Vec<usize>) {
        self.problem.set_after(job, earlier);
    }

    /// A plan for each movable job in the order of adding, unless the answer has none for it.
    pub fn solve(
        mut self,
        planner: &dyn Planner,
        effort: Option<f64>,
    ) -> Result<Vec<Option<Plan>>, String> {
        self.add_cap();
        let mut options = Options::new()
            .with_preemption(false)
            .with_segments(false)
            .with_on_infeasible(OnInfeasible::Late)
            .with_min_gain(MIN_GAIN);
        if let Some(effort) = effort {
            options = options.with_effort(effort);
        }
        let runs = planner.plan(&self.problem, &options)?;
        let plan = |&(position, job): &(usize, Movable)| self.plan(job, (*runs.get(position)?)?);
        Ok(self.movables.iter().map(plan).collect())
    }

    /// The cap reaches as far as the jobs could, one after the other.
    fn add_cap(&mut self) {
        let Some(cap) = self.site.power_cap else {
            return;
        };
        let budget = cap - self.problem.machine_count() as f64 * self.site.idle_power;
        let slowest = self
            .site
            .levels
            .iter()
            .map(|level| level.pace)
            .fold(1.0, f64::max);
        let run_times = self
            .problem
            .jobs
            .iter()
            .map(|job| job.work / job.max_parallelism as f64);
        let (now, last_deadline) = self.problem.horizon();
        let end = last_deadline + slowest.ceil() * run_times.sum::<f64>();
        self.problem.add_power_cap(now, end, budget.max(0.0));
    }

    /// A service's word is not taken for a run that the job cannot have.
    fn plan(&self, job: Movable, run: Run) -> Option<Plan> {
        let is_match = |level| (speed(level, job.own_limit) / run.speed - 1.0).abs() < SAME_SPEED;
        let matching = self.levels(job).filter(|&(_, level)| is_match(level));
        let (level, _) = matching.min_by(|a, b| {
            let power = |level| self.power(level, job.own_limit);
            power(a.1).total_cmp(&power(b.1))
        })?;
        let start = run.start.round() as Time;
        let is_sane = (job.release..job.release + CENTURY).contains(&start);
        is_sane.then_some(Plan { start, level })
    }

    fn add_block(
        &mut self,
        machines: usize,
        level: Option<usize>,
        start: Time,
        end: Time,
    ) -> usize {
        let power = level.map_or(0.0, |level| {
            self.site.levels[level].power - self.baseline_power
        });
        let table = self.flat_tables.entry(level);
        let cost =
            *table.or_insert_with(|| self.problem.add_cost(Cost::table([(1.0, power.max(0.0))])));
        let work = (end - start) as f64 * machines as f64;
        let job = Job::new(start as f64, end as f64, work).with_max_parallelism(machines);
        self.problem.add_job(job.with_cost(cost).with_priority(1.0));
        self.problem.jobs.len() - 1
    }

    fn table(&mut self, job: Movable) -> CostId {
        let key = (job.own_limit, job.longest_limit);
        if let Some(&known) = self.tables.get(&key) {
            return known;
        }
        let row = |(_, level)| {
            (
                speed(level, job.own_limit),
                self.power(level, job.own_limit),
            )
        };
        let mut rows: Vec<_> = self.levels(job).map(row).collect();
        // Levels may round to the same limit, and then only the cheapest is of use.
        rows.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        rows.dedup_by_key(|row| row.0);
        let cost = self.problem.add_cost(Cost::table(rows));
        self.tables.insert(key, cost);
        cost
    }

    fn levels(&self, job: Movable) -> impl Iterator<Item = (usize, &'a Level)> + use<'a> {
        let levels = self.site.levels.iter().enumerate();
        levels.filter(move |(_, level)| level.limit(job.own_limit) <= job.longest_limit)
    }

    /// The energy of the run, spread over its rounded limit. A cap needs the true draw instead.
    fn power(&self, level: &Level, own_limit: Time) -> f64 {
        let power = (level.power - self.baseline_power).max(0.0);
        match self.site.power_cap {
            Some(_) => power,
            None => power * level.run_time(own_limit) as f64 / level.limit(own_limit) as f64,
        }
    }
}

fn speed(level: &Level, own_limit: Time) -> f64 {
    own_limit as f64 / level.limit(own_limit) as f64
}
