//! The algorithm of Yao, Demers and Shenker for one machine and one convex curve, in O(n⁴).

use super::case::{Case, Task};

/// The optimal speed of each job.
pub fn speeds(case: &Case) -> Vec<f64> {
    let mut speeds = vec![0.0; case.jobs.len()];
    let mut left: Vec<(usize, Task)> = case.jobs.iter().copied().enumerate().collect();
    while let Some((density, start, end)) = densest_interval(&left) {
        for (job, _) in left.extract_if(.., |(_, task)| lies_in(task, start, end)) {
            speeds[job] = density;
        }
        let close_up = |time: f64| {
            if time <= end {
                time.min(start)
            } else {
                start + (time - end)
            }
        };
        for (_, task) in &mut left {
            (task.release, task.deadline) = (close_up(task.release), close_up(task.deadline));
        }
    }
    speeds
}

fn densest_interval(jobs: &[(usize, Task)]) -> Option<(f64, f64, f64)> {
    let tasks = || jobs.iter().map(|job| &job.1);
    let spans = tasks().flat_map(|a| tasks().map(|b| (a.release, b.deadline)));
    let density = |(start, end)| {
        let inside = tasks().filter(|task| lies_in(task, start, end));
        (
            inside.map(|task| task.work).sum::<f64>() / (end - start),
            start,
            end,
        )
    };
    let proper = spans.filter(|(start, end)| start < end);
    proper.map(density).max_by(|a, b| a.0.total_cmp(&b.0))
}

fn lies_in(task: &Task, start: f64, end: f64) -> bool {
    start <= task.release && task.deadline <= end
}
