//! The rules on a problem's values, shared by the library and the JSON reader.

mod check;
mod cost;
mod live;
mod sleep;
mod steps;

use std::collections::BTreeSet;

use super::{CostId, Job, MachineGroup, Problem};
use crate::{Fault, OnInfeasible, Options, Subject};
use check::Check;

/// A schedule lists every machine, so a count near `usize::MAX` could never be answered.
const MOST_MACHINES: usize = 1 << 24;

impl Problem {
    /// Every bad value, up to [`Fault::MOST_REPORTED`]. The solver relies on there being none.
    pub(crate) fn faults(&self, options: &Options) -> Vec<Fault> {
        self.all_faults(options)
            .take(Fault::MOST_REPORTED)
            .collect()
    }

    /// Every bad value, found as the iterator advances.
    pub(crate) fn all_faults(&self, options: &Options) -> impl Iterator<Item = Fault> {
        let groups = self.machines.iter().enumerate();
        let costs = self.costs.iter().enumerate();
        let jobs = self.jobs.iter().enumerate();
        let machines = self.machine_count();
        let circle = self.chained_jobs().err();
        Check::run(Subject::Problem, |check| check.problem(self, options))
            .into_iter()
            .chain(groups.flat_map(|(position, group)| {
                Check::run(Subject::Machines(position), |check| check.group(group))
            }))
            .chain(self.asleep_faults(options))
            .chain(costs.flat_map(|(position, cost)| {
                Check::run(Subject::Cost(CostId(position)), |check| check.cost(cost))
            }))
            .chain(jobs.flat_map(move |(position, job)| {
                Check::run(Subject::Job(position), |check| {
                    check.job(position, self, options);
                    if !options.preemption {
                        let is_running = self.running.contains_key(&position);
                        check.gang(job, is_running, machines, options);
                    }
                })
            }))
            .chain(self.hints.iter().flat_map(|(&position, hint)| {
                self.check_of_job(position, "hint", |check, _| check.hint(hint))
            }))
            .chain(self.running.iter().flat_map(move |(&position, running)| {
                self.check_of_job(position, "running", |check, job| {
                    check.running(running, job, self, options);
                })
            }))
            .chain(self.hint_machines.iter().flat_map(|(&position, named)| {
                self.check_of_job(position, "hint", |check, _| {
                    check.hint_machines(position, named, self);
                })
            }))
            .chain(self.after.keys().flat_map(move |&position| {
                self.check_of_job(position, "after", |check, _| {
                    check.after(position, self, options);
                    if circle == Some(position) {
                        check.fail("after", "leads in a circle back to this job");
                    }
                })
            }))
            .chain(self.missing_top_speeds(options))
    }

    /// A job can end "as early as it can" only if it has a top speed.
    fn missing_top_speeds(&self, options: &Options) -> Vec<Fault> {
        if options.on_infeasible != OnInfeasible::Late {
            return Vec::new();
        }
        let used: BTreeSet<usize> = self.jobs.iter().map(|job| job.cost.0).collect();
        let mut faults = Vec::new();
        for (id, cost) in self.costs.iter().enumerate() {
            if used.contains(&id) && !cost.terms().is_empty() && cost.max_speed == f64::INFINITY {
                let message = "is needed with `on_infeasible` \"late\": without a top speed a \
                               late job has no earliest end";
                faults.push(Fault::new(Subject::Cost(CostId(id)), "max_speed", message));
            }
        }
        faults
    }

    /// Checks a `field` that was set for the job at `position`, which may not exist.
    fn check_of_job(
        &self,
        position: usize,
        field: &str,
        rules: impl FnOnce(&mut Check, &Job),
    ) -> Vec<Fault> {
        Check::run(Subject::Job(position), |check| {
            match self.jobs.get(position) {
                Some(job) => rules(check, job),
                None => _ = check.fail(field, "is set for a job that the problem does not have"),
            }
        })
    }
}

impl Check {
    fn problem(&mut self, problem: &Problem, options: &Options) {
        if problem.machines.is_empty() {
            self.fail("machines", "must hold at least one machine");
        } else if problem.machine_count() > MOST_MACHINES {
            let message = format!("must not hold more than {MOST_MACHINES} machines");
            self.fail("machines", message);
        }
        self.at_least("idle_power", problem.idle_power, 0.0);
        self.above("effort", options.effort, 0.0);
        self.at_least("min_gain", options.min_gain, 0.0);
        if let Some(now) = problem.now {
            self.finite("now", now);
        }
        if let Some(steps) = &problem.energy_prices {
            self.energy_prices(steps, problem);
        }
        self.power_caps(&problem.power_caps, options.preemption);
        if let Some(sleep) = &problem.sleep {
            self.sleep(sleep, problem.idle_power);
        }
    }

    fn group(&mut self, group: &MachineGroup) {
        self.positive_count("count", group.count);
        self.each("unavailable", &group.outages, |check, &(start, end)| {
            check.span(("start", start), ("end", end));
        });
    }

    fn job(&mut self, position: usize, problem: &Problem, options: &Options) {
        let job = &problem.jobs[position];
        let window = self.window(position, problem, options);
        if window && (job.deadline - job.release).is_infinite() {
            self.fail(
                "deadline",
                "is so far from `release` that the difference overflows a 64-bit float; \
                 rescale the times to a larger unit",
            );
        }
        // A job that took no time has neither window nor work, and is dropped for the first.
        let is_void = job.work == 0.0
            && window
            && !job.has_window()
            && options.on_infeasible == OnInfeasible::Drop
            && !problem.running.contains_key(&position);
        if !is_void && self.above("work", job.work, 0.0) && job.work.is_subnormal() {
            self.fail(
                "work",
                "is too small for a 64-bit float to hold its digits; rescale it to a smaller unit",
            );
        }
        self.positive_count("max_parallelism", job.max_parallelism);
        self.finite("priority", job.priority);
        if job.cost.0 >= problem.costs.len() {
            self.fail("cost", "names a cost function of another problem");
        }
    }

    fn gang(&mut self, job: &Job, is_running: bool, machines: usize, options: &Options) {
        let width = job.max_parallelism;
        let must_run = is_running || options.on_infeasible == OnInfeasible::Reject;
        if (1..width).contains(&machines) && must_run {
            let message = format!(
                "is {width}, but there are only {machines} machines; without preemption a job \
                 takes exactly that many"
            );
            self.fail("max_parallelism", message);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Cost;

    fn places(problem: &Problem) -> Vec<(Subject, String)> {
        let faults = problem.faults(&Options::new()).into_iter();
        faults.map(|fault| (fault.subject, fault.field)).collect()
    }

    #[test]
    fn values_that_json_cannot_spell_are_faults_too() {
        let mut problem = Problem::new();
        problem.add_machines(MachineGroup::new(usize::MAX).with_outage(0.0, f64::NAN));
        problem.set_default_cost(Cost::table([(1.0, f64::INFINITY)]).with_max_speed(f64::NAN));
        let foreign = Problem::new().add_cost(Cost::power_law(1.0, 2.0));
        problem.add_job(Job::new(f64::NAN, 1.0, 1.0).with_cost(foreign));
        let expected = [
            (Subject::Problem, "machines"),
            (Subject::Machines(0), "unavailable/0/end"),
            (Subject::Cost(CostId::DEFAULT), "max_speed"),
            (Subject::Cost(CostId::DEFAULT), "levels/0/power"),
            (Subject::Job(0), "release"),
            (Subject::Job(0), "cost"),
        ];
        let expected = expected.map(|(subject, field)| (subject, field.to_owned()));
        assert_eq!(places(&problem), expected);
    }

    #[test]
    fn the_list_of_faults_is_bounded() {
        let mut problem = Problem::new();
        (0..500).for_each(|_| problem.add_job(Job::new(0.0, 0.0, 0.0)));
        assert_eq!(problem.faults(&Options::new()).len(), Fault::MOST_REPORTED);
    }
}
