//! The rules on `now`, running jobs, hints and `after`.

use super::check::Check;
use crate::problem::{Hint, Job, Problem, Running};
use crate::{OnInfeasible, Options};

impl Check {
    /// Says whether both ends of the window are good. Only a job that may be dropped or end late
    /// can have a window that is empty.
    pub fn window(&mut self, position: usize, problem: &Problem, options: &Options) -> bool {
        let job = &problem.jobs[position];
        let is_fact =
            problem.takes_running_as_fact(options) && problem.running.contains_key(&position);
        if is_fact || options.on_infeasible != OnInfeasible::Reject {
            return self.finite("release", job.release) & self.finite("deadline", job.deadline);
        }
        let is_good = self.span(("release", job.release), ("deadline", job.deadline));
        match problem.now {
            Some(now) if is_good && job.deadline <= now => {
                let message = format!(
                    "must be later than `now` ({now:?}), but is {:?}; to plan the job all the \
                     same, set `on_infeasible` to \"late\"",
                    job.deadline
                );
                self.fail("deadline", message)
            }
            _ => is_good,
        }
    }

    pub fn hint(&mut self, hint: &Hint) {
        self.finite("hint/start", hint.start);
        if let Some(speed) = hint.speed {
            self.above("hint/speed", speed, 0.0);
        }
    }

    /// A list of the wrong length is no fault: like any hint that does not fit, it is ignored.
    pub fn hint_machines(&mut self, position: usize, named: &[usize], problem: &Problem) {
        if !problem.hints.contains_key(&position) {
            self.fail("hint/machines", "needs a hint with a `start`");
        }
        self.machine_list("hint/machines", named, problem.machine_count());
    }

    pub fn running(&mut self, running: &Running, job: &Job, problem: &Problem, options: &Options) {
        if let Some(speed) = running.speed {
            self.above("running/speed", speed, 0.0);
        }
        if let Some(named) = &running.machines {
            self.machine_list("running/machines", named, problem.machine_count());
        }
        if let Some(since) = running.since {
            self.since(since, problem.now);
        }
        if !options.preemption {
            self.running_gang(running, job, problem);
        }

        let cost = problem.costs.get(job.cost.0);
        let has_top_speed = cost.is_none_or(|cost| cost.top_speed().is_finite());
        if running.speed.is_some() || has_top_speed {
            return;
        }
        let is_overdue = job.deadline <= problem.now.unwrap_or(job.release);
        if running.since.is_some() || (is_overdue && problem.takes_running_as_fact(options)) {
            let message = "is needed to tell when the job ends, since it has no top speed";
            self.fail("running/speed", message);
        }
    }

    fn since(&mut self, since: f64, now: Option<f64>) {
        if !self.finite("running/since", since) {
            return;
        }
        let message = match now {
            None => "needs `now`, to tell how much of the work is done".to_owned(),
            Some(now) if since > now => {
                format!("must not be later than `now` ({now:?}), but is {since:?}")
            }
            Some(_) => return,
        };
        self.fail("running/since", message);
    }

    fn machine_list(&mut self, field: &str, named: &[usize], machines: usize) {
        let mut named = named.to_vec();
        named.sort_unstable();
        if named.last().is_some_and(|&last| last >= machines) {
            self.fail(field, "names a machine that the problem does not have");
        } else if named.array_windows().any(|[a, b]| a == b) {
            self.fail(field, "names a machine twice");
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

    pub fn after(&mut self, position: usize, problem: &Problem, options: &Options) {
        let earlier = problem.jobs_before(position);
        if earlier.is_empty() {
            return;
        }
        if options.preemption {
            let message =
                "can only be kept by a plan without preemption; set `preemption` to false";
            self.fail("after", message);
        } else if problem.running.contains_key(&position) {
            let message = "names jobs that have yet to end, but this job is already running; \
                           leave `after` out once a job has begun";
            self.fail("after", message);
        }
        if let Some(index) = earlier.iter().position(|&job| job >= problem.jobs.len()) {
            let message = "names a job that the problem does not have";
            self.fail(&format!("after/{index}"), message);
        }
    }
}
