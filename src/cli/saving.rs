//! What a schedule saves against running every job at one speed.

use crate::render::words::figure;
use crate::verify::Speeds;
use crate::{Problem, Schedule};

pub(super) struct Saving {
    /// The speed that is compared with, in words.
    pub against: String,
    /// The energy at that speed.
    pub baseline: f64,
    /// The part of both energies that the machines would draw with no jobs at all.
    idle_floor: f64,
    energy: f64,
}

impl Saving {
    /// Compares with the speed at which the jobs really ran, or else their top speeds, or else
    /// the fastest that the schedule needs.
    pub fn of(problem: &Problem, schedule: &Schedule, logged_speed: Option<f64>) -> Option<Self> {
        let idle_floor = problem.idle_power * problem.machine_time();
        let at =
            |speed, against| Some((idle_floor + above_idle(problem, schedule, speed)?, against));
        let peak = schedule.summary.peak_speed;
        let (baseline, against) = logged_speed
            .and_then(|speed| at(speed, "the logged speed".to_owned()))
            .or_else(|| {
                Some((
                    schedule.summary.energy_at_max_speed?,
                    "top speed".to_owned(),
                ))
            })
            .or_else(|| at(peak, format!("a constant speed of {}", figure(peak))))?;
        baseline.is_normal().then_some(Self {
            against,
            baseline,
            idle_floor,
            energy: schedule.energy,
        })
    }

    pub fn share(&self) -> f64 {
        1.0 - self.energy / self.baseline
    }

    /// The share saved of what the jobs add to the draw of idle machines, if those draw any.
    pub fn share_above_idle(&self) -> Option<f64> {
        let added = self.baseline - self.idle_floor;
        (self.idle_floor > 0.0 && added > 0.0).then(|| (self.baseline - self.energy) / added)
    }
}

/// What the scheduled jobs would add to idle power at `speed`, unless a table lacks that speed.
fn above_idle(problem: &Problem, schedule: &Schedule, speed: f64) -> Option<f64> {
    let costs = problem.costs.iter();
    let draws: Vec<Option<f64>> = costs.map(|cost| Speeds::of(cost).power(speed)).collect();
    let jobs = schedule.jobs.iter().map(|plan| &problem.jobs[plan.job]);
    jobs.map(|job| Some((draws[job.cost.0]? - problem.idle_power) * job.work / speed))
        .sum()
}
