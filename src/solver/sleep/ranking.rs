//! Which of two valid plans is the better answer.

use crate::support::sum;
use crate::{JobPlan, Options, Problem, Schedule};

/// Serving the jobs comes before the bill. The bills of different jobs are not compared.
pub fn beats(rival: &Schedule, best: &Schedule, problem: &Problem, options: &Options) -> bool {
    let (its_failures, best_failures) = (failures(rival, problem), failures(best, problem));
    if its_failures != best_failures {
        return its_failures < best_failures;
    }
    let position = |plan: &JobPlan| plan.job;
    let has_same_jobs = rival
        .jobs
        .iter()
        .map(position)
        .eq(best.jobs.iter().map(position));
    has_same_jobs && cost(rival, problem, options) < cost(best, problem, options)
}

/// What a plan does to the jobs of one priority. The fields are in the order of their weight.
#[derive(PartialEq, PartialOrd)]
struct Failures {
    priority: f64,
    dropped: usize,
    late: usize,
    lateness: f64,
}

/// From the highest priority down, so that the lesser list belongs to the better plan.
fn failures(schedule: &Schedule, problem: &Problem) -> Vec<Failures> {
    let failure = |job: usize, lateness: Option<f64>| Failures {
        priority: problem.jobs[job].priority,
        dropped: usize::from(lateness.is_none()),
        late: usize::from(lateness.is_some()),
        lateness: lateness.unwrap_or(0.0),
    };
    let dropped = schedule.unscheduled.iter();
    let mut failures: Vec<_> = dropped.map(|job| failure(job.job, None)).collect();
    for plan in schedule.jobs.iter().filter(|plan| plan.lateness.is_some()) {
        failures.push(failure(plan.job, plan.lateness));
    }
    failures.sort_by(|a, b| b.priority.total_cmp(&a.priority));
    failures.dedup_by(|next, kept| {
        let joins = next.priority == kept.priority;
        if joins {
            kept.dropped += next.dropped;
            kept.late += next.late;
            kept.lateness += next.lateness;
        }
        joins
    });
    failures
}

/// The energy or bill, plus the gain that `min_gain` asks of the jobs that left their hints.
fn cost(schedule: &Schedule, problem: &Problem, options: &Options) -> f64 {
    let has_moved = |plan: &&JobPlan| match problem.hints.get(&plan.job) {
        Some(hint) if !options.preemption => {
            let top_level = problem.costs[problem.jobs[plan.job].cost.0].top_level();
            let speed = hint.speed.or(top_level.map(|level| level.speed));
            (hint.start, speed) != (plan.start, Some(plan.speed))
        }
        _ => false,
    };
    let moved = schedule.jobs.iter().filter(has_moved);
    let at_stake = sum(moved.map(|plan| plan.bill.map_or(plan.energy, f64::abs)));
    schedule.bill.unwrap_or(schedule.energy) + options.min_gain * at_stake
}
