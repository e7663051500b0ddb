//! The state of the machines at one moment of the pass through time.

use std::ops::Range;
use std::slice;

use super::bookings::Bookings;
use super::holders::Holders;
use super::pools::{Pools, is_followed};
use super::record::{Record, Seating};
use super::resting::Resting;
use super::stacks::{Stack, Stacks};
use crate::schedule::Span;
use crate::solver::restate::outages::Switch;
use crate::support::RangeSet;
use crate::{Error, Options, Problem};

const ALL_MACHINES: Range<u32> = 0..u32::MAX;

/// A job within one pool.
#[derive(Clone, Copy, Default)]
struct SeatedJob {
    /// The span it began last.
    span: u32,
    held: Stack,
    /// The machines it was taken off, and has not made up for.
    left: Stack,
}

pub struct Cluster<'a> {
    pub now: f64,
    pub record: Record,
    spans: &'a [Span],
    pools: &'a Pools,
    /// By span, its index in `jobs`.
    job_of: Vec<u32>,
    jobs: Vec<SeatedJob>,
    stacks: Stacks,
    /// Free machines that no job is due to come back to, and those that one is.
    unclaimed: RangeSet,
    claimed: RangeSet,
    /// Where machines may sleep, the free ones are here instead. They pass through `unclaimed` only
    /// on their way to a job.
    resting: Option<Resting>,
    bookings: Option<&'a Bookings>,
    /// How many booked machines their jobs have got.
    kept_bookings: usize,
    /// `None` where no machine ever goes down.
    holders: Option<Holders>,
    /// The jobs that hold fewer machines than their span has.
    short: Vec<u32>,
    steps: usize,
}

impl<'a> Cluster<'a> {
    pub fn new(
        problem: &Problem,
        spans: &'a [Span],
        pools: &'a Pools,
        bookings: Option<&'a Bookings>,
        options: &Options,
    ) -> Self {
        let count = problem.machine_count();
        let has_outages = problem
            .machines
            .iter()
            .any(|group| !group.outages.is_empty());
        let mut jobs = 0;
        let job_of = (0..spans.len()).map(|span| {
            let job = jobs;
            jobs += u32::from(!is_followed(spans, pools, span));
            job
        });
        let mut unclaimed = RangeSet::new(count);
        let resting = problem.sleep.map(|sleep| Resting::new(problem, &sleep));
        if resting.is_none() {
            unclaimed.insert(0..count as u32);
        }
        Self {
            now: f64::NEG_INFINITY,
            record: Record::new(problem, spans.len(), options),
            spans,
            pools,
            job_of: job_of.collect(),
            jobs: vec![SeatedJob::default(); jobs as usize],
            stacks: Stacks::default(),
            unclaimed,
            claimed: RangeSet::new(count),
            resting,
            bookings,
            kept_bookings: 0,
            holders: has_outages.then(|| Holders::new(count)),
            short: Vec::new(),
            steps: 0,
        }
    }

    /// The work done since the last call.
    pub fn take_steps(&mut self) -> usize {
        if let Some(resting) = &mut self.resting {
            self.steps += std::mem::take(&mut resting.steps);
        }
        std::mem::take(&mut self.steps)
    }

    /// Also returns how many booked machines their jobs did not get.
    pub fn finish(self) -> (Seating, usize) {
        let rests = self.resting.map(Resting::finish).unwrap_or_default();
        let booked = self.bookings.map_or(0, Bookings::count);
        (self.record.finish(rests), booked - self.kept_bookings)
    }

    /// Ends a span after which its job pauses or is done.
    pub fn stop(&mut self, span: u32) {
        self.record.draw(&self.spans[span as usize], -1);
        let comes_back = is_followed(self.spans, self.pools, span as usize);
        self.shrink(self.job_of[span as usize], 0, comes_back);
    }

    /// Begins a span, on the machines that its job holds. [`Self::fill_up`] adds the rest.
    pub fn start(&mut self, index: u32) {
        let (job, span) = (self.job_of[index as usize], &self.spans[index as usize]);
        let before = std::mem::replace(&mut self.jobs[job as usize].span, index);
        self.record.draw(span, 1);
        self.record.summary.peak_speed = self.record.summary.peak_speed.max(span.speed);
        self.short.push(job);
        let takes_over = before + 1 == index
            && self.job_of[before as usize] == job
            && self.spans[before as usize].end == span.start;
        if !takes_over {
            return;
        }
        self.record.draw(&self.spans[before as usize], -1);
        self.shrink(job, span.machines, true);
        if span.speed != self.spans[before as usize].speed {
            let held = self.jobs[job as usize].held;
            self.record.summary.segments += held.machines as usize;
            let is_written = self.record.has_segments(span);
            for machines in self.stacks.ranges(held).take_while(|_| is_written) {
                self.steps += machines.len();
                self.record.end_segments(&machines, self.now, span);
                self.record.begin_segments(&machines, self.now, span);
            }
        }
    }

    /// Takes machines down or brings them up. Jobs that were on them look for others.
    pub fn switch(&mut self, switch: &Switch) {
        self.record.idle_machines += switch.change();
        let machines = &switch.machines;
        if !switch.goes_down {
            return match &mut self.resting {
                Some(resting) => resting.add_after_outage(machines.clone(), self.now),
                None => self.unclaimed.insert(machines.clone()),
            };
        }
        let holders = self
            .holders
            .as_ref()
            .map(|holders| holders.around(machines));
        for job in holders.into_iter().flatten() {
            self.evict(job, machines);
        }
        self.end_rests(slice::from_ref(machines), u32::MAX);
        while self.take_free(machines, u32::MAX).is_some() {}
    }

    /// Gives every job the machines that it lacks: first those it left, and then any.
    pub fn fill_up(&mut self) -> Result<(), Error> {
        let mut short = std::mem::take(&mut self.short);
        short.sort_unstable();
        if let Some(bookings) = self.bookings {
            self.seat_around_bookings(bookings, &short);
        }
        if self.resting.is_some() {
            short.dedup();
            for &job in &short {
                self.end_rests(self.pool(job), self.lacking(job));
            }
        }
        for &job in &short {
            self.go_back(job);
        }
        for job in short.drain(..) {
            self.fill_from(job, self.pool(job));
            if self.lacking(job) > 0 {
                let cause = format!("more machines are busy than are up at {}", self.now);
                return Err(Error::Unsound(cause));
            }
        }
        self.short = short;
        Ok(())
    }

    /// Jobs take what they have booked, and only then choose what they still lack.
    fn seat_around_bookings(&mut self, bookings: &Bookings, jobs: &[u32]) {
        for &job in jobs {
            let lacked = self.lacking(job);
            for machine in bookings.of(self.span(job), self.pool(job)) {
                self.wake_and_fill(job, slice::from_ref(&(machine..machine + 1)));
            }
            self.kept_bookings += (lacked - self.lacking(job)) as usize;
        }
        for &job in jobs {
            if self.lacking(job) == 0 {
                continue;
            }
            for machines in bookings.choices(self.span(job), self.pool(job)) {
                self.wake_and_fill(job, &machines);
            }
        }
    }

    fn wake_and_fill(&mut self, job: u32, within: &[Range<u32>]) {
        self.steps += within.len();
        self.end_rests(within, self.lacking(job));
        self.fill_from(job, within);
    }

    /// Where machines may sleep, moves up to `most` of those that were busy last to `unclaimed`.
    fn end_rests(&mut self, within: &[Range<u32>], mut most: u32) {
        while most > 0
            && let Some(resting) = &mut self.resting
            && let Some(machines) = resting.take(within, most, self.now)
        {
            most -= machines.len() as u32;
            self.unclaimed.insert(machines);
        }
    }

    fn fill_from(&mut self, job: u32, within: &[Range<u32>]) {
        while let lacking @ 1.. = self.lacking(job) {
            let take =
                |free: &mut RangeSet| within.iter().find_map(|part| free.take(part, lacking));
            match take(&mut self.unclaimed).or_else(|| take(&mut self.claimed)) {
                Some(machines) => self.enter(job, machines),
                None => return,
            }
        }
    }

    /// The span that a job began last.
    fn span(&self, job: u32) -> &'a Span {
        &self.spans[self.jobs[job as usize].span as usize]
    }

    fn pool(&self, job: u32) -> &'a [Range<u32>] {
        match self
            .pools
            .of_span
            .get(self.jobs[job as usize].span as usize)
        {
            Some(&pool) => &self.pools.machines[pool as usize],
            None => slice::from_ref(&ALL_MACHINES),
        }
    }

    fn lacking(&self, job: u32) -> u32 {
        let job = &self.jobs[job as usize];
        self.spans[job.span as usize].machines - job.held.machines
    }

    /// Each machine that a job makes up for is a preemption, and a migration unless it is the same.
    fn go_back(&mut self, job: u32) {
        let mut lacking = self.lacking(job);
        while let Some(left) = self.stacks.pop(&mut self.jobs[job as usize].left, lacking) {
            lacking -= left.len() as u32;
            self.record.summary.preemptions += left.len();
            self.record.summary.migrations += left.len();
            while let Some(machines) = self.take_free(&left, u32::MAX) {
                self.record.summary.migrations -= machines.len();
                self.enter(job, machines);
            }
        }
    }

    fn take_free(&mut self, within: &Range<u32>, most: u32) -> Option<Range<u32>> {
        (self.claimed.take(within, most)).or_else(|| self.unclaimed.take(within, most))
    }

    fn enter(&mut self, job: u32, machines: Range<u32>) {
        self.steps += 1 + self.record.enter(&machines, self.now, self.span(job));
        self.hold(job, machines);
    }

    fn hold(&mut self, job: u32, machines: Range<u32>) {
        if let Some(holders) = &mut self.holders {
            holders.add(&machines, job);
        }
        self.stacks
            .push(&mut self.jobs[job as usize].held, machines);
    }

    /// Takes a range off the top of those that a job holds.
    fn unhold(&mut self, job: u32, most: u32) -> Option<Range<u32>> {
        let machines = self.stacks.pop(&mut self.jobs[job as usize].held, most)?;
        if let Some(holders) = &mut self.holders {
            holders.remove(&machines);
        }
        self.steps += 1;
        Some(machines)
    }

    fn shrink(&mut self, job: u32, kept: u32, comes_back: bool) {
        let surplus = |cluster: &Self| {
            cluster.jobs[job as usize]
                .held
                .machines
                .saturating_sub(kept)
        };
        while let Some(machines) = self.unhold(job, surplus(self)) {
            self.leave(job, machines, comes_back);
        }
        let left = &mut self.jobs[job as usize].left;
        while !comes_back && self.stacks.pop(left, u32::MAX).is_some() {}
    }

    fn leave(&mut self, job: u32, machines: Range<u32>, comes_back: bool) {
        self.record
            .end_segments(&machines, self.now, self.span(job));
        if comes_back {
            let left = &mut self.jobs[job as usize].left;
            self.stacks.push(left, machines.clone());
        }
        match &mut self.resting {
            Some(resting) => resting.add(machines, self.now),
            None if comes_back => self.claimed.insert(machines),
            None => self.unclaimed.insert(machines),
        }
    }

    /// Takes a job off those of its machines that go `down`.
    fn evict(&mut self, job: u32, down: &Range<u32>) {
        let held: Vec<_> = std::iter::from_fn(|| self.unhold(job, u32::MAX)).collect();
        for Range { start, end } in held.into_iter().rev() {
            let lost = down.start.clamp(start, end)..down.end.clamp(start, end);
            for kept in [start..lost.start, lost.end..end] {
                if !kept.is_empty() {
                    self.hold(job, kept);
                }
            }
            if !lost.is_empty() {
                self.leave(job, lost, true);
            }
        }
        self.short.push(job);
    }
}
