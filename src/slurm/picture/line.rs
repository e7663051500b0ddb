//! Finds the waiting jobs that the policy can be shown, and what each must wait for.

use std::collections::HashMap;

use super::dependencies::Dependencies;
use crate::policy::{Reason, Time};
use crate::slurm::backstop::has_own_reservation;
use crate::slurm::fate::{Fate, Verdict, Why};
use crate::slurm::read::{Cluster, Job, State, hosts};

/// A job that follows more jobs than this is not shown. Otherwise one large array that follows
/// another would take memory by the product of their sizes.
const MOST_FOLLOWED: usize = 100;

/// A waiting job that will take machines of the partition without anybody's help.
pub(super) struct InLine {
    /// Its position among the verdicts.
    pub verdict: usize,
    pub machines: usize,
    pub earliest: Time,
    /// Earlier positions in the line.
    pub after: Vec<usize>,
}

/// When one of the places of a throttled array comes free.
#[derive(Clone, Copy)]
enum Turn {
    At(Time),
    After(usize),
}

/// The line, in the order of the ids. An open job is left to Slurm if it follows a job that is not
/// in the line, or if it could make such a job miss a deadline.
pub(super) fn line_up(cluster: &Cluster, verdicts: &mut [Verdict]) -> Vec<InLine> {
    let dependencies = Dependencies::new(&cluster.jobs);
    let mut turns = turns_of_running_tasks(cluster);
    let mut positions: HashMap<&str, usize> = HashMap::new();
    let mut line = Vec::new();
    for (index, Verdict { job, fate }) in verdicts.iter_mut().enumerate() {
        let machines = machines_here(cluster, job);
        if machines == 0 || !will_start(job, *fate) {
            continue;
        }
        let Some((ready, mut after)) = followed(cluster, job, &dependencies, &positions) else {
            if *fate == Fate::Open {
                *fate = Fate::Left(Why::Policy(Reason::Dependent));
            }
            continue;
        };
        let mut earliest = ready.max(job.since(cluster.now));
        if let Some(throttle) = cluster.throttle(job) {
            let turns = turns.entry(job.family).or_default();
            match turns.len().checked_sub(throttle).map(|turn| turns[turn]) {
                Some(Turn::At(time)) => earliest = earliest.max(time),
                Some(Turn::After(task)) => after.push(task),
                None => {}
            }
            turns.push(Turn::After(line.len()));
        }
        positions.insert(&job.id, line.len());
        line.push(InLine {
            verdict: index,
            machines,
            earliest,
            after,
        });
    }

    let has_deadline = |job: &&Job| job.deadline.is_some();
    let before_a_deadline =
        dependencies.awaited_by(cluster.jobs.iter().filter(has_deadline).collect());
    let mut unseen: Vec<&Job> = cluster.jobs.iter().collect();
    unseen.retain(|job| !positions.contains_key(job.id.as_str()));
    unseen.retain(|job| has_deadline(job) || before_a_deadline.contains(job.id.as_str()));
    let awaited = dependencies.awaited_by(unseen);
    for Verdict { job, fate } in verdicts {
        if *fate == Fate::Open && awaited.contains(job.id.as_str()) {
            *fate = Fate::Left(Why::Policy(Reason::Awaited));
        }
    }
    line
}

/// For each throttled array, the ends of its running tasks in order.
fn turns_of_running_tasks(cluster: &Cluster) -> HashMap<u32, Vec<Turn>> {
    let mut ends = Vec::new();
    for job in &cluster.jobs {
        if job.state == State::Running && cluster.throttle(job).is_some() {
            ends.push((cluster.last_moment(job).unwrap_or(cluster.now), job.family));
        }
    }
    ends.sort_unstable();
    let mut turns: HashMap<_, Vec<_>> = HashMap::new();
    for (end, family) in ends {
        turns.entry(family).or_default().push(Turn::At(end));
    }
    turns
}

/// A job of another partition counts by the share of its planned nodes that are also ours.
fn machines_here(cluster: &Cluster, job: &Job) -> usize {
    let partition = &cluster.partition;
    let (width, planned) = (partition.width(job), hosts(&job.node_list));
    if job.partitions == partition.name || planned.is_empty() && job.is_in(&partition.name) {
        return width;
    }
    let is_ours = |name: &&String| partition.nodes.contains_key(*name);
    (width * planned.iter().filter(is_ours).count()).div_ceil(planned.len().max(1))
}

fn will_start(job: &Job, fate: Fate) -> bool {
    // The machines of a reservation are counted as an outage.
    if has_own_reservation(job) || job.stays_held() {
        return false;
    }
    match fate {
        Fate::Unmarked | Fate::Untouched(_) => {
            let is_expected = job.start.is_some() || job.is_in_line() || job.reason == "Dependency";
            is_expected && job.hold.is_none()
        }
        _ => true,
    }
}

/// When the running jobs that `job` depends on will have ended, and the positions in the line of
/// the waiting ones. `None` if the end of any is not known.
fn followed<'a>(
    cluster: &Cluster,
    job: &'a Job,
    dependencies: &Dependencies<'a>,
    positions: &HashMap<&str, usize>,
) -> Option<(Time, Vec<usize>)> {
    if job.reason == "DependencyNeverSatisfied" {
        return None;
    }
    let (mut ready, mut after) = (cluster.now, Vec::new());
    for other in dependencies.of(job) {
        if other.state != State::Pending {
            ready = ready.max(cluster.last_moment(other)?);
        } else if after.len() < MOST_FOLLOWED {
            after.push(*positions.get(other.id.as_str())?);
        } else {
            return None;
        }
    }
    Some((ready, after))
}
