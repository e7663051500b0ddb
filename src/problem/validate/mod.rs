//! The rules on a problem's values, shared by the library and the JSON reader.

mod check;
mod cost;
mod sleep;
mod steps;

use super::{CostId, Hint, Job, MachineGroup, Problem, Running};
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
                    check.job(job, self.costs.len(), options);
                    if !options.preemption {
                        check.gang(job, machines, options);
                    }
                })
            }))
            .chain(self.hints.iter().flat_map(|(&position, hint)| {
                self.check_of_job(position, "hint", |check, _| check.hint(hint))
            }))
            .chain(self.running.iter().flat_map(move |(&position, running)| {
                self.check_of_job(position, "running", |check, job| {
                    check.running(running, machines);
                    if !options.preemption {
                        check.running_gang(running, job, self);
                    }
                })
            }))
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
        if let Some(steps) = &problem.energy_prices {
            self.energy_prices(steps, problem.horizon());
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

    fn job(&mut self, job: &Job, known_costs: usize, options: &Options) {
        let window = if options.on_infeasible == OnInfeasible::Drop {
            self.finite("release", job.release) & self.finite("deadline", job.deadline)
        } else {
            self.span(("release", job.release), ("deadline", job.deadline))
        };
        if window && (job.deadline - job.release).is_infinite() {
            self.fail(
                "deadline",
                "is so far from `release` that the difference overflows a 64-bit float; \
                 rescale the times to a larger unit",
            );
        }
        // A job that took no time has neither window nor work, and is dropped for the first.
        let is_void = window && !job.has_window() && job.work == 0.0;
        if !is_void && self.above("work", job.work, 0.0) && job.work.is_subnormal() {
            self.fail(
                "work",
                "is too small for a 64-bit float to hold its digits; rescale it to a smaller unit",
            );
        }
        self.positive_count("max_parallelism", job.max_parallelism);
        self.finite("priority", job.priority);
        if job.cost.0 >= known_costs {
            self.fail("cost", "names a cost function of another problem");
        }
    }

    fn gang(&mut self, job: &Job, machines: usize, options: &Options) {
        let width = job.max_parallelism;
        if (1..width).contains(&machines) && options.on_infeasible != OnInfeasible::Drop {
            let message = format!(
                "is {width}, but there are only {machines} machines; without preemption a job \
                 takes exactly that many"
            );
            self.fail("max_parallelism", message);
        }
    }

    fn hint(&mut self, hint: &Hint) {
        self.finite("hint/start", hint.start);
        if let Some(speed) = hint.speed {
            self.above("hint/speed", speed, 0.0);
        }
    }

    fn running(&mut self, running: &Running, machines: usize) {
        if let Some(speed) = running.speed {
            self.above("running/speed", speed, 0.0);
        }
        let mut named = running.machines.clone().unwrap_or_default();
        named.sort_unstable();
        if named.last().is_some_and(|&last| last >= machines) {
            self.fail(
                "running/machines",
                "names a machine that the problem does not have",
            );
        } else if named.array_windows().any(|[a, b]| a == b) {
            self.fail("running/machines", "names a machine twice");
        }
    }

    /// The rules that hold only where `running` binds the plan.
    fn running_gang(&mut self, running: &Running, job: &Job, problem: &Problem) {
        let cost = problem.costs.get(job.cost.0);
        if let (Some(speed), Some(cost)) = (running.speed, cost)
            && speed > 0.0
            && !cost.allows(speed)
        {
            let message = format!("is {speed:?}, which the job's cost function does not allow");
            self.fail("running/speed", message);
        }
        let (named, width) = (running.machines.as_ref().map(Vec::len), job.max_parallelism);
        if let Some(named) = named.filter(|&named| named != width) {
            let message = format!("names {named} machine(s), but `max_parallelism` is {width}");
            self.fail("running/machines", message);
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
