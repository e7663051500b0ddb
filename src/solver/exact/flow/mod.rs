//! Steps 2 and 3 of the decomposition: do fixed demands for machine time fit, and if not,
//! which jobs are crowded? Everything here is in integer ticks.
//!
//! The paper writes p(j) for a job's demand and φ(X) for the most machine time that a set X of jobs
//! can get. The crowded jobs are the largest X with the least φ(X) − p(X).
//!
//! For example, take two machines from 0 to 4. Three jobs that each want 2 within 0..2 have φ = 4
//! and p = 6. A fourth that wants 1 within 0..4 would add 2 to φ, so only the three are crowded.

pub mod hochbaum_shamir;
pub mod network;
pub mod runs;
#[cfg(test)]
mod tests;

pub type Ticks = i64;

/// A job that wants `amount` of machine time in the intervals `from..to`.
#[derive(Debug, Clone, Copy)]
pub struct FlowJob {
    pub from: u32,
    pub to: u32,
    /// Machines it may use at once.
    pub width: u32,
    /// The paper's p(j); at most its [room](Self::room).
    pub amount: Ticks,
    /// The bounds of those intervals, kept here because wide windows miss the cache.
    pub release: Ticks,
    pub deadline: Ticks,
}

impl FlowJob {
    /// The most machine time that its window and width allow.
    pub fn room(&self) -> Ticks {
        (self.deadline - self.release) * Ticks::from(self.width)
    }
}

#[derive(Debug, Clone)]
pub struct FlowProblem {
    /// Interval `h` is `bounds[h]..bounds[h + 1]`, and is not empty.
    pub bounds: Vec<Ticks>,
    /// By interval; at least 1.
    pub machines: Vec<u32>,
    /// By `from`.
    pub jobs: Vec<FlowJob>,
}

impl FlowProblem {
    pub fn horizon(&self) -> Ticks {
        self.bounds[self.machines.len()]
    }

    pub fn length(&self, interval: usize) -> Ticks {
        self.bounds[interval + 1] - self.bounds[interval]
    }

    /// Pairs of a job and an interval of its window.
    pub fn arcs(&self) -> u64 {
        self.jobs
            .iter()
            .map(|job| u64::from(job.to - job.from))
            .sum()
    }
}

/// A job holds `machines` machines from `start` to `end`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Run {
    pub start: Ticks,
    pub end: Ticks,
    pub job: u32,
    pub machines: u32,
}

impl Run {
    /// Whether `next` follows without a break, on as many machines.
    pub fn continues_as(&self, next: &Self) -> bool {
        self.end == next.start && self.machines == next.machines
    }

    pub fn amount(&self) -> Ticks {
        (self.end - self.start) * Ticks::from(self.machines)
    }
}

#[derive(Debug)]
pub enum Outcome {
    /// Every demand is met by these runs, listed by job and then by time. A job's runs do not
    /// overlap.
    Fits(Vec<Run>),
    /// For each job, whether it is on the source side of the largest minimum cut: no
    /// rearrangement gives it more time without taking from another job. A job that wants
    /// nothing may be listed on either side.
    Crowded(Vec<bool>),
}

/// Orders runs by job, keeping the order of each job's own; also returns where each job's begin.
fn group_by_job(runs: &[Run], jobs: usize) -> (Vec<Run>, Vec<u32>) {
    let mut starts = vec![0_u32; jobs + 1];
    for run in runs {
        starts[run.job as usize] += 1;
    }
    for job in 0..jobs {
        starts[job + 1] += starts[job];
    }
    // The fast engine adds runs, and moving them all for the first would be dear.
    let mut grouped = Vec::with_capacity(2 * runs.len());
    grouped.resize(runs.len(), Run::default());
    for run in runs.iter().rev() {
        starts[run.job as usize] -= 1;
        grouped[starts[run.job as usize] as usize] = *run;
    }
    (grouped, starts)
}
