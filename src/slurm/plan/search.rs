//! Writes units and the room for them as a problem without preemption, and reads the answer.

use std::collections::{BTreeMap, HashMap};

use serde::Deserialize;
use serde_json::{Value, json};

use super::Planning;
use super::fate::Placement;
use super::model::Model;
use super::room::{Block, Room};
use super::unit::Unit;
use crate::slurm::{Error, Time};

/// Problems with more jobs get less effort, down to the least: a pass must not take long.
const JOBS_AT_FULL_EFFORT: f64 = 1000.0;
const LEAST_EFFORT: f64 = 0.1;

#[derive(Deserialize)]
struct Answer {
    jobs: Vec<Answered>,
}

#[derive(Deserialize)]
struct Answered {
    id: String,
    start: f64,
    speed: f64,
}

/// A placement for each unit, unless none was found. All must have a priced window.
pub(super) fn search(
    units: &[&Unit],
    room: &Room,
    model: &Model,
    planning: &Planning,
) -> Result<Vec<Option<Placement>>, Error> {
    let problem = problem(units, room, model, planning)?;
    let answer = planning.solver.solve(problem.to_string().as_bytes())?;
    let answer: Answer = serde_json::from_slice(&answer)
        .map_err(|error| Error::Failed(format!("the answer is not a plan: {error}")))?;
    let answered: HashMap<usize, _> = (answer.jobs.into_iter())
        .filter_map(|job| Some((job.id.parse().ok()?, job)))
        .collect();
    let placement = |(position, unit): (usize, &&Unit)| {
        let (job, levels) = (answered.get(&position)?, unit.levels.iter());
        let level = (levels.filter(|level| speed(unit, unit.length(level)) == job.speed))
            .min_by(|a, b| a.draw.total_cmp(&b.draw))?;
        let (start, kilohertz) = (job.start.round() as Time, level.kilohertz);
        let placement = Placement { start, kilohertz };
        // A server's word is not taken for a start that could cost a job.
        (start >= unit.window.earliest && unit.block_at(placement).is_some()).then_some(placement)
    };
    Ok(units.iter().enumerate().map(placement).collect())
}

/// Every block lasts whole seconds, so that a plan that is sent back as hints fits exactly.
fn speed(unit: &Unit, length: Time) -> f64 {
    unit.at_top_speed(0).length as f64 / length as f64
}

/// It names no job, owner or node. Power is counted beyond idling, which no plan changes.
fn problem(
    units: &[&Unit],
    room: &Room,
    model: &Model,
    planning: &Planning,
) -> Result<Value, Error> {
    let windows: Vec<_> = units.iter().map(|unit| unit.priced_window(model)).collect();
    let (from, until) = (windows.iter().copied())
        .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
        .unwrap_or_default();
    let (mut jobs, mut profiles) = (Vec::new(), BTreeMap::new());
    for (id, (unit, hint)) in units.iter().zip(hints(units, room, model)).enumerate() {
        let profile = format!("{}x{}/{}", unit.waves, unit.minutes, unit.levels.len());
        let levels = unit.levels.iter();
        let levels = levels.map(|level| (speed(unit, unit.length(level)), level.draw));
        (profiles.entry(profile.clone())).or_insert_with(|| table(levels));
        let hint = hint.map(|at| json!({"start": at.start, "speed": speed(unit, at.length)}));
        let mut job = job(id.to_string(), unit.at_top_speed(0), windows[id]);
        (job["cost_profile"], job["hint"]) = (profile.into(), hint.into());
        jobs.push(job);
    }
    for (id, block) in room.layers(from, until).into_iter().enumerate() {
        let window = (block.start, block.start + block.length);
        let mut job = job(format!("load {id}"), block, window);
        (job["priority"], job["hint"]) = (1.into(), json!({"start": block.start}));
        jobs.push(job);
    }

    let overrides = &planning.flags.overrides;
    let effort = (JOBS_AT_FULL_EFFORT / jobs.len() as f64).clamp(LEAST_EFFORT, 1.0);
    let mut problem = json!({
        "machines": room.machines,
        "preemption": false,
        "on_infeasible": "drop",
        "include_segments": false,
        "effort": overrides.effort.unwrap_or(effort),
        "time_limit_ms": overrides.time_limit().map(|limit| limit.as_millis() as u64),
        "cost": table([(1.0, 0.0)].into_iter()),
        "cost_profiles": profiles,
        "energy_prices": prices(model, from, until),
        "power_caps": caps(room, from, until),
    });
    problem["jobs"] = jobs.into();
    Ok(problem)
}

fn table(levels: impl Iterator<Item = (f64, f64)>) -> Value {
    let levels = levels.map(|(speed, power)| json!({"speed": speed, "power": power}));
    json!({"type": "table", "levels": levels.collect::<Value>()})
}

fn job(id: String, at_top_speed: Block, (release, deadline): (Time, Time)) -> Value {
    json!({
        "id": id,
        "release": release,
        "deadline": deadline,
        "work": at_top_speed.length as f64 * at_top_speed.machines as f64,
        "max_parallelism": at_top_speed.machines,
    })
}

/// Each unit's plan, or else its first place at the highest level that has one, the most urgent
/// unit first. So a job waits only if that gains something, and one with a hint is not dropped.
pub(super) fn hints(units: &[&Unit], room: &Room, model: &Model) -> Vec<Option<Block>> {
    let mut hints: Vec<_> = units.iter().map(|unit| unit.block()).collect();
    let mut open: Vec<_> = (0..units.len()).filter(|&at| hints[at].is_none()).collect();
    open.sort_by_cached_key(|&at| units[at].deadline());
    let mut room = room.clone();
    for at in open {
        let (unit, (release, deadline)) = (units[at], units[at].priced_window(model));
        // Only under a cap can a longer block fit where a shorter one does not.
        let levels = room.budget.map_or(&unit.levels[..1], |_| &unit.levels);
        hints[at] = levels.iter().find_map(|level| {
            let block = unit.at(release, level);
            let start = room.take_first(block, deadline - block.length, true)?;
            Some(Block { start, ..block })
        });
    }
    hints
}

fn prices(model: &Model, from: Time, until: Time) -> Option<Value> {
    let (tariff, from, until) = (model.tariff.as_ref()?, from as f64, until as f64);
    let steps = tariff.steps(from, until).map(|step| {
        let (start, end) = tariff.bounds(step);
        json!({"start": start.max(from), "end": end.min(until), "price": tariff.prices()[step]})
    });
    Some(steps.collect())
}

fn caps(room: &Room, from: Time, until: Time) -> Option<Value> {
    let budget = room.budget?;
    let caps = room.stretches(from, until).map(|load| {
        let power = (budget - load.draw).max(0.0);
        json!({"start": load.start, "end": load.start + load.length, "power": power})
    });
    Some(caps.collect())
}
