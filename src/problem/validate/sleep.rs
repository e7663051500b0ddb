//! The rules on sleep, and on machines that begin asleep.

use std::collections::BTreeSet;

use super::check::Check;
use crate::{Fault, Options, Problem, Sleep, Subject};

impl Check {
    pub(super) fn sleep(&mut self, sleep: &Sleep, idle_power: f64) {
        let has_power = self.at_least("sleep/power", sleep.power, 0.0);
        if has_power && (0.0..sleep.power).contains(&idle_power) {
            let message = format!(
                "must be at most `idle_power` ({idle_power:?}), but is {:?}",
                sleep.power
            );
            self.fail("sleep/power", message);
        }
        for (name, transition) in [("down", sleep.down), ("up", sleep.up)] {
            let Some(transition) = transition else {
                continue;
            };
            self.at_least(&format!("sleep/{name}/time"), transition.time, 0.0);
            let field = format!("sleep/{name}/power");
            if self.at_least(&field, transition.power, 0.0)
                && has_power
                && transition.power < sleep.power
            {
                let message = format!(
                    "must be at least a sleeping machine's `power` ({:?}), but is {:?}",
                    sleep.power, transition.power
                );
                self.fail(&field, message);
            }
        }
        self.at_least("sleep/least_time", sleep.least_time, 0.0);
    }
}

impl Problem {
    /// A group can be asleep only if machines may sleep, and the running jobs do not need it.
    pub(super) fn asleep_faults(&self, options: &Options) -> Vec<Fault> {
        let mut faults = Vec::new();
        if !self.machines.iter().any(|group| group.is_asleep) {
            return faults;
        }
        let named = self.running.values().flat_map(|running| &running.machines);
        let busy: BTreeSet<usize> = named.flatten().copied().collect();
        let mut shortage = self.shortage_of_awake_machines(options);
        let mut machines = 0..0_usize;
        for (position, group) in self.machines.iter().enumerate() {
            machines = machines.end..machines.end.saturating_add(group.count);
            let message = if !group.is_asleep {
                None
            } else if self.sleep.is_none() {
                Some("needs `sleep`, which says how long a machine takes to come up".to_owned())
            } else if busy.range(machines.clone()).next().is_some() {
                Some("is true, but a running job names a machine of this group".to_owned())
            } else {
                shortage.take()
            };
            if let Some(message) = message {
                faults.push(Fault::new(Subject::Machines(position), "asleep", message));
            }
        }
        faults
    }

    /// Says so if the jobs that run as the plan begins fit only with the machines that are asleep.
    fn shortage_of_awake_machines(&self, options: &Options) -> Option<String> {
        let start = self.horizon().0;
        let mut needed = 0_usize;
        for job in self.running.keys().filter_map(|&job| self.jobs.get(job)) {
            if !options.preemption && (self.now.is_some() || job.release == start) {
                needed = needed.saturating_add(job.max_parallelism);
            }
        }
        let awake = self.machines.iter().filter(|group| !group.is_asleep);
        let awake = awake.fold(0_usize, |count, group| count.saturating_add(group.count));
        (awake < needed && needed <= self.machine_count()).then(|| {
            format!(
                "is true, but the running jobs are on {needed} machine(s), and {awake} are awake"
            )
        })
    }
}
