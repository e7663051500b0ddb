//! The runs that each job holds.

use super::stretches::{Stretch, after, meets};
use crate::solver::exact::flow::{FlowProblem, Run, Ticks, group_by_job};

pub struct Holdings {
    jobs: Vec<JobRuns>,
    /// All jobs' runs. A job whose place is too small moves to the end.
    runs: Vec<Run>,
}

/// A job's window, and where its runs are.
#[derive(Clone, Copy)]
struct JobRuns {
    release: Ticks,
    deadline: Ticks,
    width: u32,
    first: u32,
    count: u32,
    capacity: u32,
}

impl Holdings {
    pub fn new(problem: &FlowProblem, runs: &[Run]) -> Self {
        let (runs, starts) = group_by_job(runs, problem.jobs.len());
        let jobs = problem.jobs.iter().zip(starts.windows(2));
        let jobs = jobs.map(|(job, bounds)| JobRuns {
            release: job.release,
            deadline: job.deadline,
            width: job.width,
            first: bounds[0],
            count: bounds[1] - bounds[0],
            capacity: bounds[1] - bounds[0],
        });
        Self {
            jobs: jobs.collect(),
            runs,
        }
    }

    pub fn window(&self, job: usize) -> (Ticks, Ticks) {
        (self.jobs[job].release, self.jobs[job].deadline)
    }

    /// In time order, and disjoint.
    pub fn runs(&self, job: usize) -> &[Run] {
        let own = &self.jobs[job];
        &self.runs[own.first as usize..][..own.count as usize]
    }

    pub fn run_count(&self, job: usize) -> usize {
        self.jobs[job].count as usize
    }

    pub fn into_runs(self) -> Vec<Run> {
        let mut runs = Vec::with_capacity(self.runs.len());
        (0..self.jobs.len()).for_each(|job| runs.extend_from_slice(self.runs(job)));
        runs
    }

    /// The stretches in which a job could use more machines, and how many, that meet `moments`.
    #[inline]
    pub fn gaps_in(&self, job: usize, mut moments: &[Stretch]) -> impl Iterator<Item = Run> {
        let own = &self.jobs[job];
        let mut runs = self.runs(job);
        let mut from = own.release;
        std::iter::from_fn(move || {
            while from < own.deadline && moments.first()?.0 < own.deadline {
                // A long job may have hundreds of runs before the next moment.
                let next_moment = moments[0].0;
                let later = after(runs, next_moment);
                if let Some(passed) = runs[..runs.len() - later.len()].last() {
                    (runs, from) = (later, passed.end);
                }
                let (end, held) = match runs.split_first() {
                    Some((run, _)) if from < run.start => (run.start, 0),
                    Some((run, rest)) => {
                        runs = rest;
                        (run.end, run.machines)
                    }
                    None => (own.deadline, 0),
                };
                let start = std::mem::replace(&mut from, end);
                if held < own.width && meets(&mut moments, start, end) {
                    let (job, machines) = (job as u32, own.width - held);
                    return Some(Run {
                        start,
                        end,
                        job,
                        machines,
                    });
                }
            }
            None
        })
    }

    /// Adds `change` machines to a job over a stretch that lies within one run or between two.
    pub fn adjust(&mut self, job: usize, start: Ticks, end: Ticks, change: i64) {
        let runs = self.runs(job);
        let next = runs.partition_point(|run| run.end <= start);
        let around = runs.get(next).filter(|run| run.start <= start);
        let old = around.copied().unwrap_or(Run {
            start,
            end,
            job: job as u32,
            machines: 0,
        });
        let beyond = next + usize::from(around.is_some());
        // The neighbours are rewritten too, since they may join the changed stretch.
        let replaced = next.saturating_sub(1)..runs.len().min(beyond + 1);
        let machines = (i64::from(old.machines) + change) as u32;
        let pieces = [
            Run { end: start, ..old },
            Run {
                start,
                end,
                machines,
                ..old
            },
            Run { start: end, ..old },
        ];
        let mut joined = [old; 5];
        let mut count = 0;
        let pieces = runs[replaced.start..next].iter().chain(&pieces);
        for piece in pieces.chain(&runs[beyond..replaced.end]) {
            match joined[..count].last_mut() {
                _ if piece.machines == 0 || piece.start == piece.end => {}
                Some(last) if last.continues_as(piece) => last.end = piece.end,
                _ => {
                    joined[count] = *piece;
                    count += 1;
                }
            }
        }
        self.splice(job, replaced, &joined[..count]);
    }

    fn splice(&mut self, job: usize, replaced: std::ops::Range<usize>, runs: &[Run]) {
        let own = &mut self.jobs[job];
        let old_count = own.count as usize;
        let new_count = old_count - replaced.len() + runs.len();
        if new_count > own.capacity as usize {
            let (old_first, first) = (own.first as usize, self.runs.len());
            self.runs
                .extend_from_within(old_first..old_first + old_count);
            self.runs.resize(first + 2 * new_count, Run::default());
            (own.first, own.capacity) = (first as u32, 2 * new_count as u32);
        }
        let place = &mut self.runs[own.first as usize..];
        place.copy_within(replaced.end..old_count, replaced.start + runs.len());
        place[replaced.start..][..runs.len()].copy_from_slice(runs);
        own.count = new_count as u32;
    }
}
