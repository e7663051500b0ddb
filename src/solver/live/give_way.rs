//! Outages and caps give way to the running jobs.

use std::collections::BTreeMap;

use super::runs::{Run, machines_of};
use crate::problem::{Level, Step};
use crate::solver::restate::outages;
use crate::support::{Sum, from_sort_key, sort_key};
use crate::{Hint, MachineGroup, Problem};

/// An outage that would cut a running job short begins when that job ends. Its machines become
/// groups of their own.
pub fn outages(problem: &mut Problem, runs: &[Run]) {
    if problem
        .machines
        .iter()
        .all(|group| group.outages.is_empty())
    {
        return;
    }
    let mut runs_on: BTreeMap<usize, Vec<Run>> = BTreeMap::new();
    for run in runs {
        for &machine in machines_of(problem, run.job) {
            runs_on.entry(machine).or_default().push(*run);
        }
    }
    let (mut groups, mut next) = (Vec::new(), 0);
    for group in &problem.machines {
        let (end, given) = (next + group.count, group.merged_outages());
        let part = |count, outages| MachineGroup {
            count,
            outages,
            ..*group
        };
        for (&machine, runs) in runs_on.range(next..end) {
            let delayed = delayed(problem, &given, runs);
            if delayed != given {
                groups.extend([part(machine - next, given.clone()), part(1, delayed)]);
                next = machine + 1;
            }
        }
        groups.push(part(end - next, given));
        next = end;
    }
    groups.retain(|group| group.count > 0);
    problem.machines = groups;
}

/// The outages of one machine, without the time that its `runs` take.
fn delayed(problem: &Problem, outages: &[(f64, f64)], runs: &[Run]) -> Vec<(f64, f64)> {
    let mut delayed = Vec::new();
    for &(mut start, end) in outages {
        for run in runs {
            if run.start < end && !run.is_over_by(start) {
                let has_end = problem.least_duration(run.job) > 0.0;
                // A job without a top speed can beat any outage that has not begun.
                start = if has_end {
                    run.end
                } else {
                    problem.jobs[run.job].deadline
                };
            }
        }
        if start < end {
            delayed.push((start, end));
        }
    }
    delayed
}

/// Where the running jobs alone pass a cap, it becomes what they draw. Those whose speed is free
/// first slow down as far as their deadlines allow.
pub fn caps(problem: &mut Problem, runs: &[Run]) {
    if problem.power_caps.is_empty() {
        return;
    }
    let fastest: Option<Vec<Level>> = runs.iter().map(|run| fastest(problem, run)).collect();
    if fastest.is_some_and(|levels| keeps_caps(problem, &draw(problem, runs, &levels))) {
        return;
    }
    let levels: Vec<Level> = runs.iter().map(|run| most_frugal(problem, run)).collect();
    let draw = draw(problem, runs, &levels);
    let is_enough = keeps_caps(problem, &draw);
    for (run, level) in runs.iter().zip(levels) {
        if is_enough {
            // The planner stays free to find better speeds, and knows of some that fit.
            let hint = Hint::new(run.start).with_speed(level.speed);
            problem.hints.insert(run.job, hint);
        } else {
            problem.running.entry(run.job).or_default().speed = Some(level.speed);
        }
    }
    if !is_enough {
        raise_caps(&mut problem.power_caps, &draw);
    }
}

fn fastest(problem: &Problem, run: &Run) -> Option<Level> {
    let cost = &problem.costs[problem.jobs[run.job].cost.0];
    match problem.running[&run.job].speed {
        Some(speed) => Some(cost.level_at(speed)),
        None => cost.top_level(),
    }
}

/// The level of least draw that ends the job by its deadline and before its machines go down, or
/// else the fastest.
fn most_frugal(problem: &Problem, run: &Run) -> Level {
    let job = &problem.jobs[run.job];
    let cost = &problem.costs[job.cost.0];
    if let Some(speed) = problem.running[&run.job].speed {
        return cost.level_at(speed);
    }
    let (mut limit, mut first) = (job.deadline, 0);
    for group in &problem.machines {
        let machines = first..first + group.count;
        if (machines_of(problem, run.job).iter()).any(|machine| machines.contains(machine)) {
            limit = limit.min(group.up_until(run.start));
        }
        first = machines.end;
    }
    let needed = job.volume() / (limit - run.start).max(0.0);
    let least_speed = needed.max(cost.min_speed).min(cost.top_speed());
    let in_time = cost
        .usable_levels()
        .into_iter()
        .filter(|level| level.speed >= least_speed);
    let listed = in_time.min_by_key(|level| sort_key(level.power));
    listed.unwrap_or_else(|| cost.level_at(least_speed))
}

/// What the idle machines and the running jobs at `levels` draw, until the last of those ends.
fn draw(problem: &Problem, runs: &[Run], levels: &[Level]) -> Vec<Step> {
    let (idle_power, first) = (problem.idle_power, problem.horizon().0);
    let mut changes = vec![(first, idle_power * problem.machine_count() as f64)];
    let mut last = first;
    for (run, level) in runs.iter().zip(levels) {
        let job = &problem.jobs[run.job];
        let end = run.start + job.volume() / level.speed;
        let added = job.max_parallelism as f64 * (level.power - idle_power);
        changes.extend([(run.start, added), (end, -added)]);
        last = last.max(end);
    }
    for switch in outages::switches_within(problem, || (first, last)) {
        let added = idle_power * switch.change() as f64;
        changes.push((from_sort_key(switch.at), added));
    }
    changes.sort_by_key(|&(time, _)| sort_key(time));

    let (mut steps, mut power) = (Vec::new(), Sum::default());
    for &[(start, change), (end, _)] in changes.array_windows() {
        power.add(change);
        if start < end {
            steps.push(Step::from((start, end, power.value())));
        }
    }
    steps
}

/// The steps of `draw` that meet the time of `cap`.
fn during<'a>(draw: &'a [Step], cap: &Step) -> &'a [Step] {
    let later = &draw[draw.partition_point(|step| step.end <= cap.start)..];
    &later[..later.partition_point(|step| step.start < cap.end)]
}

fn keeps_caps(problem: &Problem, draw: &[Step]) -> bool {
    let is_kept = |cap: &Step| during(draw, cap).iter().all(|step| step.value <= cap.value);
    problem.power_caps.iter().all(is_kept)
}

/// Each cap keeps its place in the list for the time after `draw`, since a refusal may point to it.
fn raise_caps(caps: &mut Vec<Step>, draw: &[Step]) {
    let mut raised = Vec::new();
    for cap in caps.iter_mut() {
        for step in during(draw, cap) {
            let end = step.end.min(cap.end);
            let piece = Step::from((step.start.max(cap.start), end, step.value.max(cap.value)));
            if end < cap.end {
                raised.push(piece);
                cap.start = end;
            } else {
                *cap = piece;
            }
        }
    }
    caps.extend(raised);
}
