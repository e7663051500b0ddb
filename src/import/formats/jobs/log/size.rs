//! How many processors a log needs.
//!
//! A log says how long a job was suspended, but not when. So such jobs are fitted into the room
//! that the others leave, each between its start and its finish. Every size returned is one in
//! which they were seen to fit; a smaller one may exist.

use super::LoggedJob;
use crate::support::load_over_time;

/// How often the search may serve a suspended job, for each job of the log and in any case.
const STEPS_PER_JOB: usize = 100;
const LEAST_STEPS: usize = 10_000_000;

/// The most processors in use at once.
pub fn peak(jobs: &[LoggedJob]) -> usize {
    let unbroken = |job: &LoggedJob| (job.start, job.start + job.run_time, job.width);
    let mut enough = highest(&load(jobs.iter().map(unbroken))).max(1);
    let mut suspended: Vec<&LoggedJob> = jobs.iter().filter(|job| job.suspended > 0.0).collect();
    let Some(widest) = suspended.iter().map(|job| job.width).max() else {
        return enough;
    };
    suspended.sort_by(|a, b| a.start.total_cmp(&b.start));
    let held = |job: &LoggedJob| {
        if job.suspended > 0.0 { 0 } else { job.width }
    };
    let mut room = Room {
        load: load(jobs.iter().map(|job| (job.start, job.finish(), held(job)))),
        suspended,
        steps_left: LEAST_STEPS + STEPS_PER_JOB * jobs.len(),
    };
    // The least conceivable size is the likeliest, so it is tried first.
    let mut least = highest(&room.load).max(widest);
    let mut size = least;
    while least < enough {
        if ORDERS.iter().any(|&order| room.fits(size, order)) {
            enough = size;
        } else {
            least = size + 1;
        }
        size = least.midpoint(enough);
    }
    enough
}

/// Each start and end of `runs`, with the processors in use from then on.
fn load(runs: impl Iterator<Item = (f64, f64, usize)>) -> Vec<(f64, usize)> {
    let load = load_over_time(runs.map(|(start, end, count)| (start, end, count as f64)));
    Vec::from_iter(
        load.into_iter()
            .map(|(time, in_use)| (time, in_use as usize)),
    )
}

fn highest(load: &[(f64, usize)]) -> usize {
    load.iter().map(|&(_, in_use)| in_use).max().unwrap_or(0)
}

/// A suspended job between its start and its finish.
struct Open {
    finish: f64,
    width: f64,
    /// This is in processor-seconds.
    work_left: f64,
}

/// Who gets spare room first: the job that must finish first, or the one that must resume first.
/// The former never fails where one job runs at a time, and the latter suits jobs side by side.
const ORDERS: [fn(&Open) -> f64; 2] = [
    |job| job.finish,
    |job| job.finish - job.work_left / job.width,
];

struct Room<'a> {
    /// The load of the jobs that were never suspended, at every job's start and finish.
    load: Vec<(f64, usize)>,
    /// They are in the order of their starts.
    suspended: Vec<&'a LoggedJob>,
    steps_left: usize,
}

impl Room<'_> {
    fn fits(&mut self, size: usize, order: fn(&Open) -> f64) -> bool {
        let mut waiting = self.suspended.iter().peekable();
        let mut open = Vec::new();
        for &[(from, in_use), (until, _)] in self.load.array_windows() {
            while let Some(job) = waiting.next_if(|job| job.start <= from) {
                open.push(Open {
                    finish: job.finish(),
                    width: job.width as f64,
                    work_left: job.run_time * job.width as f64,
                });
            }
            self.steps_left = self.steps_left.saturating_sub(open.len());
            let overdue = |job: &Open| (job.work_left - job.width * (job.finish - until)).max(0.0);
            let free = (size - in_use) as f64 * (until - from);
            let mut spare = free - open.iter().map(overdue).sum::<f64>();
            if spare < 0.0 || self.steps_left == 0 {
                return false;
            }
            open.sort_by(|a, b| order(a).total_cmp(&order(b)));
            for job in &mut open {
                let (least, most) = (overdue(job), job.work_left.min(job.width * (until - from)));
                let extra = spare.min(most - least);
                spare -= extra;
                job.work_left -= least + extra;
            }
            open.retain(|job| job.work_left > 0.0 && job.finish > until);
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::{Cost, Job, Options, Problem};

    /// Jobs that took turns, a second at a time, on a cluster of `size`.
    fn log_of_turns(rng: &mut Rng, size: usize) -> Vec<LoggedJob> {
        let mut free = [size; 30];
        let jobs = (0..12).filter_map(|line| {
            let (processors, from) = (rng.usize(1..=size), rng.usize(..25));
            let has_room = |&second: &usize| free[second] >= processors;
            let seconds: Vec<usize> = (from..30).filter(has_room).take(rng.usize(1..9)).collect();
            for &second in &seconds {
                free[second] -= processors;
            }
            let (start, finish) = (*seconds.first()?, seconds.last()? + 1);
            Some(LoggedJob {
                line,
                id: String::new(),
                submission: None,
                release: 0.0,
                start: start as f64,
                run_time: seconds.len() as f64,
                suspended: (finish - start - seconds.len()) as f64,
                width: processors,
                time_limit: None,
            })
        });
        jobs.collect()
    }

    #[test]
    fn a_log_fits_its_size_which_is_seldom_more_than_the_clusters() {
        let mut too_large = 0;
        for seed in 0..200 {
            let mut rng = Rng::with_seed(seed);
            let size = rng.usize(1..7);
            let log = log_of_turns(&mut rng, size);
            let mut problem = Problem::new();
            problem.add_machines(peak(&log));
            problem.set_default_cost(Cost::table([(1.0, 1.0)]));
            for job in &log {
                let work = job.run_time * job.width as f64;
                let window = Job::new(job.start, job.finish(), work);
                problem.add_job(window.with_max_parallelism(job.width));
            }
            assert!(
                crate::solve(&problem, &Options::default()).is_ok(),
                "seed {seed}"
            );
            too_large += usize::from(peak(&log) > size);
        }
        assert!(too_large < 10, "{too_large} of 200");
    }
}
