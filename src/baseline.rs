//! What a plan is compared with, and what it saves. Every view of a saving comes from here.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::problem::Level;
use crate::support::sum;
use crate::tariff::Tariff;
use crate::verify::Speeds;
use crate::{Cost, Job, Problem, Schedule};

/// A saving below this share of what the jobs add to idle power prints as 0.0%.
const NEGLIGIBLE: f64 = 5e-4;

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

/// Why a plan saves nothing. `no_idle_power`: top speed takes the least energy, but idle machines
/// are taken to draw nothing. `slower_is_dearer`: it does so even with idle power. `no_slack`: the
/// deadlines leave no time for a cheaper speed or hour.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(examples("no_slack"))]
pub(crate) enum Obstacle {
    NoIdlePower,
    SlowerIsDearer,
    NoSlack,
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

    /// `None` if the plan differs from the baseline by an amount worth stating.
    pub fn obstacle(&self, problem: &Problem) -> Option<Obstacle> {
        let saving = self.saving();
        if saving.amount.abs() > NEGLIGIBLE * saving.above_idle.abs() {
            return None;
        }
        let mut is_used = vec![false; problem.costs.len()];
        (problem.jobs.iter()).for_each(|job| is_used[job.cost.0] = true);
        let mut costs = problem.costs.iter().zip(is_used).filter(|&(_, used)| used);
        let prices_change = Tariff::of(problem).is_some_and(|tariff| !tariff.edges().is_empty());
        Some(
            if prices_change || costs.any(|(cost, _)| pays_to_slow(cost, problem.idle_power)) {
                Obstacle::NoSlack
            } else if problem.idle_power == 0.0 {
                Obstacle::NoIdlePower
            } else {
                Obstacle::SlowerIsDearer
            },
        )
    }
}

impl Obstacle {
    /// Why nothing is saved, and what to give.
    pub fn advice(self, is_log: bool) -> [&'static str; 2] {
        match self {
            Self::NoIdlePower => [
                "with idle machines drawing nothing, top speed takes the least energy",
                "give what an idle machine draws with --idle-power, or as an idle row in --cost",
            ],
            Self::SlowerIsDearer => [
                "on this power curve, top speed takes the least energy",
                "give --frequency-sensitivity if jobs are memory-bound, or --prices to shift them",
            ],
            Self::NoSlack if is_log => [
                "the deadlines leave no time to run slower or later",
                "give more with --deadline, such as stretch:2 or delay:4h",
            ],
            Self::NoSlack => [
                "the deadlines leave no time to run slower or at a better price",
                "give later deadlines, or more machines",
            ],
        }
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

/// Whether a speed below the top one adds less to idle power for the same work.
fn pays_to_slow(cost: &Cost, idle_power: f64) -> bool {
    let Some(top) = cost.top_level() else {
        return true;
    };
    let for_work = |level: Level| (level.power - idle_power) / level.speed;
    let mut slower = cost.usable_levels();
    if slower.is_empty() {
        // A curve is convex, so a step down from the top tells.
        let speed = (0.999 * top.speed).max(cost.min_speed);
        let power = cost.power_at(speed);
        slower.push(Level { speed, power });
    }
    slower
        .into_iter()
        .any(|level| for_work(level) < for_work(top))
}
