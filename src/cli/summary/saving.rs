//! What a schedule saves against running every job at one speed: energy, or with prices its bill.

use crate::render::words::figure;
use crate::tariff::Tariff;
use crate::verify::Speeds;
use crate::{Problem, Schedule};

pub(super) struct Saving {
    /// The speed that is compared with, in words.
    pub against: String,
    /// The energy or the bill at that speed.
    pub baseline: f64,
    /// The baseline less the schedule's own.
    pub amount: f64,
    /// The part of both that the machines would cause with no jobs at all.
    idle_floor: f64,
}

impl Saving {
    /// Compares with the speed at which the jobs really ran, or else their top speeds, or else
    /// the fastest that the schedule needs.
    pub fn of(problem: &Problem, schedule: &Schedule, logged_speed: Option<f64>) -> Option<Self> {
        let (tariff, summary) = (Tariff::of(problem), &schedule.summary);
        let (machine_time, at_top_speed) = match &tariff {
            Some(tariff) => (tariff.over_machine_time(problem), summary.baseline_bill),
            None => (problem.machine_time(), summary.energy_at_max_speed),
        };
        let idle_floor = problem.idle_power * machine_time;
        let at = |speed, against| {
            Some((
                idle_floor + above_idle(problem, schedule, tariff.as_ref(), speed)?,
                against,
            ))
        };
        let peak = summary.peak_speed;
        let (baseline, against) = logged_speed
            .and_then(|speed| at(speed, "the logged speed".to_owned()))
            .or_else(|| Some((at_top_speed?, "top speed".to_owned())))
            .or_else(|| at(peak, format!("a constant speed of {}", figure(peak))))?;
        baseline.is_normal().then_some(Self {
            against,
            baseline,
            amount: baseline - schedule.bill.unwrap_or(schedule.energy),
            idle_floor,
        })
    }

    /// Which part of the `limit` this is; none of a limit that saves nothing.
    pub fn part_of(&self, limit: &Self) -> f64 {
        if limit.amount > 0.0 {
            self.amount / limit.amount
        } else {
            0.0
        }
    }

    pub fn times(self, factor: f64) -> Self {
        Self {
            amount: factor * self.amount,
            ..self
        }
    }

    /// `None` for a bill that negative prices have made an income.
    pub fn share(&self) -> Option<f64> {
        (self.baseline > 0.0).then(|| self.amount / self.baseline)
    }

    /// The share saved of what the jobs add to the draw of idle machines, if those draw any.
    pub fn share_above_idle(&self) -> Option<f64> {
        let added = self.baseline - self.idle_floor;
        (self.idle_floor > 0.0 && added > 0.0).then(|| self.amount / added)
    }
}

/// What the scheduled jobs would add to idle power at `speed`, unless a table lacks that speed.
/// Each starts at its hint, or else its release.
fn above_idle(
    problem: &Problem,
    schedule: &Schedule,
    tariff: Option<&Tariff>,
    speed: f64,
) -> Option<f64> {
    let costs = problem.costs.iter();
    let draws: Vec<Option<f64>> = costs.map(|cost| Speeds::of(cost).power(speed)).collect();
    let machines = problem.machine_count();
    let added = schedule.jobs.iter().map(|plan| {
        let job = &problem.jobs[plan.job];
        let width = job.max_parallelism.min(machines) as f64;
        let start = problem
            .hints
            .get(&plan.job)
            .map_or(job.release, |hint| hint.start);
        let time = job.work / speed;
        let priced_time = tariff.map_or(time, |tariff| {
            width * tariff.over(start, start + time / width)
        });
        Some((draws[job.cost.0]? - problem.idle_power) * priced_time)
    });
    added.sum()
}
