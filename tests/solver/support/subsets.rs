//! Answers found by trying every subset of the jobs.

use super::case::Case;
use super::proof::{capacity, least_time};

pub const MOST_JOBS: usize = 8;

/// The speed of each job under one curve with no bounds: the densest set goes first, and the
/// others share the time it leaves. Every job must have a machine at some time.
pub fn speeds(case: &Case) -> Vec<f64> {
    let mut speeds = vec![0.0; case.jobs.len()];
    let (mut placed, mut left) = (Vec::new(), Vec::from_iter(0..case.jobs.len()));
    while !left.is_empty() {
        let taken = capacity(case, &placed);
        let density = |set: Vec<usize>| {
            let work: f64 = set.iter().map(|&job| case.jobs[job].work).sum();
            (
                work / (capacity(case, &[&placed[..], &set].concat()) - taken),
                set,
            )
        };
        let densest = subsets(&left)
            .map(density)
            .max_by(|a, b| a.0.total_cmp(&b.0));
        let (speed, set) = densest.expect("jobs are left");
        set.iter().for_each(|&job| speeds[job] = speed);
        left.retain(|job| !set.contains(job));
        placed.extend(set);
    }
    speeds
}

/// The least factor on all top speeds at which the jobs fit; infinite if none will do.
pub fn least_speedup(case: &Case) -> f64 {
    let load = |set: Vec<usize>| match capacity(case, &set) {
        0.0 => f64::INFINITY,
        available => least_time(case, &set) / available,
    };
    let jobs = Vec::from_iter(0..case.jobs.len());
    subsets(&jobs).map(load).fold(0.0, f64::max)
}

fn subsets(jobs: &[usize]) -> impl Iterator<Item = Vec<usize>> {
    (1..1_u32 << jobs.len()).map(move |mask| {
        let members = (0..jobs.len()).filter(|bit| mask >> bit & 1 == 1);
        members.map(|bit| jobs[bit]).collect()
    })
}
