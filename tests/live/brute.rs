//! Every plan of a tiny queue with whole numbers and no outages, by trying every start.

use crate::queue::Queue;

/// Start and end, by job.
pub type Times = [(f64, f64)];

/// Calls `visit` with each plan in which every job has one of `speeds`, and ends by `limit(job)`.
/// A job must come after those that it follows in the list too.
pub fn each_plan(
    queue: &Queue,
    speeds: &[f64],
    limit: &impl Fn(usize) -> f64,
    times: &mut Vec<(f64, f64)>,
    visit: &mut impl FnMut(&Times),
) {
    let Some(job) = queue.jobs.get(times.len()) else {
        return visit(times);
    };
    let ready = job
        .after
        .iter()
        .map(|&earlier| times[earlier].1)
        .fold(job.release, f64::max);
    for speed in speeds {
        let (mut start, duration) = (ready, job.duration / speed);
        while start + duration <= limit(times.len()) {
            times.push((start, start + duration));
            if has_machines(queue, times) {
                each_plan(queue, speeds, limit, times, visit);
            }
            times.pop();
            start += 1.0;
        }
    }
}

fn has_machines(queue: &Queue, times: &Times) -> bool {
    times.iter().all(|&(moment, _)| {
        let running = times
            .iter()
            .zip(&queue.jobs)
            .filter(|(run, _)| (run.0..run.1).contains(&moment));
        running.map(|(_, job)| job.width).sum::<usize>() <= queue.machines.len()
    })
}

/// For each priority from 2 down to 0: the time past `promises`, the late jobs, and their lateness.
pub fn score(queue: &Queue, promises: &[f64], times: &Times) -> [[f64; 3]; 3] {
    let mut score = [[0.0; 3]; 3];
    for ((job, promise), &(_, end)) in queue.jobs.iter().zip(promises).zip(times) {
        let of_priority = &mut score[2 - job.priority as usize];
        of_priority[0] += (end - promise).max(0.0);
        of_priority[1] += f64::from(end > job.deadline);
        of_priority[2] += (end - job.deadline).max(0.0);
    }
    score
}

/// The least [`score`] of any plan. No job need end later than if all ran one after another.
pub fn least_score(queue: &Queue, promises: &[f64]) -> [[f64; 3]; 3] {
    let last_release = queue.jobs.iter().map(|job| job.release).fold(0.0, f64::max);
    let limit = last_release + queue.jobs.iter().map(|job| job.duration).sum::<f64>();
    let mut least = [[f64::INFINITY; 3]; 3];
    each_plan(queue, &[1.0], &|_| limit, &mut Vec::new(), &mut |times| {
        let score = score(queue, promises, times);
        if score < least {
            least = score;
        }
    });
    least
}

/// The least bill of any plan that keeps every deadline, with the two levels of [`Queue::new`].
pub fn least_bill(queue: &Queue) -> Option<f64> {
    let mut least: Option<f64> = None;
    let deadline = |job: usize| queue.jobs[job].deadline;
    each_plan(
        queue,
        &[0.5, 1.0],
        &deadline,
        &mut Vec::new(),
        &mut |times| {
            let mut bill = 0.0;
            for (job, &(start, end)) in queue.jobs.iter().zip(times) {
                let power = if end - start == job.duration {
                    4.0
                } else {
                    1.0
                };
                let prices = queue.prices[start as usize..end as usize].iter();
                bill += job.width as f64 * power * prices.map(|step| step.2).sum::<f64>();
            }
            least = Some(least.map_or(bill, |least| least.min(bill)));
        },
    );
    least
}
