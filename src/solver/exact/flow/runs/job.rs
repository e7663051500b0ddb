//! A job as the sweep sees it.

use crate::solver::exact::flow::{FlowJob, FlowProblem, Run, Ticks};
use crate::support::parallel;

pub struct SweepJob {
    pub index: u32,
    deadline: Ticks,
    /// What it still wanted at `since`.
    pub remaining: Ticks,
    /// When `machines` last changed.
    since: Ticks,
    /// When it next needs attention; its other timers are void.
    pub timer: Ticks,
    /// Machines it can use: 0 once it is finished or due.
    pub width: u32,
    pub machines: u32,
    /// It has no slack left.
    pub is_urgent: bool,
}

/// The jobs as they will be on release, in order of priority.
///
/// The order is by deadline less half the run time: midway between earliest deadline first,
/// which starves long jobs, and least slack first, which starves short ones.
pub fn ranked(problem: &FlowProblem) -> Vec<SweepJob> {
    // The job's index replaces the key's lowest bits, since single words sort fastest.
    let index_mask = problem.jobs.len().next_power_of_two() as u64 - 1;
    let unused_bits = problem.horizon().leading_zeros();
    let keys = problem.jobs.iter().zip(0..).map(|(job, index)| {
        let key = job.deadline - ticks_at(job.amount, job.width) / 2;
        (key as u64) << unused_bits & !index_mask | index
    });
    let mut keys: Vec<u64> = keys.collect();
    parallel::sort_by_key(&mut keys, |&key| key);

    let indices = keys.iter().map(|key| (key & index_mask) as usize);
    indices
        .map(|index| SweepJob::new(index, &problem.jobs[index]))
        .collect()
}

impl SweepJob {
    pub const NO_TIMER: Ticks = -1;

    fn new(index: usize, job: &FlowJob) -> Self {
        let mut released = Self {
            index: index as u32,
            deadline: job.deadline,
            remaining: job.amount,
            since: job.release,
            timer: Self::NO_TIMER,
            width: job.amount.min(Ticks::from(job.width)) as u32,
            machines: 0,
            is_urgent: false,
        };
        released.is_urgent = released.turns_urgent(job.release);
        released.timer = released.next_event(job.release);
        released
    }

    pub fn turns_urgent(&self, now: Ticks) -> bool {
        !self.is_urgent && self.slack(now) < Ticks::from(self.width) && self.remaining_at(now) > 0
    }

    /// Goes on with that many machines, or as many as it can use. Returns the run that this ends.
    #[inline]
    pub fn change(&mut self, now: Ticks, machines: u32) -> Option<Run> {
        let remaining = self.remaining_at(now);
        let usable = if now < self.deadline { remaining } else { 0 };
        self.width = usable.min(Ticks::from(self.width)) as u32;
        let machines = machines.min(self.width);
        if machines == self.machines {
            return None;
        }
        let run = Run {
            start: self.since,
            end: now,
            job: self.index,
            machines: self.machines,
        };
        (self.machines, self.remaining, self.since) = (machines, remaining, now);
        (run.amount() > 0).then_some(run)
    }

    /// When it will be due, finished or out of slack, if nothing changes.
    #[inline]
    pub fn next_event(&self, now: Ticks) -> Ticks {
        if self.width == 0 {
            return Self::NO_TIMER;
        }
        let mut at = self.deadline;
        if self.machines > 0 {
            at = at.min(now + ticks_at(self.remaining_at(now), self.machines));
        }
        if self.machines < self.width && !self.is_urgent {
            at = at.min(now + ticks_at(self.slack(now).max(0), self.width - self.machines));
        }
        at
    }

    fn remaining_at(&self, now: Ticks) -> Ticks {
        self.remaining - Ticks::from(self.machines) * (now - self.since)
    }

    /// The machine time it can still let pass unused.
    fn slack(&self, now: Ticks) -> Ticks {
        Ticks::from(self.width) * (self.deadline - now) - self.remaining_at(now)
    }
}

/// How long `amount` lasts on that many machines. Most jobs are serial, and division is slow.
fn ticks_at(amount: Ticks, machines: u32) -> Ticks {
    if machines == 1 {
        amount
    } else {
        amount / Ticks::from(machines)
    }
}
