//! What sleep would save on a schedule that is given, such as a log's.
//!
//! Only the number of busy machines is known. Think of them as a stack: jobs take the lowest free
//! machines, so the machine at height k rests whenever the load is at most k. That is the seating
//! with the longest rests.

use super::rests::RestCosts;
use crate::schedule::Rest;
use crate::support::load_over_time;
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
    let clipped = blocks
        .into_iter()
        .map(|(start, end, machines)| (start.max(period.0), end.min(period.1), machines));
    let mut loads: Vec<_> = clipped.filter(|(start, end, _)| start < end).collect();
    // All machines count as busy before and after the period, which begins and ends every rest.
    loads.push((f64::NEG_INFINITY, period.0, count));
    loads.push((period.1, f64::INFINITY, count));

    // The free machines from the top down: since when, and up to which height.
    let mut free: Vec<(f64, u32)> = Vec::new();
    let (mut rests, mut busy) = (Vec::new(), count as u32);
    for (now, load) in load_over_time(loads) {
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
