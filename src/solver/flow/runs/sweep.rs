//! The starting schedule: one pass through time that never leaves a machine idle while a job
//! could use it, serving jobs by priority, and first of all those with no slack left.

use super::Plan;
use super::holdings::Holdings;
use super::idle::IdleLayers;
use super::timers::Timers;
use crate::Error;
use crate::solver::flow::{Demand, FlowProblem, Run, Ticks};
use crate::solver::support::{Meter, RankSet};

/// When a waiting job may take a machine from one of lower priority.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Temper {
    /// Only once it has no slack. On streams and traces that is as good a start, with a third
    /// fewer segments and a quarter of the migrations.
    #[default]
    Calm,
    /// At once. Nested windows need it: there a small error takes hundreds of waves to mend.
    Eager,
}

struct Job {
    deadline: Ticks,
    /// What it still wanted at `since`.
    remaining: Ticks,
    /// When `machines` last changed.
    since: Ticks,
    /// When it next needs attention; older timers are void.
    timer: Ticks,
    /// Machines it can use now: 0 unless it is open and unfinished.
    width: u32,
    machines: u32,
    /// Lower goes first. Ranks from the number of jobs up are those of jobs with slack.
    rank: u32,
}

struct Sweep {
    temper: Temper,
    now: Ticks,
    jobs: Vec<Job>,
    by_rank: Vec<u32>,
    /// Ranks of the jobs that could use another machine.
    wanting: RankSet,
    /// Ranks of the jobs that hold a machine.
    holding: RankSet,
    timers: Timers,
    /// Negative for a moment when machines go away.
    free: i64,
    runs: Vec<Run>,
    idle: IdleLayers,
}

pub fn sweep(problem: &FlowProblem, temper: Temper, meter: &mut Meter) -> Result<Plan, Error> {
    let mut sweep = Sweep::new(problem, temper);
    let mut unreleased = problem.jobs.iter().enumerate().peekable();
    let mut machines = 0;
    for (interval, &bound) in problem.bounds.iter().enumerate() {
        let is_due = |(_, job): &(usize, &Demand)| job.from as usize == interval;
        let next_machines = problem.machines.get(interval).copied().unwrap_or(0);
        if next_machines == machines && !unreleased.peek().is_some_and(is_due) {
            continue;
        }
        sweep.run_until(bound, meter)?;
        sweep.free += i64::from(next_machines) - i64::from(machines);
        machines = next_machines;
        while let Some((index, job)) = unreleased.next_if(is_due) {
            sweep.jobs[index].width = job.width;
            sweep.wake(index);
        }
    }
    sweep.idle.set(sweep.now, 0);
    Ok(Plan {
        holdings: Holdings::new(problem, &sweep.runs),
        credit: vec![0; problem.jobs.len()],
        idle: sweep.idle.runs,
        missing: sweep.jobs.iter().map(|job| job.remaining).collect(),
    })
}

impl Sweep {
    fn new(problem: &FlowProblem, temper: Temper) -> Self {
        let count = problem.jobs.len();
        let jobs = problem.jobs.iter().map(|job| Job {
            deadline: problem.window(job).1,
            remaining: job.amount,
            since: 0,
            timer: -1,
            width: 0,
            machines: 0,
            rank: 0,
        });
        let mut jobs: Vec<Job> = jobs.collect();
        let by_rank = priority_order(problem);
        for (rank, &job) in by_rank.iter().enumerate() {
            jobs[job as usize].rank = (count + rank) as u32;
        }
        Self {
            temper,
            now: 0,
            jobs,
            by_rank,
            wanting: RankSet::new(2 * count),
            holding: RankSet::new(2 * count),
            timers: Timers::new(problem.horizon(), count),
            free: 0,
            runs: Vec::with_capacity(2 * count),
            idle: IdleLayers::default(),
        }
    }

    /// Plays all timers up to and including `until`. Machines are shared out only once every
    /// event of a moment is in, so that no job is started and stopped at the same time.
    fn run_until(&mut self, until: Ticks, meter: &mut Meter) -> Result<(), Error> {
        while self.now < until {
            meter.spend(1)?;
            self.share_machines();
            let mut moment = None;
            while let Some((at, job)) = (self.timers)
                .pop_until(moment.unwrap_or(until), |at, job| {
                    self.jobs[job as usize].timer == at
                })
            {
                moment = Some(at);
                self.advance(at);
                self.wake(job as usize);
            }
            self.advance(moment.unwrap_or(until));
        }
        Ok(())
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
            let index = self.job_at(first);
            let job = &self.jobs[index];
            let (held, wanted) = (job.machines, i64::from(job.width - job.machines));
            while self.free < wanted
                && (first < self.jobs.len() || self.temper == Temper::Eager)
                && let Some(last) = self.holding.last().filter(|&last| last > first)
            {
                self.take_machines(last, wanted - self.free);
            }
            if self.free == 0 {
                return;
            }
            self.assign(index, held + self.free.min(wanted) as u32);
        }
    }

    fn take_machines(&mut self, rank: usize, count: i64) {
        let index = self.job_at(rank);
        let kept = i64::from(self.jobs[index].machines) - count;
        self.assign(index, kept.max(0) as u32);
    }

    fn job_at(&self, rank: usize) -> usize {
        let count = self.jobs.len();
        self.by_rank[if rank < count { rank } else { rank - count }] as usize
    }

    /// Looks at a job that was released, has finished, is due, or has run out of slack.
    fn wake(&mut self, index: usize) {
        let count = self.jobs.len() as u32;
        let job = &mut self.jobs[index];
        job.timer = -1;
        if job.rank >= count
            && job.slack(self.now) < Ticks::from(job.width)
            && job.remaining_at(self.now) > 0
        {
            self.wanting.set(job.rank as usize, false);
            self.holding.set(job.rank as usize, false);
            job.rank -= count;
        }
        let machines = job.machines;
        self.assign(index, machines);
    }

    /// Gives a job that many machines, or as many as it can still use.
    fn assign(&mut self, index: usize, machines: u32) {
        let (now, count) = (self.now, self.jobs.len() as u32);
        let job = &mut self.jobs[index];
        let remaining = job.remaining_at(now);
        let usable = if now < job.deadline { remaining } else { 0 };
        job.width = usable.min(Ticks::from(job.width)) as u32;
        let machines = machines.min(job.width);
        if machines != job.machines {
            if job.machines > 0 && job.since < now {
                self.runs.push(Run {
                    start: job.since,
                    end: now,
                    job: index as u32,
                    machines: job.machines,
                });
            }
            self.free += i64::from(job.machines) - i64::from(machines);
            (job.machines, job.remaining, job.since) = (machines, remaining, now);
        }
        self.wanting.set(job.rank as usize, machines < job.width);
        self.holding.set(job.rank as usize, machines > 0);
        if job.width == 0 {
            job.timer = -1;
            return;
        }

        let mut timer = job.deadline;
        if machines > 0 {
            timer = timer.min(now + ticks_at(remaining, machines));
        }
        if machines < job.width && job.rank >= count {
            timer = timer.min(now + ticks_at(job.slack(now).max(0), job.width - machines));
        }
        if timer != job.timer {
            job.timer = timer;
            self.timers.add(timer, index as u32);
        }
    }
}

impl Job {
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

/// By deadline less half the run time: midway between earliest deadline first, which starves
/// long jobs, and least slack first, which starves short ones.
fn priority_order(problem: &FlowProblem) -> Vec<u32> {
    let index_bits = usize::BITS - problem.jobs.len().leading_zeros();
    let horizon = problem.horizon();
    let spare_bits = horizon.leading_zeros();
    let keys = problem.jobs.iter().zip(0..).map(|(job, index)| {
        let key = problem.window(job).1 - ticks_at(job.amount, job.width) / 2;
        ((key as u64) << spare_bits >> index_bits << index_bits) | index
    });
    let mut keys: Vec<u64> = keys.collect();
    keys.sort_unstable();
    let indices = keys
        .iter()
        .map(|key| (key & ((1 << index_bits) - 1)) as u32);
    indices.collect()
}
