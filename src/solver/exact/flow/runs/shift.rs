//! Brings shortages near to the idle time that could mend them, where the two lie far apart.
//!
//! On an even load a sweep leaves a little idle time at one end, and the same amount is missing at
//! the other. Waves would carry it through thousands of layers, a sliver at a time, and cut up the
//! runs of every job on the way. A sweep carries it for nothing: if some jobs soon after the idle
//! time ask for that much less, the backlog is lower from there on, and only they are left short.
//! The same works the other way round, by asking for more soon after a shortage.

use super::budget::{Halt, StepBudget};
use super::state::RunFlow;
use super::sweep::{self, Preemption, Start};
use crate::solver::exact::flow::{FlowProblem, Ticks};

/// A distance that is worth another sweep, in windows of the mean length. That is about as many
/// layers.
const FAR: Ticks = 128;

/// How far into a long stretch the demands change, as one part in so many. Too near its start,
/// the backlog cannot take the change yet, so a later place is tried next.
const PLACES: [Ticks; 2] = [16, 4];

/// A long time in which a sweep leaves no machine idle and no job short.
struct Carry {
    start: Ticks,
    end: Ticks,
    /// What is missing before it and idles after it; negative if it is the other way round.
    amount: Ticks,
}

/// A flow in which less has far to go than in `start`, if there is a need and one is found.
pub fn nearer(
    problem: &FlowProblem,
    start: &Start,
    preemption: Preemption,
    budget: &mut StepBudget,
) -> Result<Option<RunFlow>, Halt> {
    let carries = carries(problem, start);
    if carries.is_empty() {
        return Ok(None);
    }
    let carried = total(carries.iter().map(|carry| carry.amount.abs()));
    for place in PLACES {
        let mut shifted = problem.clone();
        for carry in &carries {
            change_demands(&mut shifted, carry, place);
        }
        let again = sweep::sweep(&shifted, preemption, budget)?;
        let new_faults = faults(&shifted, &again).into_iter();
        let undone = new_faults.filter(|&(time, _)| is_within(&carries, time));
        let undone = total(undone.map(|(_, amount)| amount.abs()));
        // What the new sweep leaves in those stretches still has to be carried by waves.
        if undone <= carried / 4 {
            let flow = RunFlow::new(&shifted, again);
            return flow.with_demands(problem, budget).map(Some);
        }
    }
    Ok(None)
}

/// In time order: what each short job lacks at its deadline, and as a negative amount each idle run.
fn faults(problem: &FlowProblem, start: &Start) -> Vec<(Ticks, Ticks)> {
    let idle = start.idle.iter();
    let mut faults: Vec<_> = idle.map(|run| (run.start, -run.amount())).collect();
    for (job, &missing) in problem.jobs.iter().zip(&start.missing) {
        if missing > 0 {
            faults.push((job.deadline, missing));
        }
    }
    faults.sort_unstable();
    faults
}

fn carries(problem: &FlowProblem, start: &Start) -> Vec<Carry> {
    let windows = problem.jobs.iter().map(|job| job.deadline - job.release);
    let mean_window = total(windows) / problem.jobs.len().max(1) as i128;
    let far = (mean_window as Ticks).saturating_mul(FAR);
    if far >= problem.horizon() {
        return Vec::new();
    }
    let faults = faults(problem, start);
    let all = total(faults.iter().map(|&(_, amount)| amount));
    let (mut carries, mut before) = (Vec::new(), 0);
    for &[(start, amount), (end, _)] in faults.array_windows() {
        before += i128::from(amount);
        // Only what has its opposite on the far side is carried.
        let opposite = before - all;
        let amount = before.clamp(opposite.min(0), opposite.max(0)) as Ticks;
        if end - start > far && amount != 0 {
            carries.push(Carry { start, end, amount });
        }
    }
    carries
}

/// Each job changes by half of what it could at most, so that it stays easy to place.
fn change_demands(problem: &mut FlowProblem, carry: &Carry, place: Ticks) {
    let from = carry.start + (carry.end - carry.start) / place;
    let first = problem.jobs.partition_point(|job| job.release < from);
    let mut left = carry.amount;
    for job in &mut problem.jobs[first..] {
        if left == 0 || job.release >= carry.end {
            return;
        }
        let change = left.clamp(-job.amount / 2, (job.room() - job.amount) / 2);
        job.amount += change;
        left -= change;
    }
}

fn is_within(carries: &[Carry], time: Ticks) -> bool {
    let next = carries.get(carries.partition_point(|carry| carry.end <= time));
    next.is_some_and(|carry| carry.start < time)
}

fn total(amounts: impl Iterator<Item = Ticks>) -> i128 {
    amounts.map(i128::from).sum()
}
