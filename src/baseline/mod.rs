//! What a plan is compared with, and what it saves. Every view of a saving comes from here.

mod obstacle;

use crate::problem::Level;
use crate::support::sum;
use crate::tariff::Tariff;
use crate::verify::Speeds;
use crate::{Job, Problem, Schedule};
pub(crate) use obstacle::Obstacle;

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
    /// Of the scheduled jobs, and against hints of the dropped ones too.
    pub blocks: Vec<Block>,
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

/// Of energy, or of a bill.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Saving {
    /// What the baseline takes in its period, idle machines included.
    pub baseline: f64,
    /// How much less the scheduled jobs add to idle power under the plan. Machines are on either
    /// way, so the time that a plan runs past the period is neither charged nor credited.
    pub amount: f64,
    /// What those jobs add to idle power in the baseline.
    above_idle: f64,
}

impl Baseline {
    /// The first of the kinds of [`Against`] that every job has a speed for.
    pub fn of(problem: &Problem, schedule: &Schedule) -> Option<Self> {
        let peak_speed = Against::PeakSpeed(schedule.summary.peak_speed);
        let kinds = [Against::Hints, Against::TopSpeed, peak_speed];
        (kinds.into_iter()).find_map(|against| Self::against(against, problem, schedule))
    }

    pub fn against(against: Against, problem: &Problem, schedule: &Schedule) -> Option<Self> {
        let kept = schedule.jobs.len();
        let is_hinted = against == Against::Hints;
        if kept == 0 || is_hinted && problem.hints.len() < problem.jobs.len() {
            return None;
        }
        let dropped = schedule.unscheduled.iter().filter(|_| is_hinted);
        let jobs = (schedule.jobs.iter().map(|plan| plan.job)).chain(dropped.map(|job| job.job));
        let blocks = blocks(against, problem, jobs)?;
        let times = blocks.iter().map(|block| (block.start, block.end));
        let period = match against {
            Against::Hints => times.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))?,
            _ => problem.horizon(),
        };
        let up = |(first, last)| problem.uptime_within(first, last);
        let machine_time = sum(up(period).map(|(start, end, up)| up * (end - start)));
        // Hints may use more machines than there are, and those draw idle power too.
        let crowding = (sum(blocks.iter().map(|block| block.machine_time)) / machine_time).max(1.0);

        let saving = |planned: f64, tariff: Option<&Tariff>| {
            let over = |start, end| tariff.map_or(end - start, |tariff| tariff.over(start, end));
            let idle = |period| {
                problem.idle_power * sum(up(period).map(|(start, end, up)| up * over(start, end)))
            };
            let added = |block: &Block| {
                let priced = |tariff: &Tariff| block.machines * tariff.over(block.start, block.end);
                (block.level.power - problem.idle_power) * tariff.map_or(block.machine_time, priced)
            };
            let (scheduled, dropped) = blocks.split_at(kept);
            let above_idle = sum(scheduled.iter().map(added));
            Saving {
                baseline: crowding * idle(period) + above_idle + sum(dropped.iter().map(added)),
                amount: above_idle - (planned - idle(problem.horizon())),
                above_idle,
            }
        };
        let energy = saving(schedule.energy, None);
        let bill = (schedule.bill.zip(Tariff::of(problem)))
            .map(|(bill, tariff)| saving(bill, Some(&tariff)));
        let is_finite = |saving: &Saving| saving.baseline.is_finite() && saving.amount.is_finite();
        (is_finite(&energy) && bill.iter().all(is_finite)).then_some(Self {
            against,
            period,
            blocks,
            energy,
            bill,
        })
    }

    /// Of what the plan minimises.
    pub fn saving(&self) -> Saving {
        self.bill.unwrap_or(self.energy)
    }
}

impl Saving {
    /// `None` for a bill that negative prices have made an income.
    pub fn share(&self) -> Option<f64> {
        (self.baseline > 0.0).then(|| self.amount / self.baseline)
    }

    /// The share saved of what the jobs add to the draw of idle machines.
    pub fn share_above_idle(&self) -> Option<f64> {
        (self.above_idle > 0.0).then(|| self.amount / self.above_idle)
    }

    /// The same baseline with another amount saved.
    pub fn with_amount(self, amount: f64) -> Self {
        Self { amount, ..self }
    }
}

/// `None` if a job has no such speed, or its table lacks it.
fn blocks(
    against: Against,
    problem: &Problem,
    jobs: impl Iterator<Item = usize>,
) -> Option<Vec<Block>> {
    let costs = problem.costs.iter();
    let costs: Vec<_> = (costs.map(|cost| (Speeds::of(cost), cost.top_level()))).collect();
    let machines = problem.machine_count();
    let block = |position: usize| {
        let (job, hint): (&Job, _) = (&problem.jobs[position], problem.hints.get(&position));
        let (speeds, top) = &costs[job.cost.0];
        let at = |speed| speeds.power(speed).map(|power| Level { speed, power });
        let level = match against {
            Against::Hints => hint?.speed.map_or(*top, at),
            Against::TopSpeed => *top,
            Against::PeakSpeed(speed) => at(speed),
        }?;
        let start = hint.map_or(job.release, |hint| hint.start);
        let (machines, machine_time) = (
            job.max_parallelism.min(machines) as f64,
            job.work / level.speed,
        );
        Some(Block {
            start,
            end: start + machine_time / machines,
            machines,
            level,
            machine_time,
        })
    };
    jobs.map(block).collect()
}
