//! The state of the machines at one moment of the pass through time.

use std::ops::Range;

use super::stacks::{Stack, Stacks};
use super::{Pools, Seating, is_followed};
use crate::schedule::Span;
use crate::solver::restate::outages::Switch;
use crate::support::{RangeSet, RankSet, Sum};
use crate::{Error, Problem, Segment, Summary};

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
    pub summary: Summary,
    spans: &'a [Span],
    pools: &'a Pools,
    /// By span, its index in `jobs`.
    job_of: Vec<u32>,
    jobs: Vec<SeatedJob>,
    stacks: Stacks,
    /// Free machines that no job is due to come back to, and those that one is.
    unclaimed: RangeSet,
    claimed: RangeSet,
    /// The first machine of each range that a job holds, and by that machine the job.
    busy: RankSet,
    holder: Vec<u32>,
    /// The jobs that hold fewer machines than their span has.
    short: Vec<u32>,
    /// By machine; empty if no segments are asked for.
    segments: Vec<Vec<Segment>>,
    /// What the running spans draw.
    busy_power: Sum,
    idle_power: f64,
    idle_machines: i64,
    steps: usize,
}

impl<'a> Cluster<'a> {
    pub fn new(problem: &Problem, spans: &'a [Span], pools: &'a Pools, segments: bool) -> Self {
        let count = problem.machine_count();
        let mut jobs = 0;
        let job_of = (0..spans.len()).map(|span| {
            let job = jobs;
            jobs += u32::from(!is_followed(spans, pools, span));
            job
        });
        let mut unclaimed = RangeSet::new(count);
        unclaimed.insert(0..count as u32);
        Self {
            now: f64::NEG_INFINITY,
            summary: Summary::default(),
            spans,
            pools,
            job_of: job_of.collect(),
            jobs: vec![SeatedJob::default(); jobs as usize],
            stacks: Stacks::default(),
            unclaimed,
            claimed: RangeSet::new(count),
            busy: RankSet::new(count),
            holder: vec![0; count],
            short: Vec::new(),
            segments: (0..if segments { count } else { 0 })
                .map(|_| Vec::with_capacity(spans.len() / count))
                .collect(),
            busy_power: Sum::default(),
            idle_power: problem.idle_power,
            idle_machines: count as i64,
            steps: 0,
        }
    }

    pub fn into_seating(self) -> Seating {
        Seating {
            machines: self.segments,
            summary: self.summary,
        }
    }

    /// The work done since the last call.
    pub fn take_steps(&mut self) -> usize {
        std::mem::take(&mut self.steps)
    }

    pub fn note_power(&mut self) {
        let power = self.busy_power.value() + self.idle_power * self.idle_machines as f64;
        self.summary.peak_power = self.summary.peak_power.max(power);
    }

    /// Ends a span after which its job pauses or is done.
    pub fn stop(&mut self, span: u32) {
        self.draw(span, -1);
        let comes_back = is_followed(self.spans, self.pools, span as usize);
        self.shrink(self.job_of[span as usize], 0, comes_back);
    }

    /// Begins a span, on the machines that its job holds. [`Self::fill_up`] adds the rest.
    pub fn start(&mut self, index: u32) {
        let (job, span) = (self.job_of[index as usize], &self.spans[index as usize]);
        let before = std::mem::replace(&mut self.jobs[job as usize].span, index);
        self.draw(index, 1);
        self.summary.peak_speed = self.summary.peak_speed.max(span.speed);
        self.short.push(job);
        let takes_over = before + 1 == index
            && self.job_of[before as usize] == job
            && self.spans[before as usize].end == span.start;
        if !takes_over {
            return;
        }
        self.draw(before, -1);
        self.shrink(job, span.machines, true);
        if span.speed != self.spans[before as usize].speed {
            let held = self.jobs[job as usize].held;
            self.summary.segments += held.machines as usize;
            let is_written = !self.segments.is_empty();
            for machines in self.stacks.ranges(held).take_while(|_| is_written) {
                self.steps += machines.len();
                end_segments(&mut self.segments, &machines, self.now);
                begin_segments(&mut self.segments, &machines, self.now, span);
            }
        }
    }

    /// Takes machines down or brings them up. Jobs that were on them look for others.
    pub fn switch(&mut self, switch: &Switch) {
        self.idle_machines += switch.change();
        let machines = &switch.machines;
        if !switch.goes_down {
            return self.unclaimed.insert(machines.clone());
        }
        // The range before the first machine may reach into those that go down.
        let mut first = (self.busy.last_up_to(machines.start as usize))
            .or_else(|| self.busy.first_from(machines.start as usize));
        while let Some(start) = first.filter(|&start| start < machines.end as usize) {
            self.evict(self.holder[start], machines);
            first = self.busy.first_from(start + 1);
        }
        while self.take_free(machines, u32::MAX).is_some() {}
    }

    /// Gives every job the machines that it lacks: first those it left, and then any.
    pub fn fill_up(&mut self) -> Result<(), Error> {
        let mut short = std::mem::take(&mut self.short);
        short.sort_unstable();
        short.iter().for_each(|&job| self.go_back(job));
        for job in short.drain(..) {
            while let lacking @ 1.. = self.lacking(job) {
                let Some(machines) = self.take_from_pool(job, lacking) else {
                    let cause = format!("more machines are busy than are up at {}", self.now);
                    return Err(Error::Unsound(cause));
                };
                self.enter(job, machines);
            }
        }
        self.short = short;
        Ok(())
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
            self.summary.preemptions += left.len();
            self.summary.migrations += left.len();
            while let Some(machines) = self.take_free(&left, u32::MAX) {
                self.summary.migrations -= machines.len();
                self.enter(job, machines);
            }
        }
    }

    fn take_free(&mut self, within: &Range<u32>, most: u32) -> Option<Range<u32>> {
        (self.claimed.take(within, most)).or_else(|| self.unclaimed.take(within, most))
    }

    fn take_from_pool(&mut self, job: u32, most: u32) -> Option<Range<u32>> {
        let (pools, all) = (self.pools, 0..self.holder.len() as u32);
        let pool = match pools.of_span.get(self.jobs[job as usize].span as usize) {
            Some(&pool) => &pools.machines[pool as usize],
            None => std::slice::from_ref(&all),
        };
        let take = |free: &mut RangeSet| pool.iter().find_map(|within| free.take(within, most));
        take(&mut self.unclaimed).or_else(|| take(&mut self.claimed))
    }

    fn enter(&mut self, job: u32, machines: Range<u32>) {
        let span = &self.spans[self.jobs[job as usize].span as usize];
        self.summary.segments += machines.len();
        self.steps += 1 + begin_segments(&mut self.segments, &machines, self.now, span);
        self.hold(job, machines);
    }

    fn hold(&mut self, job: u32, machines: Range<u32>) {
        self.busy.set(machines.start as usize, true);
        self.holder[machines.start as usize] = job;
        self.stacks
            .push(&mut self.jobs[job as usize].held, machines);
    }

    /// Takes a range off the top of those that a job holds.
    fn unhold(&mut self, job: u32, most: u32) -> Option<Range<u32>> {
        let machines = self.stacks.pop(&mut self.jobs[job as usize].held, most)?;
        let within = |&start: &usize| start < machines.end as usize;
        while let Some(start) = self.busy.first_from(machines.start as usize).filter(within) {
            self.busy.set(start, false);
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
        end_segments(&mut self.segments, &machines, self.now);
        if comes_back {
            self.claimed.insert(machines.clone());
            self.stacks
                .push(&mut self.jobs[job as usize].left, machines);
        } else {
            self.unclaimed.insert(machines);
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

    /// Adds a span to the total draw (`sign` 1) or takes it off (−1).
    fn draw(&mut self, span: u32, sign: i64) {
        let span = &self.spans[span as usize];
        let machines = sign * i64::from(span.machines);
        self.busy_power.add(machines as f64 * span.power);
        self.idle_machines -= machines;
    }
}

/// Returns how many it wrote. They end when their job leaves or changes speed.
fn begin_segments(all: &mut [Vec<Segment>], machines: &Range<u32>, now: f64, span: &Span) -> usize {
    let segment = Segment::new(span.job as usize, now, now, span.speed);
    let machines = segments_of(all, machines);
    machines.iter_mut().for_each(|own| own.push(segment));
    machines.len()
}

fn end_segments(all: &mut [Vec<Segment>], machines: &Range<u32>, now: f64) {
    let machines = segments_of(all, machines).iter_mut();
    (machines.filter_map(|own| own.last_mut())).for_each(|segment| segment.end = now);
}

fn segments_of<'a>(all: &'a mut [Vec<Segment>], machines: &Range<u32>) -> &'a mut [Vec<Segment>] {
    (all.get_mut(machines.start as usize..machines.end as usize)).unwrap_or_default()
}
