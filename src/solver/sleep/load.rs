//! What sleep would save on a schedule that is given, such as a log's.
//!
//! Only the number of busy machines is known. Think of them as a stack: jobs take the lowest free
//! machines, so the machine at height k rests whenever the load is at most k. That is the seating
//! with the longest rests.

use super::rests::RestCosts;
use crate::schedule::Rest;
use crate::support::sort_key;
use crate::tariff::Tariff;
use crate::{Problem, Sleep};

/// The rests within `period` between `blocks`, each a start, an end and a number of machines. A
/// rest is slept through where that is cheaper; caps and `asleep` are not heeded.
pub fn rests_of_load(
    problem: &Problem,
    sleep: &Sleep,
    period: (f64, f64),
    blocks: impl Iterator<Item = (f64, f64, f64)>,
) -> Vec<Rest> {
    // A machine must be up on both sides of an outage, as it must for a job.
    let mut blocks: Vec<_> = blocks.collect();
    for group in &problem.machines {
        for (start, end) in group.merged_outages() {
            blocks.push((start, end, group.count as f64));
        }
    }
    let count = problem.machine_count() as f64;
    let mut changes = vec![(period.0, 0.0), (period.1, count)];
    for (start, end, machines) in blocks {
        let (start, end) = (start.max(period.0), end.min(period.1));
        if start < end {
            changes.extend([(start, machines), (end, -machines)]);
        }
    }
    changes.sort_by_key(|&(time, _)| sort_key(time));

    // The free machines from the top down: since when, and up to which height.
    let mut free: Vec<(f64, u32)> = Vec::new();
    let (mut rests, mut load, mut busy) = (Vec::new(), 0.0, count as u32);
    for together in changes.chunk_by(|a, b| a.0 == b.0) {
        let now = together[0].0;
        load += together.iter().map(|&(_, change)| change).sum::<f64>();
        // A log may use more machines than there are.
        let needed = load.min(count) as u32;
        if needed < busy {
            free.push((now, busy));
            busy = needed;
        }
        while busy < needed
            && let Some((since, top)) = free.pop()
        {
            let woken = busy..top.min(needed);
            busy = woken.end;
            rests.push(Rest::awake((since, now), woken, false, period.1));
            if busy < top {
                free.push((since, top));
            }
        }
    }
    let tariff = Tariff::of(problem);
    costs(problem, sleep, tariff.as_ref()).sleep_where_cheaper(&mut rests);
    rests
}

/// How much less `rests` take than if all were awake: in energy, or with a tariff in its bill.
pub fn saved(problem: &Problem, sleep: &Sleep, rests: &[Rest], tariff: Option<&Tariff>) -> f64 {
    let costs = costs(problem, sleep, tariff);
    let awake: Vec<Rest> = rests.iter().map(|rest| rest.with_sleep(false)).collect();
    costs.surplus(&awake) - costs.surplus(rests)
}

fn costs<'a>(problem: &Problem, sleep: &'a Sleep, tariff: Option<&'a Tariff>) -> RestCosts<'a> {
    RestCosts {
        sleep,
        idle_power: problem.idle_power,
        tariff,
    }
}
