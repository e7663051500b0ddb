//! The plain problem that a schedule for a running cluster is held to.
//!
//! The planners restate such a problem too. This is done apart from them, so that a mistake of
//! theirs cannot hide here.

use std::borrow::Cow;

use crate::support::spacing;
use crate::{MachineGroup, OnInfeasible, Options, Problem, Segment};

/// The share of its work that a job is taken to need more once it has used all of it up.
const OVERRUN: f64 = 0.1;

/// Work counts as used up if what is left is this share of it, or takes this many spacings of the
/// floats at `now`: no segment could show so short a run to within a hundredth.
const ROUNDING_SHARE: f64 = 1e-12;
const ROUNDING_SPACINGS: f64 = 200.0;

/// Whether the job at `position` is a fact: a running job that may end late and may not be
/// dropped, and that outages and caps give way to.
pub(super) fn is_fact(problem: &Problem, options: &Options, position: usize) -> bool {
    has_facts(problem, options) && problem.running.contains_key(&position)
}

pub(crate) fn has_facts(problem: &Problem, options: &Options) -> bool {
    let refuses_overruns = problem.now.is_none() && options.on_infeasible == OnInfeasible::Reject;
    !(options.preemption || refuses_overruns || problem.running.is_empty())
}

/// The problem from `now` on, in which each job that may be late is due when `machines` end it,
/// and each outage waits for the running job on its machine. The segments must name known jobs.
pub(super) fn restate<'a>(
    problem: &'a Problem,
    machines: &[Vec<Segment>],
    options: &Options,
) -> Cow<'a, Problem> {
    let is_late_allowed = options.on_infeasible == OnInfeasible::Late;
    if problem.now.is_none() && !is_late_allowed && !has_facts(problem, options) {
        return Cow::Borrowed(problem);
    }
    let mut plain = problem.clone();
    if let Some(now) = problem.now {
        begin_at(&mut plain, now);
    }
    let mut held_until = vec![f64::NEG_INFINITY; machines.len()];
    for (segments, held_until) in machines.iter().zip(&mut held_until) {
        for segment in segments
            .iter()
            .filter(|segment| segment.start < segment.end)
        {
            let is_fact = is_fact(problem, options, segment.job);
            if is_fact {
                *held_until = held_until.max(segment.end);
            }
            if is_fact || is_late_allowed {
                let job = &mut plain.jobs[segment.job];
                job.deadline = job.deadline.max(segment.end);
            }
        }
    }
    plain.machines = with_waiting_outages(&problem.machines, &held_until);
    Cow::Owned(plain)
}

/// Lets nothing start before `now`, and leaves a running job only the work that it still has.
fn begin_at(problem: &mut Problem, now: f64) {
    for job in &mut problem.jobs {
        job.release = job.release.max(now);
    }
    for (&position, running) in &mut problem.running {
        let job = &mut problem.jobs[position];
        job.release = now;
        let Some(since) = running.since.take() else {
            continue;
        };
        let top_speed = || problem.costs[job.cost.0].top_level().map(|top| top.speed);
        running.speed = running.speed.or_else(top_speed);
        let rate = job.max_parallelism as f64 * running.speed.unwrap_or(0.0);
        let done = rate * (now - since);
        let rounding =
            (ROUNDING_SHARE * job.work).max(rate * ROUNDING_SPACINGS * spacing(now, now));
        job.work = if job.work - done > rounding {
            job.work - done
        } else {
            job.work * OVERRUN
        };
    }
}

/// The same machines in the same order, with no outage before the time that each is `held_until`.
/// Machines past the end of that list are not held.
fn with_waiting_outages(groups: &[MachineGroup], held_until: &[f64]) -> Vec<MachineGroup> {
    let mut restated = Vec::with_capacity(groups.len());
    let mut later_machines = held_until;
    for group in groups {
        let own;
        (own, later_machines) = later_machines.split_at(group.count.min(later_machines.len()));
        if group.outages.is_empty() {
            restated.push(group.clone());
            continue;
        }
        for alike in own.chunk_by(|a, b| a == b) {
            let free_from = alike[0];
            let mut outages = group.outages.clone();
            outages.retain(|&(_, end)| end > free_from);
            for (start, _) in &mut outages {
                *start = start.max(free_from);
            }
            restated.push(MachineGroup {
                count: alike.len(),
                outages,
                ..*group
            });
        }
        if own.len() < group.count {
            restated.push(MachineGroup {
                count: group.count - own.len(),
                ..group.clone()
            });
        }
    }
    restated
}
