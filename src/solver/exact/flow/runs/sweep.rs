//! The starting schedule: one pass through time that never leaves a machine idle while a job
//! could use it, serving jobs by priority, and first of all those with no slack left.

use super::budget::{Halt, StepBudget};
use super::idle::IdleStack;
use super::job::{self, SweepJob};
use super::timers::Timers;
use crate::solver::exact::flow::{FlowJob, FlowProblem, Run, Ticks};
use crate::support::RankSet;

/// When a waiting job may take a machine from one of lower priority.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Preemption {
    /// Only once it has no slack. On streams and traces that is as good a start, with a third
    /// fewer segments and a quarter of the migrations.
    #[default]
    WhenUrgent,
    /// At once. Nested windows need it: there a small error takes hundreds of waves to mend.
    AtOnce,
}

pub struct Start {
    /// Each job's own are in time order.
    pub runs: Vec<Run>,
    /// By start.
    pub idle: Vec<Run>,
    /// By job, the demand that is not met.
    pub missing: Vec<Ticks>,
}

struct Sweep {
    preemption: Preemption,
    now: Ticks,
    /// By rank, since that is roughly the order in which they run.
    jobs: Vec<SweepJob>,
    /// The [`Self::place`] of each job that could use another machine.
    wanting: RankSet,
    /// That of each job that holds one.
    holding: RankSet,
    timers: Timers,
    /// Negative for a moment when machines go away.
    free: i64,
    runs: Vec<Run>,
    idle: IdleStack,
    /// Taken and not yet charged.
    steps: usize,
}

pub fn sweep(
    problem: &FlowProblem,
    preemption: Preemption,
    budget: &mut StepBudget,
) -> Result<Start, Halt> {
    let mut sweep = Sweep::new(job::ranked(problem), preemption, problem.horizon());
    budget.spend(problem.jobs.len() + problem.machines.len())?;
    let mut unreleased = problem.jobs.iter().zip(sweep.prepare_releases()).peekable();
    let mut machines = 0;
    for (interval, &bound) in problem.bounds.iter().enumerate() {
        let is_due = |(job, _): &(&FlowJob, _)| job.from as usize == interval;
        let next_machines = problem.machines.get(interval).copied().unwrap_or(0);
        if next_machines == machines && !unreleased.peek().is_some_and(is_due) {
            continue;
        }
        sweep.run_until(bound, budget)?;
        sweep.free += i64::from(next_machines) - i64::from(machines);
        machines = next_machines;
        while let Some((job, place)) = unreleased.next_if(is_due) {
            sweep.wanting.set(place as usize, job.amount > 0);
        }
    }
    let mut missing = vec![0; problem.jobs.len()];
    for job in sweep.jobs.into_iter().filter(|job| job.remaining > 0) {
        missing[job.index as usize] = job.remaining;
    }
    sweep.idle.set(sweep.now, 0);
    Ok(Start {
        runs: sweep.runs,
        idle: sweep.idle.runs,
        missing,
    })
}

impl Sweep {
    fn new(jobs: Vec<SweepJob>, preemption: Preemption, horizon: Ticks) -> Self {
        let count = jobs.len();
        Self {
            preemption,
            now: 0,
            jobs,
            wanting: RankSet::new(2 * count),
            holding: RankSet::new(2 * count),
            timers: Timers::new(horizon, count),
            free: 0,
            runs: Vec::with_capacity(2 * count),
            idle: IdleStack::default(),
            steps: 0,
        }
    }

    /// Sets every job's first timer, and returns each job's place in line. Done here in order of
    /// rank, a release need not touch its job, which with wide windows is a cache miss.
    fn prepare_releases(&mut self) -> Vec<u32> {
        let mut places = vec![0; self.jobs.len()];
        for (rank, job) in self.jobs.iter().enumerate() {
            places[job.index as usize] = self.place(rank) as u32;
            if job.timer != SweepJob::NO_TIMER {
                self.timers.add(job.timer, rank as u32);
            }
        }
        places
    }

    /// Plays all timers up to and including `until`. Machines are shared out only once every
    /// event of a moment is in, so that no job is started and stopped at the same time.
    fn run_until(&mut self, until: Ticks, budget: &mut StepBudget) -> Result<(), Halt> {
        while self.now < until {
            budget.spend(1 + std::mem::take(&mut self.steps))?;
            self.share_machines();
            let mut moment = None;
            while let Some((at, rank)) = self.next_timer(moment.unwrap_or(until)) {
                moment = Some(at);
                self.advance(at);
                self.wake(rank as usize);
            }
            self.advance(moment.unwrap_or(until));
        }
        Ok(())
    }

    fn next_timer(&mut self, limit: Ticks) -> Option<(Ticks, u32)> {
        let is_set = |at, rank: u32| self.jobs[rank as usize].timer == at;
        self.timers.pop_until(limit, is_set)
    }

    fn advance(&mut self, until: Ticks) {
        if until > self.now {
            self.idle.set(self.now, self.free as u32);
        }
        self.now = until;
    }

    fn share_machines(&mut self) {
        while self.free < 0
            && let Some(last) = self.holding.last()
        {
            self.take_machines(last, -self.free);
        }
        while let Some(first) = self.wanting.first() {
            let rank = self.rank_at(first);
            let job = &self.jobs[rank];
            let (held, wanted) = (job.machines, i64::from(job.width - job.machines));
            let may_preempt = job.is_urgent || self.preemption == Preemption::AtOnce;
            while may_preempt
                && self.free < wanted
                && let Some(last) = self.holding.last().filter(|&last| last > first)
            {
                self.take_machines(last, wanted - self.free);
            }
            if self.free == 0 {
                return;
            }
            self.assign(rank, held + self.free.min(wanted) as u32);
        }
    }

    fn take_machines(&mut self, place: usize, count: i64) {
        let rank = self.rank_at(place);
        let kept = i64::from(self.jobs[rank].machines) - count;
        self.assign(rank, kept.max(0) as u32);
    }

    /// Where a job stands in line: the urgent ones by rank, then the others.
    fn place(&self, rank: usize) -> usize {
        rank + usize::from(!self.jobs[rank].is_urgent) * self.jobs.len()
    }

    fn rank_at(&self, place: usize) -> usize {
        place.checked_sub(self.jobs.len()).unwrap_or(place)
    }

    /// Looks at a job that has finished, is due, or has run out of slack.
    fn wake(&mut self, rank: usize) {
        let place = self.place(rank);
        let job = &mut self.jobs[rank];
        job.timer = SweepJob::NO_TIMER;
        if job.turns_urgent(self.now) {
            job.is_urgent = true;
            self.wanting.set(place, false);
            self.holding.set(place, false);
        }
        let machines = job.machines;
        self.assign(rank, machines);
    }

    /// Gives a job that many machines, or as many as it can still use.
    fn assign(&mut self, rank: usize, machines: u32) {
        self.steps += 1;
        let place = self.place(rank);
        let job = &mut self.jobs[rank];
        let held = job.machines;
        self.runs.extend(job.change(self.now, machines));
        self.free += i64::from(held) - i64::from(job.machines);
        self.wanting.set(place, job.machines < job.width);
        self.holding.set(place, job.machines > 0);
        let timer = job.next_event(self.now);
        if std::mem::replace(&mut job.timer, timer) != timer && timer != SweepJob::NO_TIMER {
            self.timers.add(timer, rank as u32);
        }
    }
}
