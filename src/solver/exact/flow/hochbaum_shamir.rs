//! Maximum flow and minimum cut on one machine: the pass of Hochbaum and Shamir, with the
//! critical set of Shioura, Shakhlevich and Strusevich (their Algorithm HSY).
//!
//! Jobs are taken latest release first, and each fills the free time before its deadline from
//! right to left. That is earliest-deadline-first with time reversed, so it is optimal and
//! makes at most 2n − 1 runs. A union–find skips the intervals that are full.
//!
//! Each step finishes a job or fills an interval, so a pass takes O(n) unions and finds.
//! The decomposition makes fewer than 2n passes: **O(n²)** in all. (The paper's linear bound
//! for a pass assumes Gabow and Tarjan's union–find; path halving, used here, is faster in
//! practice and at worst a logarithm slower.)

use std::cmp::Reverse;
use std::ops::Range;

use super::{FlowJob, FlowProblem, Outcome, Run, Ticks, group_by_job};

/// A maximum flow of `problem`, which must have one machine throughout.
pub fn max_flow(problem: &FlowProblem) -> Outcome {
    let demand: Ticks = problem.jobs.iter().map(|job| job.amount).sum();
    match backward_pass(problem) {
        // Where the machine has time to spare, jobs should not wait for their deadlines.
        Outcome::Fits(_) if demand < problem.horizon() => forward_pass(problem),
        outcome => outcome,
    }
}

/// The same pass on the mirror image of a problem whose demands fit.
fn forward_pass(problem: &FlowProblem) -> Outcome {
    let (horizon, last) = (problem.horizon(), problem.machines.len() as u32);
    let mut order: Vec<usize> = (0..problem.jobs.len()).rev().collect();
    order.sort_by_key(|&job| Reverse(problem.jobs[job].to));
    let jobs = order
        .iter()
        .map(|&job| problem.jobs[job])
        .map(|job| FlowJob {
            from: last - job.to,
            to: last - job.from,
            release: horizon - job.deadline,
            deadline: horizon - job.release,
            ..job
        });
    let mut outcome = backward_pass(&FlowProblem {
        bounds: problem
            .bounds
            .iter()
            .rev()
            .map(|bound| horizon - bound)
            .collect(),
        machines: problem.machines.clone(),
        jobs: jobs.collect(),
    });
    if let Outcome::Fits(runs) = &mut outcome {
        for run in runs.iter_mut() {
            (run.start, run.end) = (horizon - run.end, horizon - run.start);
            run.job = order[run.job as usize] as u32;
        }
        runs.reverse();
        *runs = group_by_job(runs, order.len()).0;
    }
    outcome
}

fn backward_pass(problem: &FlowProblem) -> Outcome {
    let mut free = FreeTime::new(problem);
    let mut runs = Vec::with_capacity(2 * problem.jobs.len());
    let mut blocks = Vec::new();
    let mut all_fit = true;
    for (index, job) in problem.jobs.iter().enumerate().rev() {
        let mut missing = job.amount;
        let mut point = free.last_open(job.to);
        while missing > 0 && point > job.from {
            let (start, end) = free.take(point, missing);
            missing -= end - start;
            match runs.last_mut() {
                Some(Run {
                    job, start: joint, ..
                }) if *job == index as u32 && *joint == end => {
                    *joint = start;
                }
                _ => runs.push(Run {
                    start,
                    end,
                    job: index as u32,
                    machines: 1,
                }),
            }
            point = free.last_open(point);
        }
        all_fit &= missing == 0;
        if point <= job.from {
            // The jobs that run here were released no sooner than this one and passed over no
            // free time, so none of them can leave the block.
            add_block(&mut blocks, job.from..free.full_until[point as usize]);
        }
    }
    if all_fit {
        runs.reverse();
        return Outcome::Fits(runs);
    }
    Outcome::Crowded(crowded(problem, blocks))
}

/// Keeps the blocks disjoint and latest first.
fn add_block(blocks: &mut Vec<Range<u32>>, mut block: Range<u32>) {
    while let Some(later) = blocks.pop_if(|later| later.start <= block.end) {
        block.end = block.end.max(later.end);
    }
    blocks.push(block);
}

/// The jobs whose windows lie inside a block.
fn crowded(problem: &FlowProblem, mut blocks: Vec<Range<u32>>) -> Vec<bool> {
    let inside = problem.jobs.iter().map(|job| {
        while blocks.pop_if(|block| block.end <= job.from).is_some() {}
        (blocks.last()).is_some_and(|block| block.start <= job.from && job.to <= block.end)
    });
    inside.collect()
}

/// The machine's free time. Point `p` stands for the interval that ends at bound `p`;
/// point 0 stands for none and is always open.
struct FreeTime<'a> {
    bounds: &'a [Ticks],
    /// Where each point's free time ends.
    free_end: Vec<Ticks>,
    /// A point's own index while it is open, otherwise an earlier point.
    earlier: Vec<u32>,
    /// For an open point, the last point of the full stretch that follows it.
    full_until: Vec<u32>,
}

impl<'a> FreeTime<'a> {
    fn new(problem: &'a FlowProblem) -> Self {
        let points = 0..problem.bounds.len() as u32;
        Self {
            bounds: &problem.bounds,
            free_end: problem.bounds.clone(),
            earlier: points.clone().collect(),
            full_until: points.collect(),
        }
    }

    /// The last point up to `point` that has free time.
    fn last_open(&mut self, mut point: u32) -> u32 {
        while self.earlier[point as usize] != point {
            let skip = self.earlier[self.earlier[point as usize] as usize];
            self.earlier[point as usize] = skip;
            point = skip;
        }
        point
    }

    /// Takes up to `wanted` ticks from the end of an open point's free time.
    fn take(&mut self, point: u32, wanted: Ticks) -> (Ticks, Ticks) {
        let index = point as usize;
        let (floor, end) = (self.bounds[index - 1], self.free_end[index]);
        let start = floor.max(end - wanted);
        self.free_end[index] = start;
        if start == floor {
            let open = self.last_open(point - 1);
            self.earlier[index] = open;
            self.full_until[open as usize] = self.full_until[index];
        }
        (start, end)
    }
}
