//! The runs that each job holds.

use crate::solver::flow::{FlowProblem, Run, Ticks, group_by_job};

pub struct Holdings {
    jobs: Vec<Holder>,
    /// All jobs' runs. A job whose place is too small moves to the end.
    runs: Vec<Run>,
}

#[derive(Clone, Copy)]
struct Holder {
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
        let jobs = jobs.map(|(job, bounds)| {
            let (release, deadline) = problem.window(job);
            Holder {
                release,
                deadline,
                width: job.width,
                first: bounds[0],
                count: bounds[1] - bounds[0],
                capacity: bounds[1] - bounds[0],
            }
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
        let holder = &self.jobs[job];
        &self.runs[holder.first as usize..][..holder.count as usize]
    }

    pub fn into_runs(self) -> Vec<Run> {
        let runs = (0..self.jobs.len()).flat_map(|job| self.runs(job));
        runs.copied().collect()
    }

    /// The first stretch from `from` on in which the job could use more machines, and how many.
    pub fn next_gap(&self, job: usize, from: Ticks) -> Option<Run> {
        let holder = &self.jobs[job];
        let runs = self.runs(job);
        let gap = |start, end, machines| Run {
            start,
            end,
            job: job as u32,
            machines,
        };
        let mut from = from.max(holder.release);
        for run in &runs[runs.partition_point(|run| run.end <= from)..] {
            if from < run.start {
                return Some(gap(from, run.start, holder.width));
            }
            if run.machines < holder.width {
                return Some(gap(from, run.end, holder.width - run.machines));
            }
            from = run.end;
        }
        (from < holder.deadline).then(|| gap(from, holder.deadline, holder.width))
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
        let after = next + usize::from(around.is_some());
        // The neighbours are rewritten too, since they may join the changed stretch.
        let replaced = next.saturating_sub(1)..runs.len().min(after + 1);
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
        for piece in pieces.chain(&runs[after..replaced.end]) {
            match joined[..count].last_mut() {
                _ if piece.machines == 0 || piece.start == piece.end => {}
                Some(last) if last.end == piece.start && last.machines == piece.machines => {
                    last.end = piece.end;
                }
                _ => {
                    joined[count] = *piece;
                    count += 1;
                }
            }
        }
        self.splice(job, replaced, &joined[..count]);
    }

    fn splice(&mut self, job: usize, replaced: std::ops::Range<usize>, runs: &[Run]) {
        let holder = &mut self.jobs[job];
        let old_count = holder.count as usize;
        let new_count = old_count - replaced.len() + runs.len();
        if new_count > holder.capacity as usize {
            let (old_first, first) = (holder.first as usize, self.runs.len());
            self.runs
                .extend_from_within(old_first..old_first + old_count);
            self.runs.resize(first + 2 * new_count, Run::default());
            (holder.first, holder.capacity) = (first as u32, 2 * new_count as u32);
        }
        let place = &mut self.runs[holder.first as usize..];
        place.copy_within(replaced.end..old_count, replaced.start + runs.len());
        place[replaced.start..][..runs.len()].copy_from_slice(runs);
        holder.count = new_count as u32;
    }
}
