//! Gives every table job a single level.
//!
//! The best such choice is a knapsack problem, so this rounds the optimum instead: each job
//! takes the cheapest level that is no slower than it ran, which frees time, and then jobs step
//! down a level wherever that fits, the best saving per unit of time first.

use std::collections::BTreeMap;

use super::admission::{Request, admit};
use crate::problem::Level;
use crate::solver::exact::engine::Method;
use crate::solver::exact::time_market::Allocation;
use crate::solver::restate::curve::{Curve, tie_between};
use crate::solver::restate::instance::{Instance, InstanceJob};
use crate::solver::tolerance::NEGLIGIBLE;
use crate::support::Meter;
use crate::{Cost, Error};

/// The instance with each table job held to one level; `None` if no job mixes two.
pub fn fix_levels(
    instance: &Instance,
    optimum: &Allocation,
    method: &Method,
    meter: &mut Meter,
) -> Result<Option<Instance>, Error> {
    let jobs = &instance.jobs;
    let gears = |index: usize| instance.gears(&jobs[index], optimum.grants[index].time);
    if (0..jobs.len()).all(|index| gears(index).boost.is_none()) {
        return Ok(None);
    }
    let ladders: Vec<Vec<Level>> = (instance.curves.iter())
        .map(|curve| ladder(curve, instance.idle_power))
        .collect();
    let ladder_of = |job: &InstanceJob| &ladders[job.curve as usize];
    // Exact fits stay fits although each time is rounded.
    let time_at = |job: &InstanceJob, level: Level| job.work / level.speed * (1.0 - NEGLIGIBLE);

    let mut steps = Vec::with_capacity(jobs.len());
    let mut times = Vec::with_capacity(jobs.len());
    for (index, job) in jobs.iter().enumerate() {
        let (ladder, time) = (ladder_of(job), gears(index).time());
        let step = ladder
            .partition_point(|&level| time_at(job, level) <= time)
            .saturating_sub(1);
        steps.push(step);
        times.push(
            ladder
                .get(step)
                .map_or(time * (1.0 - NEGLIGIBLE), |&level| time_at(job, level)),
        );
    }

    let mut movable: Vec<usize> = (0..jobs.len()).collect();
    loop {
        movable.retain(|&index| steps[index] + 1 < ladder_of(&jobs[index]).len());
        if movable.is_empty() {
            return Ok(Some(with_levels(instance, &ladders, &steps)));
        }
        let rungs = |index: usize| &ladder_of(&jobs[index])[steps[index]..];
        let saving = |index: usize| tie_between(rungs(index)[1], rungs(index)[0]);
        movable.sort_by(|&a, &b| saving(b).total_cmp(&saving(a)));
        let requests = movable.iter().map(|&job| Request {
            job,
            time: time_at(&jobs[job], rungs(job)[1]),
        });
        let requests: Vec<Request> = requests.collect();
        let mut granted = admit(instance, &mut times, &requests, method, meter)?.into_iter();
        // A job that cannot take one step cannot take two.
        movable.retain(|_| granted.next() == Some(true));
        movable.iter().for_each(|&index| steps[index] += 1);
    }
}

/// The levels that beat every faster one, fastest first; none for a continuous curve. Levels
/// off the convex hull count here, since a job may no longer mix its way around them.
fn ladder(curve: &Curve, idle_power: f64) -> Vec<Level> {
    let energy_per_work = |level: &Level| (level.power - idle_power) / level.speed;
    let mut ladder: Vec<Level> = Vec::new();
    for level in curve
        .table()
        .iter()
        .flat_map(|table| table.levels.iter().rev())
    {
        if ladder
            .last()
            .is_none_or(|faster| energy_per_work(level) < energy_per_work(faster))
        {
            ladder.push(*level);
        }
    }
    ladder
}

fn with_levels(instance: &Instance, ladders: &[Vec<Level>], steps: &[usize]) -> Instance {
    let mut fixed = instance.clone();
    let mut added = BTreeMap::new();
    for (job, &step) in fixed.jobs.iter_mut().zip(steps) {
        if let Some(level) = ladders[job.curve as usize].get(step) {
            job.curve = *added.entry((job.curve, step)).or_insert_with(|| {
                let cost = Cost::table([(level.speed, level.power)]);
                fixed.curves.push(Curve::new(&cost, instance.idle_power));
                fixed.curves.len() as u32 - 1
            });
        }
    }
    fixed
}
