//! Which job holds a machine. Only an outage needs to know.

use std::ops::Range;

use crate::support::RankSet;

pub struct Holders {
    /// The first machine of each range that a job holds.
    starts: RankSet,
    /// By such a machine, the job.
    jobs: Vec<u32>,
}

impl Holders {
    pub fn new(machines: usize) -> Self {
        Self {
            starts: RankSet::new(machines),
            jobs: vec![0; machines],
        }
    }

    pub fn add(&mut self, machines: &Range<u32>, job: u32) {
        self.starts.set(machines.start as usize, true);
        self.jobs[machines.start as usize] = job;
    }

    /// `machines` must be the end of what was added for one job, or all of it.
    pub fn remove(&mut self, machines: &Range<u32>) {
        let is_within = |&start: &usize| start < machines.end as usize;
        while let Some(start) = (self.starts.first_from(machines.start as usize)).filter(is_within)
        {
            self.starts.set(start, false);
        }
    }

    /// Every job that holds one of `machines`, and perhaps the holder of the range before them.
    pub fn around(&self, machines: &Range<u32>) -> Vec<u32> {
        let first = machines.start as usize;
        let first = (self.starts.last_up_to(first)).or_else(|| self.starts.first_from(first));
        let starts = std::iter::successors(first, |start| self.starts.first_from(start + 1));
        let within = starts.take_while(|&start| start < machines.end as usize);
        let mut jobs: Vec<u32> = within.map(|start| self.jobs[start]).collect();
        jobs.sort_unstable();
        jobs.dedup();
        jobs
    }
}
