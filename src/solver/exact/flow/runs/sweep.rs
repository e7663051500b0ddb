//! The starting schedule: one pass through time that never leaves a machine idle while a job
//! could use it, serving jobs by priority, and first of all those with no slack left.

use super::Plan;
use super::holdings::Holdings;
use super::idle::IdleLayers;
use super::runner::{self, Runner};
use super::timers::Timers;
use crate::Error;
use crate::solver::exact::flow::{FlowJob, FlowProblem, Run, Ticks};
use crate::support::{Meter, RankSet};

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

struct Sweep {
    temper: Temper,
    now: Ticks,
    /// By rank, since that is roughly the order in which they run.
    runners: Vec<Runner>,
    /// The [`Self::place`] of each job that could use another machine.
    wanting: RankSet,
    /// That of each job that holds one.
    holding: RankSet,
    timers: Timers,
    /// Negative for a moment when machines go away.
    free: i64,
    runs: Vec<Run>,
    idle: IdleLayers,
}

pub fn sweep(problem: &FlowProblem, temper: Temper, meter: &mut Meter) -> Result<Plan, Error> {
    let mut sweep = Sweep::new(runner::ranked(problem), temper, problem.horizon());
    meter.spend(problem.jobs.len())?;
    let mut unreleased = problem.jobs.iter().zip(sweep.prepare_releases()).peekable();
    let mut machines = 0;
    for (interval, &bound) in problem.bounds.iter().enumerate() {
        let is_due = |(job, _): &(&FlowJob, _)| job.from as usize == interval;
        let next_machines = problem.machines.get(interval).copied().unwrap_or(0);
        if next_machines == machines && !unreleased.peek().is_some_and(is_due) {
            continue;
        }
        sweep.run_until(bound, meter)?;
        sweep.free += i64::from(next_machines) - i64::from(machines);
        machines = next_machines;
        while let Some((job, place)) = unreleased.next_if(is_due) {
            sweep.wanting.set(place as usize, job.amount > 0);
        }
    }
    let mut missing = vec![0; problem.jobs.len()];
    for runner in sweep
        .runners
        .into_iter()
        .filter(|runner| runner.remaining > 0)
    {
        missing[runner.job as usize] = runner.remaining;
    }
    sweep.idle.set(sweep.now, 0);
    Ok(Plan {
        holdings: Holdings::new(problem, &sweep.runs),
        credit: vec![0; problem.jobs.len()],
        idle: sweep.idle.runs,
        missing,
    })
}

impl Sweep {
    fn new(runners: Vec<Runner>, temper: Temper, horizon: Ticks) -> Self {
        let count = runners.len();
        Self {
            temper,
            now: 0,
            runners,
            wanting: RankSet::new(2 * count),
            holding: RankSet::new(2 * count),
            timers: Timers::new(horizon, count),
            free: 0,
            runs: Vec::with_capacity(2 * count),
            idle: IdleLayers::default(),
        }
    }

    /// Sets every job's first timer, and returns each job's place in line. Done here in order of
    /// rank, a release need not touch its job, which with wide windows is a cache miss.
    fn prepare_releases(&mut self) -> Vec<u32> {
        let mut places = vec![0; self.runners.len()];
        for (rank, runner) in self.runners.iter().enumerate() {
            places[runner.job as usize] = self.place(rank) as u32;
            if runner.timer != Runner::NO_TIMER {
                self.timers.add(runner.timer, rank as u32);
            }
        }
        places
    }

    /// Plays all timers up to and including `until`. Machines are shared out only once every
    /// event of a moment is in, so that no job is started and stopped at the same time.
    fn run_until(&mut self, until: Ticks, meter: &mut Meter) -> Result<(), Error> {
        while self.now < until {
            meter.spend(1)?;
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
        let is_set = |at, rank: u32| self.runners[rank as usize].timer == at;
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
            let runner = &self.runners[rank];
            let (held, wanted) = (runner.machines, i64::from(runner.width - runner.machines));
            let may_preempt = runner.is_urgent || self.temper == Temper::Eager;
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
        let kept = i64::from(self.runners[rank].machines) - count;
        self.assign(rank, kept.max(0) as u32);
    }

    /// Where a job stands in line: the urgent ones by rank, then the others.
    fn place(&self, rank: usize) -> usize {
        rank + usize::from(!self.runners[rank].is_urgent) * self.runners.len()
    }

    fn rank_at(&self, place: usize) -> usize {
        place.checked_sub(self.runners.len()).unwrap_or(place)
    }

    /// Looks at a job that has finished, is due, or has run out of slack.
    fn wake(&mut self, rank: usize) {
        let place = self.place(rank);
        let runner = &mut self.runners[rank];
        runner.timer = Runner::NO_TIMER;
        if runner.turns_urgent(self.now) {
            runner.is_urgent = true;
            self.wanting.set(place, false);
            self.holding.set(place, false);
        }
        let machines = runner.machines;
        self.assign(rank, machines);
    }

    /// Gives a job that many machines, or as many as it can still use.
    fn assign(&mut self, rank: usize, machines: u32) {
        let place = self.place(rank);
        let runner = &mut self.runners[rank];
        let held = runner.machines;
        self.runs.extend(runner.change(self.now, machines));
        self.free += i64::from(held) - i64::from(runner.machines);
        self.wanting.set(place, runner.machines < runner.width);
        self.holding.set(place, runner.machines > 0);
        let timer = runner.next_event(self.now);
        if std::mem::replace(&mut runner.timer, timer) != timer && timer != Runner::NO_TIMER {
            self.timers.add(timer, rank as u32);
        }
    }
}
