//! A problem with sleep as the planners see it: free machines draw one power, and a group that
//! begins asleep has an outage until it could be up.

use crate::problem::Step;
use crate::schedule::Rest;
use crate::{MachineGroup, Problem, Sleep};

/// The problem whose bound also holds with sleep.
pub fn at_sleep_power(problem: &Problem, sleep: &Sleep) -> Problem {
    let start = problem.horizon().0;
    let mut restated = problem.clone();
    // Seating keeps machines warm for the least time, and no longer sees the true idle power.
    restated.sleep = Some(sleep.with_least_time(sleep.shortest_that_pays(problem.idle_power)));
    restated.idle_power = sleep.power;
    for group in restated.machines.iter_mut().filter(|group| group.is_asleep) {
        let outage = early_outage(group, sleep, start);
        // Seating finds the first rest of the groups that stay marked; `before_outages` the others'.
        group.is_asleep = outage.is_none();
        let end = outage.unwrap_or(sleep.woken_at(start));
        if start < end {
            group.outages.push((start, end));
        }
    }
    restated
}

/// The problem in which every free machine draws `idle_power`. An outage draws nothing, so what
/// the asleep groups draw until they could be up is taken off the caps.
pub fn at_idle_power(problem: &Problem, sleep: &Sleep, idle_power: f64) -> Problem {
    let mut restated = at_sleep_power(problem, sleep);
    restated.idle_power = idle_power;
    let asleep = problem.machines.iter().filter(|group| group.is_asleep);
    let drawn = idle_power * asleep.map(|group| group.count as f64).sum::<f64>();
    let woken_at = sleep.woken_at(problem.horizon().0);
    for cap in &problem.power_caps {
        if drawn > 0.0 && cap.start < woken_at {
            restated.power_caps.push(Step {
                start: cap.start,
                end: cap.end.min(woken_at),
                value: (cap.value - drawn).max(0.0),
            });
        }
    }
    restated
}

/// The first rests of the asleep groups that an outage takes before they could run a job.
pub fn before_outages(problem: &Problem, sleep: &Sleep) -> Vec<Rest> {
    let (start, last) = problem.horizon();
    let mut rests = Vec::new();
    for (machines, group) in problem.numbered_groups() {
        if group.is_asleep
            && let Some(outage) = early_outage(group, sleep, start)
            && start < outage.min(last)
        {
            let mut rest = Rest::awake((start, outage.min(last)), machines, true, last);
            rest.stays_off |= outage < sleep.woken_at(start);
            rests.push(rest);
        }
    }
    rests
}

/// When an outage takes an asleep group, if that is no later than it could be up.
fn early_outage(group: &MachineGroup, sleep: &Sleep, start: f64) -> Option<f64> {
    let outages = group.merged_outages();
    let (down, _) = outages.into_iter().find(|&(_, up)| up > start)?;
    (down <= sleep.woken_at(start)).then_some(down)
}
