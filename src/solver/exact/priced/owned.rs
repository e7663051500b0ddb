//! The machine time that each job owns, by price step.
//!
//! What it yields depends on θ, so unlike without prices it cannot be kept as one amount.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::solver::restate::instance::Instance;
use crate::support::Sum;

pub struct OwnedTime {
    /// By job, the steps of its window.
    pub steps: Vec<Range<u32>>,
    /// By job, where its entries in `times` begin.
    first: Vec<usize>,
    /// The bits of floats. Threads share them, but a job is in one part at a time.
    times: Vec<AtomicU64>,
}

/// Intervals that some jobs have come to own, ready to be summed over any window.
pub struct NewlyOwned<'a> {
    intervals: &'a [u32],
    /// For each of them, the length of those before it; and that of all.
    before: Vec<Sum>,
    /// For each of them, its step and where the intervals of that step end.
    steps: Vec<(u32, u32)>,
}

impl<'a> NewlyOwned<'a> {
    /// `intervals` is ascending, and `step_of` is by interval of the instance.
    pub fn new(instance: &Instance, step_of: &[u32], intervals: &'a [u32]) -> Self {
        let (mut before, mut length) = (Vec::with_capacity(intervals.len() + 1), Sum::default());
        let mut steps = Vec::with_capacity(intervals.len());
        before.push(length);
        for step in intervals.chunk_by(|&a, &b| step_of[a as usize] == step_of[b as usize]) {
            let end = (steps.len() + step.len()) as u32;
            for interval in step.iter().map(|&interval| interval as usize) {
                length.add(instance.times[interval + 1] - instance.times[interval]);
                before.push(length);
                steps.push((step_of[interval], end));
            }
        }
        Self {
            intervals,
            before,
            steps,
        }
    }
}

impl OwnedTime {
    pub fn new(instance: &Instance, step_of: &[u32]) -> Self {
        let windows = instance.jobs.iter();
        let steps = windows.map(|job| step_of[job.from as usize]..step_of[job.to as usize - 1] + 1);
        let steps: Vec<Range<u32>> = steps.collect();
        let mut total = 0;
        let first = steps.iter().map(|steps| {
            total += steps.len();
            total - steps.len()
        });
        Self {
            first: first.collect(),
            times: (0..total).map(|_| AtomicU64::new(0)).collect(),
            steps,
        }
    }

    /// A job's time in each step of its window.
    pub fn of(&self, job: usize) -> impl Iterator<Item = f64> {
        let times = &self.times[self.first[job]..][..self.steps[job].len()];
        times.iter().map(|time| f64::from_bits(time.load(Relaxed)))
    }

    /// Adds what lies within the job's window, and returns the steps that this took.
    pub fn add(&self, instance: &Instance, index: usize, new: &NewlyOwned) -> usize {
        let job = &instance.jobs[index];
        let position = |bound: u32| new.intervals.partition_point(|&interval| interval < bound);
        let (mut start, last, mut steps) = (position(job.from), position(job.to), 1);
        while start < last {
            let (step, end) = new.steps[start];
            let end = last.min(end as usize);
            let added = f64::from(job.width) * new.before[end].since(new.before[start]);
            let time = &self.times[self.first[index] + (step - self.steps[index].start) as usize];
            time.store(
                (f64::from_bits(time.load(Relaxed)) + added).to_bits(),
                Relaxed,
            );
            (start, steps) = (end, steps + 1);
        }
        steps
    }
}
