//! What a plan is compared with, and what it saves. Every view of a saving comes from here.
//!
//! The problem must be the one that the schedule solves: see [`as_planned`](crate::solver::as_planned).

mod basis;
mod obstacle;
mod saving;
mod statement;

use crate::problem::Level;
use crate::schedule::Rest;
use crate::solver::sleep::{rests_of_load, saved};
use crate::support::{load_over_time, sum};
use crate::tariff::Tariff;
use crate::verify::Speeds;
use crate::{Hint, Problem, Schedule};
pub(crate) use basis::Basis;
pub(crate) use obstacle::Obstacle;
pub(crate) use saving::Saving;
pub(crate) use statement::Statement;

/// A saving is a difference of large sums. Below this share of their size it is only rounding.
const ROUNDING: f64 = 1e-13;
/// Below this share of the baseline it is within the solver's own tolerance.
const TOLERANCE: f64 = 1e-9;

/// How the jobs run without a plan.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Against {
    /// As their hints say, which for a log is as they really ran.
    Hints,
    /// From their hint or else their release, at top speed.
    TopSpeed,
    /// Likewise, at the highest speed that the plan needs.
    PeakSpeed(f64),
}

#[derive(Debug, Clone)]
pub(crate) struct Baseline {
    pub against: Against,
    /// The time for which idle machines count: from the first hinted start to the last hinted
    /// finish, which no deadline moves, or else the problem's horizon.
    pub period: (f64, f64),
    /// Of the scheduled jobs in their order, and then, against hints, of the dropped ones.
    pub blocks: Vec<Block>,
    /// Where machines may sleep: the sleeps that the scheduled jobs' blocks leave room for within
    /// the horizon.
    pub sleeps: Vec<Rest>,
    /// Whether idle machines sleep in the period without a plan too.
    pub is_sleeping: bool,
    pub energy: Saving,
    /// With energy prices.
    pub bill: Option<Saving>,
}

/// A job as it runs without a plan.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Block {
    pub start: f64,
    pub end: f64,
    pub machines: f64,
    /// The speed and the draw of each of its machines.
    pub level: Level,
    /// Apart from `start` and `end`, which as dates keep few digits of a short job.
    machine_time: f64,
}

impl Baseline {
    /// The first of the kinds of [`Against`] that every job has a speed for.
    pub fn of(problem: &Problem, schedule: &Schedule, basis: &Basis) -> Option<Self> {
        let peak_speed = Against::PeakSpeed(schedule.summary.peak_speed);
        let mut kinds = [Against::Hints, Against::TopSpeed, peak_speed].into_iter();
        let mut baseline = kinds.find_map(|against| Self::against(against, problem, schedule))?;
        if basis.already_sleeps {
            baseline.is_sleeping = true;
            baseline.energy = baseline.energy.beyond_sleep();
            baseline.bill = baseline.bill.map(Saving::beyond_sleep);
        }
        Some(baseline)
    }

    /// Against machines that stay awake.
    pub fn against(against: Against, problem: &Problem, schedule: &Schedule) -> Option<Self> {
        let kept = schedule.jobs.len();
        let is_hinted = against == Against::Hints;
        if kept == 0 || is_hinted && problem.hints.is_empty() {
            return None;
        }
        let mut jobs = Vec::from_iter(schedule.jobs.iter().map(|plan| plan.job));
        if is_hinted {
            jobs.extend(schedule.unscheduled.iter().map(|dropped| dropped.job));
        }
        let blocks = blocks(against, problem, &jobs)?;
        let period = if is_hinted {
            let times = blocks.iter().map(|block| (block.start, block.end));
            times.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))?
        } else {
            problem.horizon()
        };
        let (scheduled, dropped) = blocks.split_at(kept);
        let comparison = Comparison {
            problem,
            period,
            scheduled,
            dropped,
            sleeps_in_period: sleeps_between(problem, period, &blocks),
            sleeps_in_horizon: sleeps_between(problem, problem.horizon(), scheduled),
        };
        let energy = comparison.saving(schedule.energy, None);
        let priced = schedule.bill.zip(Tariff::of(problem));
        let bill = priced.map(|(bill, tariff)| comparison.saving(bill, Some(&tariff)));
        let is_finite = |saving: &Saving| saving.baseline.is_finite() && saving.amount.is_finite();
        (is_finite(&energy) && bill.iter().all(is_finite)).then_some(Self {
            against,
            period,
            sleeps: comparison.sleeps_in_horizon,
            blocks,
            is_sleeping: false,
            energy,
            bill,
        })
    }

    /// Of what the plan minimises.
    pub fn saving(&self) -> Saving {
        self.bill.unwrap_or(self.energy)
    }

    /// The highest total draw in the period.
    pub fn peak_power(&self, problem: &Problem) -> f64 {
        let ((first, last), idle) = (self.period, problem.idle_power);
        let mut draws = Vec::new();
        for (start, end, machines) in problem.uptime_within(first, last) {
            draws.push((start, end, machines * idle));
        }
        for block in &self.blocks {
            draws.push((
                block.start,
                block.end,
                block.machines * (block.level.power - idle),
            ));
        }
        if self.is_sleeping {
            let sleeps = sleeps_between(problem, self.period, &self.blocks);
            draws.extend(draws_of_sleeps(problem, &sleeps));
        }
        // A block's end is computed, so rounding can make it overlap the job that follows it.
        let is_real = |length: f64| length > ROUNDING * (last - first);
        let load = load_over_time(draws);
        let stretches = load
            .array_windows()
            .filter(|[from, until]| is_real(until.0 - from.0));
        stretches.map(|[(_, power), _]| *power).fold(0.0, f64::max)
    }

    /// How much later each scheduled job ends under the plan, ascending.
    pub fn delays(&self, schedule: &Schedule) -> Vec<f64> {
        let pairs = schedule.jobs.iter().zip(&self.blocks);
        let mut delays = Vec::from_iter(pairs.map(|(plan, block)| plan.finish - block.end));
        delays.sort_by(f64::total_cmp);
        delays
    }
}

/// What `sleeps` add to the draw of idle machines, as `(start, end, power)`. Most of it is negative.
pub(crate) fn draws_of_sleeps<'a>(
    problem: &'a Problem,
    sleeps: &'a [Rest],
) -> impl Iterator<Item = (f64, f64, f64)> + 'a {
    sleeps.iter().flat_map(move |rest| {
        let phases = problem
            .sleep
            .into_iter()
            .flat_map(move |sleep| sleep.phases(rest));
        let machines = rest.machines.len() as f64;
        phases.map(move |phase| {
            (
                phase.start,
                phase.end,
                machines * (phase.value - problem.idle_power),
            )
        })
    })
}

/// The sleeps that pay between `blocks`. None if the problem has no sleep.
fn sleeps_between(problem: &Problem, period: (f64, f64), blocks: &[Block]) -> Vec<Rest> {
    let Some(sleep) = &problem.sleep else {
        return Vec::new();
    };
    let load = blocks
        .iter()
        .map(|block| (block.start, block.end, block.machines));
    let mut rests = rests_of_load(problem, sleep, period, load);
    rests.retain(|rest| rest.is_asleep);
    rests
}

/// All that a saving is worked out from.
struct Comparison<'a> {
    problem: &'a Problem,
    period: (f64, f64),
    scheduled: &'a [Block],
    dropped: &'a [Block],
    sleeps_in_period: Vec<Rest>,
    sleeps_in_horizon: Vec<Rest>,
}

impl Comparison<'_> {
    /// `planned` is the plan's own energy, or with a tariff its bill.
    ///
    /// The plan's total runs to the last deadline, which for a log is made up. So the plan is
    /// compared with the baseline over that same horizon, with sleep on both sides or on neither,
    /// and the idle time that a later deadline adds cancels out. What sleep alone saves is counted
    /// within the period only.
    fn saving(&self, planned: f64, tariff: Option<&Tariff>) -> Saving {
        let problem = self.problem;
        let by_sleep = |rests| {
            problem
                .sleep
                .map(|sleep| saved(problem, &sleep, rests, tariff))
        };
        let above_idle = self.above_idle(self.scheduled, tariff);
        let idle_in_horizon = self.idle(problem.horizon(), tariff);
        let by_plan = above_idle
            - (planned - idle_in_horizon)
            - by_sleep(&self.sleeps_in_horizon).unwrap_or(0.0);

        let idle = self.crowding() * self.idle(self.period, tariff);
        let baseline = idle + above_idle + self.above_idle(self.dropped, tariff);
        let noise = ROUNDING * (planned.abs() + idle_in_horizon.abs()) + TOLERANCE * baseline.abs();
        let by_plan = if by_plan.abs() <= noise { 0.0 } else { by_plan };
        let by_sleep_alone = by_sleep(&self.sleeps_in_period);
        Saving {
            baseline,
            amount: by_plan + by_sleep_alone.unwrap_or(0.0),
            by_sleep_alone,
            above_idle,
        }
    }

    /// What the machines would take from `first` to `last`, awake and with no job.
    fn idle(&self, (first, last): (f64, f64), tariff: Option<&Tariff>) -> f64 {
        let over = |start, end| tariff.map_or(end - start, |tariff| tariff.over(start, end));
        let uptime = self.problem.uptime_within(first, last);
        self.problem.idle_power * sum(uptime.map(|(start, end, up)| up * over(start, end)))
    }

    fn above_idle(&self, blocks: &[Block], tariff: Option<&Tariff>) -> f64 {
        sum(blocks.iter().map(|block| {
            let time = match tariff {
                Some(tariff) => block.machines * tariff.over(block.start, block.end),
                None => block.machine_time,
            };
            (block.level.power - self.problem.idle_power) * time
        }))
    }

    /// Hints may use more machines than there are, and those draw idle power too. This is the
    /// factor on the machines that makes room for them.
    fn crowding(&self) -> f64 {
        let uptime = self.problem.uptime_within(self.period.0, self.period.1);
        let offered = sum(uptime.map(|(start, end, up)| up * (end - start)));
        let blocks = self.scheduled.iter().chain(self.dropped);
        (sum(blocks.map(|block| block.machine_time)) / offered).max(1.0)
    }
}

/// `None` if one of `jobs` has no such speed, or its table lacks it.
fn blocks(against: Against, problem: &Problem, jobs: &[usize]) -> Option<Vec<Block>> {
    let costs = Vec::from_iter(
        problem
            .costs
            .iter()
            .map(|cost| (Speeds::of(cost), cost.top_level())),
    );
    let machine_count = problem.machine_count();
    let mut blocks = Vec::with_capacity(jobs.len());
    for &position in jobs {
        let job = &problem.jobs[position];
        let (speeds, top) = &costs[job.cost.0];
        let at = |speed| speeds.power(speed).map(|power| Level { speed, power });
        // What runs at `now` goes on as it is, with or without a plan.
        let running = problem.now.and(problem.running.get(&position));
        let hint = match running {
            Some(running) => Some(Hint {
                start: job.release,
                speed: running.speed,
            }),
            None => problem.hints.get(&position).copied(),
        };
        let level = match (running.and_then(|running| running.speed), against) {
            (Some(speed), _) | (None, Against::PeakSpeed(speed)) => at(speed)?,
            (None, Against::Hints) => hint?.speed.map_or(*top, at)?,
            (None, Against::TopSpeed) => (*top)?,
        };
        let start = hint.map_or(job.release, |hint| hint.start);
        let start = problem.now.map_or(start, |now| start.max(now));
        let machines = job.max_parallelism.min(machine_count) as f64;
        let machine_time = job.work / level.speed;
        blocks.push(Block {
            start,
            end: start + machine_time / machines,
            machines,
            level,
            machine_time,
        });
    }
    Some(blocks)
}
