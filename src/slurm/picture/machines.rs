//! Turns Slurm's named nodes into the policy's counted machines.
//!
//! Jobs may share a node, and reservations may lie on nodes that are busy or down. Going node by
//! node counts each machine only once.

use std::collections::{BTreeMap, HashMap};

use crate::policy::{MINUTE, Outage, RunningJob, Time};
use crate::slurm::opt_in::OptIn;
use crate::slurm::read::{Cluster, Job, Reservation, State, hosts};

/// Slurm starts no job whose limit reaches into a reservation. Limits are rounded up to a minute,
/// and starts slip by another.
const BEFORE_RESERVATION: Time = 2 * MINUTE;
const NEVER: Time = Time::MAX;

/// What is claimed of one node.
#[derive(Default)]
struct Claims {
    /// For each running job, when it ends and how many of the node's machines it has.
    busy: Vec<(Time, usize)>,
    /// The periods in which it takes no new job. They may overlap.
    closed: Vec<(Time, Time)>,
}

impl Claims {
    fn busy_machines(&self) -> usize {
        self.busy.iter().map(|&(_, machines)| machines).sum()
    }
}

pub(super) struct Machines {
    pub running: Vec<RunningJob>,
    pub outages: Vec<Outage>,
}

impl Machines {
    pub fn new<'a>(
        cluster: &Cluster,
        reservations: impl Iterator<Item = &'a Reservation>,
        level_of: impl Fn(&Job) -> usize,
    ) -> Self {
        let nodes = &cluster.partition.nodes;
        let mut claims: HashMap<&str, Claims> = HashMap::new();
        for (name, node) in nodes {
            let claims = claims.entry(name).or_default();
            if !node.is_usable {
                claims.closed.push((cluster.now, NEVER));
            }
        }
        for reservation in reservations {
            let periods = closed_periods(reservation, cluster.now);
            for name in &reservation.nodes {
                if let Some(claims) = claims.get_mut(name.as_str()) {
                    claims.closed.extend(&periods);
                }
            }
        }
        let running = seat_running_jobs(cluster, &mut claims, level_of);

        let mut closed_machines = BTreeMap::new();
        for (name, claims) in claims {
            let node = nodes[name];
            // A busy machine is closed only once its job has ended.
            let idle = (cluster.now, node.machines - claims.busy_machines());
            for (start, end) in merged(claims.closed) {
                for &(free_at, machines) in claims.busy.iter().chain([&idle]) {
                    let start = start.max(free_at);
                    if start < end && machines > 0 {
                        *closed_machines.entry((start, end)).or_insert(0) += machines;
                    }
                }
            }
        }
        let outage = |((start, end), machines)| Outage {
            start,
            end: (end != NEVER).then_some(end),
            machines,
        };
        Self {
            running,
            outages: closed_machines.into_iter().map(outage).collect(),
        }
    }
}

fn closed_periods(reservation: &Reservation, now: Time) -> Vec<(Time, Time)> {
    let period = |&(start, end): &(Time, Time)| {
        let end = if reservation.floats { NEVER } else { end };
        (now.max(start - BEFORE_RESERVATION), end)
    };
    reservation.times.iter().map(period).collect()
}

/// Where jobs want more of a node than it has, those that end last get it.
fn seat_running_jobs(
    cluster: &Cluster,
    claims: &mut HashMap<&str, Claims>,
    level_of: impl Fn(&Job) -> usize,
) -> Vec<RunningJob> {
    let partition = &cluster.partition;
    let end_of = |job: &Job| cluster.last_moment(job).unwrap_or(NEVER);
    let mut jobs: Vec<_> = cluster.jobs.iter().collect();
    jobs.retain(|job| job.state == State::Running);
    jobs.sort_by_key(|job| std::cmp::Reverse(end_of(job)));

    let mut running = Vec::new();
    for job in jobs {
        let names = hosts(&job.node_list);
        let (width, mut machines) = (partition.width(job), 0);
        for (position, name) in names.iter().enumerate() {
            let Some(claims) = claims.get_mut(name.as_str()) else {
                continue;
            };
            // Slurm does not say how the job is spread, so it is taken to be even.
            let wanted = width / names.len() + usize::from(position < width % names.len());
            let share = wanted.min(partition.nodes[name].machines - claims.busy_machines());
            if share > 0 {
                claims.busy.push((end_of(job), share));
                machines += share;
            }
        }
        if machines > 0 {
            running.push(RunningJob {
                machines,
                start: job.start.unwrap_or(cluster.now).min(cluster.now),
                end: cluster.last_moment(job),
                level: level_of(job),
                is_marked: OptIn::of(&job.comment.text).is_given(),
            });
        }
    }
    running
}

/// The same times, as periods that do not overlap.
fn merged(mut periods: Vec<(Time, Time)>) -> Vec<(Time, Time)> {
    periods.sort_unstable();
    let mut merged: Vec<(Time, Time)> = Vec::new();
    for (start, end) in periods {
        match merged.last_mut() {
            Some(last) if start <= last.1 => last.1 = last.1.max(end),
            _ => merged.push((start, end)),
        }
    }
    merged
}
