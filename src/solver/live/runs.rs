//! When the running jobs end, and on which machines they run.

use std::collections::BTreeMap;

use crate::support::{Meter, sort_key};
use crate::{DropReason, Dropped, Error, Problem};

/// A running job on its machines.
#[derive(Debug, Clone, Copy)]
pub struct Run {
    pub job: usize,
    pub start: f64,
    pub end: f64,
}

/// Each running job at the highest speed open to it, in the order of their starts and of equals
/// the longest first. A job without a top speed takes a moment.
pub fn at_top_speed(problem: &Problem) -> Vec<Run> {
    let mut runs = Vec::with_capacity(problem.running.len());
    for &job in problem.running.keys() {
        let start = problem.jobs[job].release;
        let end = (start + problem.least_duration(job)).max(start.next_up());
        runs.push(Run { job, start, end });
    }
    runs.sort_by_key(|run| {
        let tie_break = problem.jobs[run.job].tie_break;
        (sort_key(run.start), !sort_key(run.end), tie_break)
    });
    runs
}

/// The machines that a running job names; none if any will do.
pub fn machines_of(problem: &Problem, job: usize) -> &[usize] {
    let named = problem
        .running
        .get(&job)
        .and_then(|job| job.machines.as_ref());
    named.map_or(&[], Vec::as_slice)
}

/// Refuses two running jobs on one machine, and more running jobs than there are machines for.
pub fn check_machines(problem: &Problem, runs: &[Run]) -> Result<(), Error> {
    let mut last_on: BTreeMap<usize, Run> = BTreeMap::new();
    for run in runs {
        for &machine in machines_of(problem, run.job) {
            if let Some(earlier) = last_on.insert(machine, *run)
                && overlap(&earlier, run)
            {
                let jobs = [earlier.job, run.job];
                return Err(refusal(jobs, DropReason::SharesMachine));
            }
        }
    }

    let width = |run: &Run| problem.jobs[run.job].max_parallelism;
    let mut by_end: Vec<&Run> = runs.iter().collect();
    by_end.sort_by_key(|run| sort_key(run.end));
    let (mut ending, mut busy) = (by_end.into_iter().peekable(), 0);
    for (index, run) in runs.iter().enumerate() {
        busy += width(run);
        while let Some(ended) = ending.next_if(|other| !overlap(other, run)) {
            busy -= width(ended);
        }
        if busy > problem.machine_count() {
            let together = runs[..=index].iter().filter(|other| overlap(other, run));
            let jobs = together.map(|other| other.job);
            return Err(refusal(jobs, DropReason::TooManyRunning));
        }
    }
    Ok(())
}

/// Whether `earlier` still runs when `later` starts, by more than the planner puts down to rounding.
fn overlap(earlier: &Run, later: &Run) -> bool {
    later.start <= earlier.start || !earlier.is_over_by(later.start)
}

impl Run {
    /// Whether the run ends by `time`, but for rounding.
    pub fn is_over_by(&self, time: f64) -> bool {
        crate::solver::batch::holds(self.start, time, self.end - self.start)
    }
}

fn refusal(jobs: impl IntoIterator<Item = usize>, reason: DropReason) -> Error {
    let mut jobs: Vec<Dropped> = jobs
        .into_iter()
        .map(|job| Dropped { job, reason })
        .collect();
    jobs.sort_by_key(|dropped| dropped.job);
    Error::NoPlanFound(jobs)
}

/// If an outage could cut a running job short, names the machines of every running job that names
/// none, so that as few outages as possible have to wait.
pub fn avoid_outages(problem: &mut Problem, runs: &[Run], meter: &mut Meter) -> Result<(), Error> {
    let (named, unnamed): (Vec<Run>, Vec<Run>) = runs
        .iter()
        .partition(|run| !machines_of(problem, run.job).is_empty());
    let latest_end = unnamed.iter().map(|run| wished_end(problem, run));
    let (Some(first), Some(last)) = (unnamed.first(), latest_end.reduce(f64::max)) else {
        return Ok(());
    };
    let mut outages = problem.machines.iter().flat_map(|group| &group.outages);
    if !outages.any(|&(start, end)| start < last && end > first.start) {
        return Ok(());
    }

    let mut taken: BTreeMap<usize, Vec<Run>> = BTreeMap::new();
    for run in named {
        for &machine in machines_of(problem, run.job) {
            taken.entry(machine).or_default().push(run);
        }
    }
    for run in unnamed {
        meter.spend(problem.machine_count())?;
        let chosen = best_machines(problem, &run, &taken)
            .ok_or_else(|| refusal([run.job], DropReason::TooManyRunning))?;
        for &machine in &chosen {
            taken.entry(machine).or_default().push(run);
        }
        problem.running.entry(run.job).or_default().machines = Some(chosen);
    }
    Ok(())
}

/// A job whose speed is free may save energy by running until its deadline.
fn wished_end(problem: &Problem, run: &Run) -> f64 {
    match problem.running[&run.job].speed {
        Some(_) => run.end,
        None => run.end.max(problem.jobs[run.job].deadline),
    }
}

/// First the machines that stay up just long enough, then those that stay up longest.
fn best_machines(
    problem: &Problem,
    run: &Run,
    taken: &BTreeMap<usize, Vec<Run>>,
) -> Option<Vec<usize>> {
    let clashes = |other: &Run| match other.start <= run.start {
        true => overlap(other, run),
        false => overlap(run, other),
    };
    let (width, wished_end) = (
        problem.jobs[run.job].max_parallelism,
        wished_end(problem, run),
    );
    let (mut candidates, mut first) = (Vec::new(), 0);
    for group in &problem.machines {
        let up_until = group.up_until(run.start);
        let is_short = up_until < wished_end;
        let order = if is_short { -up_until } else { up_until };
        let is_free =
            |machine: &usize| !taken.get(machine).is_some_and(|on| on.iter().any(clashes));
        for machine in (first..first + group.count).filter(is_free).take(width) {
            candidates.push((group.is_asleep, is_short, sort_key(order), machine));
        }
        first += group.count;
    }
    candidates.sort_unstable();
    let best = candidates.get(..width)?;
    Some(best.iter().map(|&(.., machine)| machine).collect())
}
