//! The problem that is left at `now`, and the one that a plan with late jobs has solved.

use std::borrow::Cow;

use super::{Job, Problem};
use crate::solver::tolerance::{MOST_ROUNDING, NEGLIGIBLE};
use crate::support::spacing;
use crate::{JobPlan, OnInfeasible, Options};

/// A running job that has used up its work is taken to need this many times less again.
const OVERRUN_DIVISOR: f64 = 10.0;

impl Problem {
    /// No job is released before `now`, and a running job has only the work that is left.
    /// Deadlines stay, so some windows may be empty.
    pub(crate) fn left_at_now(&self) -> Cow<'_, Self> {
        let Some(now) = self.now else {
            return Cow::Borrowed(self);
        };
        let mut left = self.clone();
        for job in &mut left.jobs {
            job.release = job.release.max(now);
        }
        for (&position, running) in &mut left.running {
            let job = &mut left.jobs[position];
            job.release = now;
            if let Some(since) = running.since.take() {
                let top_speed = self.costs[job.cost.0].top_speed();
                let speed = *running.speed.get_or_insert(top_speed);
                job.work = work_left(job, speed, since, now);
            }
        }
        Cow::Owned(left)
    }

    /// Each job that ends late in `plans` is due at its finish.
    pub(crate) fn due_at(&self, plans: &[JobPlan]) -> Cow<'_, Self> {
        let mut due = Cow::Borrowed(self);
        for plan in plans {
            if plan.finish > self.jobs[plan.job].deadline {
                due.to_mut().jobs[plan.job].deadline = plan.finish;
            }
        }
        due
    }

    /// Whether a running job goes on whatever its deadline, the outages and the caps say.
    pub(crate) fn takes_running_as_fact(&self, options: &Options) -> bool {
        !options.preemption && (self.now.is_some() || options.on_infeasible != OnInfeasible::Reject)
    }

    /// The time that a job takes at full width and at the highest speed open to it, which for a
    /// running job may be the one it keeps. 0 if it has no top speed.
    pub(crate) fn least_duration(&self, position: usize) -> f64 {
        let job = &self.jobs[position];
        let kept = self.running.get(&position).and_then(|job| job.speed);
        job.volume() / kept.unwrap_or_else(|| self.costs[job.cost.0].top_speed())
    }
}

fn work_left(job: &Job, speed: f64, since: f64, now: f64) -> f64 {
    let rate = job.max_parallelism as f64 * speed;
    let left = job.work - rate * (now - since);
    // A rest that is only rounding, or too short to write as a start and an end, is none.
    let noise = (NEGLIGIBLE * job.work).max(rate * 2.0 * spacing(now, now) / MOST_ROUNDING);
    if left > noise {
        left
    } else {
        job.work / OVERRUN_DIVISOR
    }
}
