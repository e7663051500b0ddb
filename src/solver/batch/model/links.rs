//! What `after` means for the planner: the links between gangs, and narrower windows.

use std::collections::{BTreeMap, BTreeSet};

use super::Plan;
use super::gang::holds;
use crate::{DropReason, Dropped, Problem};

/// The place of a job in its chains. Other jobs are named by their position in the problem.
#[derive(Debug)]
pub struct Links {
    /// The jobs that must end before it starts.
    pub earlier: Vec<u32>,
    /// The jobs that wait for it.
    pub later: Vec<u32>,
    /// When it must end for those that wait to be in time at top speed.
    pub due: f64,
    /// The highest priority among it and all that wait for it.
    pub priority: f64,
}

/// By position, the links of each job that has any.
pub fn of(problem: &Problem) -> BTreeMap<usize, Links> {
    let chained = problem.chained_jobs().unwrap_or_default();
    let mut all = BTreeMap::new();
    for &job in &chained {
        let links = Links {
            earlier: problem.jobs_before(job).iter().map(|&j| j as u32).collect(),
            later: Vec::new(),
            due: problem.jobs[job].deadline,
            priority: problem.jobs[job].priority,
        };
        all.insert(job, links);
    }
    for &job in chained.iter().rev() {
        let latest_start = (all[&job].due - problem.least_duration(job)).next_down();
        let priority = all[&job].priority;
        for &earlier in problem.jobs_before(job) {
            all.entry(earlier).and_modify(|links| {
                links.later.push(job as u32);
                links.due = links.due.min(latest_start);
                links.priority = links.priority.max(priority);
            });
        }
    }
    all
}

/// Adds the jobs that follow one of `dropped`, directly or through others, and returns those.
pub fn drop_followers(problem: &Problem, dropped: &mut Vec<Dropped>) -> BTreeSet<usize> {
    let mut followers = BTreeSet::new();
    if problem.after.is_empty() {
        return followers;
    }
    let mut gone: BTreeSet<usize> = dropped.iter().map(|dropped| dropped.job).collect();
    for job in problem.chained_jobs().unwrap_or_default() {
        if (problem.jobs_before(job).iter()).any(|earlier| gone.contains(earlier)) {
            gone.insert(job);
            followers.insert(job);
        }
    }
    dropped.retain(|dropped| !followers.contains(&dropped.job));
    let reason = DropReason::FollowsDropped;
    dropped.extend(followers.iter().map(|&job| Dropped { job, reason }));
    followers
}

/// Releases each job no sooner than those that it follows could end at top speed. A job that is
/// then too late is added to `dropped`. `plan`, by position or empty, stays valid despite rounding.
pub fn delay_releases(problem: &mut Problem, plan: &Plan, dropped: &mut Vec<Dropped>) {
    for job in problem.chained_jobs().unwrap_or_default() {
        let end = |&earlier: &usize| problem.jobs[earlier].release + top_duration(problem, earlier);
        let Some(ready) = problem.jobs_before(job).iter().map(end).reduce(f64::max) else {
            continue;
        };
        let (own, duration) = (problem.jobs[job], top_duration(problem, job));
        let fits_from = |start| start < own.deadline && holds(start, own.deadline, duration);
        if let Some(Some(placed)) = plan.get(job) {
            problem.jobs[job].release = ready.min(placed.block.start).max(own.release);
        } else if fits_from(ready) {
            problem.jobs[job].release = ready.max(own.release);
        } else if plan.is_empty() && fits_from(own.release) {
            let reason = DropReason::ChainTooLong;
            dropped.push(Dropped { job, reason });
        }
    }
}

/// Makes each job due in time for those that follow it, which must all be kept unless `plan`, by
/// position or empty, leaves them out.
pub fn advance_deadlines(problem: &mut Problem, plan: &Plan) {
    for job in problem.chained_jobs().unwrap_or_default().into_iter().rev() {
        if let Some(None) = plan.get(job) {
            continue;
        }
        let latest_start = problem.jobs[job].deadline - top_duration(problem, job);
        for earlier in problem.jobs_before(job).to_vec() {
            let own = problem.jobs[earlier];
            let soonest_end = match plan.get(earlier) {
                Some(Some(placed)) => placed.block.end,
                _ => (own.release + problem.least_duration(earlier)).max(own.release.next_up()),
            };
            let deadline = own.deadline.min(latest_start.max(soonest_end));
            problem.jobs[earlier].deadline = deadline;
        }
    }
}

/// Heeds no speed that a running job keeps, since a client who checks the bound need not.
fn top_duration(problem: &Problem, job: usize) -> f64 {
    let job = &problem.jobs[job];
    job.volume() / problem.costs[job.cost.0].top_speed()
}
