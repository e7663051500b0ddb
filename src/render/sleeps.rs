//! The sleeps of a plan, whether it was just made or has been read back from an answer.

use std::collections::HashMap;

use crate::schedule::Rest;
use crate::solver::sleep::rests_of_load;
use crate::support::sort_key;
use crate::{Problem, Schedule};

/// By machine and then by time, so that a plan and its answer give the same picture. Neighbouring
/// machines that sleep together share one.
pub(super) fn of(problem: &Problem, schedule: &Schedule) -> Vec<Rest> {
    let Some(sleep) = &problem.sleep else {
        return Vec::new();
    };
    let mut rests = if !schedule.rests.is_empty() {
        schedule.rests.clone()
    } else if !schedule.sleeps.is_empty() {
        by_machine(problem, schedule).flatten().collect()
    } else {
        // An answer without machines lists no sleeps, so they are worked out from its jobs.
        let load = schedule.jobs.iter().map(|plan| {
            let machines = plan.processing_time / (plan.finish - plan.start);
            (plan.start, plan.finish, machines.round().max(1.0))
        });
        rests_of_load(problem, sleep, problem.horizon(), load)
    };
    rests.retain(|rest| rest.is_asleep);
    rests.sort_by_key(|rest| (rest.machines.start, sort_key(rest.start)));
    joined(rests)
}

/// For each machine, the sleeps that the schedule lists.
pub(super) fn by_machine<'a>(
    problem: &'a Problem,
    schedule: &'a Schedule,
) -> impl Iterator<Item = Vec<Rest>> + 'a {
    let (first, last) = problem.horizon();
    let groups = problem.machines.iter();
    let begins_asleep = groups.flat_map(|group| std::iter::repeat_n(group.is_asleep, group.count));
    let machines = (0..).zip(begins_asleep).zip(&schedule.sleeps);
    machines.map(move |((machine, begins_asleep), periods)| {
        let rests = periods.iter().map(|period| {
            let was_off = begins_asleep && period.start <= first;
            Rest::awake(
                (period.start, period.end),
                machine..machine + 1,
                was_off,
                last,
            )
            .with_sleep(true)
        });
        rests.collect()
    })
}

/// `rests` must come by ascending machine.
fn joined(rests: Vec<Rest>) -> Vec<Rest> {
    let mut joined: Vec<Rest> = Vec::new();
    let mut latest = HashMap::<_, usize>::new();
    for rest in rests {
        let key = (rest.start.to_bits(), rest.end.to_bits(), rest.was_off);
        match latest.get(&key).map(|&position| &mut joined[position]) {
            Some(above) if above.machines.end == rest.machines.start => {
                above.machines.end = rest.machines.end;
            }
            _ => {
                latest.insert(key, joined.len());
                joined.push(rest);
            }
        }
    }
    joined
}
