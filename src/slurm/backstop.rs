//! The reservations that keep nodes free for deferred jobs.
//!
//! A backstop is known by its name, `slackwatt-JOB-START-MINUTES-PARTITION`. So one that a killed
//! pass left behind is found by the next, whatever became of its job.

use std::collections::HashMap;

use super::call::Call;
use super::read::{Cluster, Job, Reservation, State};
use crate::policy::{Backstop, MINUTE};

const PREFIX: &str = "slackwatt-";

/// `FLEX` lets the job start sooner and on other nodes. `NO_HOLD_JOBS_AFTER` keeps Slurm from
/// holding a job that missed its reservation. `REPLACE_DOWN` swaps out nodes that fail. With
/// `PURGE_COMP` Slurm itself removes a backstop that has begun and has no job, even if we are gone.
const FLAGS: &str = "Flags=FLEX,NO_HOLD_JOBS_AFTER,REPLACE_DOWN,PURGE_COMP=00:01:00";

/// The backstops of one partition.
pub(super) struct Backstops<'a> {
    /// By the id of the waiting job that holds each.
    held: HashMap<&'a str, &'a Reservation>,
    /// Those whose job has started, has gone, has outgrown it, or has another.
    stale: Vec<&'a Reservation>,
    /// The ids of the jobs in each backstop. An owner can put other jobs there too.
    users: HashMap<&'a str, Vec<&'a str>>,
}

/// The calls that remove a backstop. Slurm deletes no reservation that a job still names.
#[derive(Debug, Clone)]
pub(super) struct Removal {
    pub name: String,
    pub detaching: Vec<Call>,
    pub deletion: Call,
}

impl<'a> Backstops<'a> {
    pub fn of(cluster: &'a Cluster) -> Self {
        let mut users: HashMap<_, Vec<_>> = HashMap::new();
        let mut waiting = HashMap::new();
        for job in &cluster.jobs {
            if let Some(name) = job.reservation.as_deref().filter(|name| is_backstop(name)) {
                users.entry(name).or_default().push(job.id.as_str());
                if job.state == State::Pending {
                    waiting.insert(job.id.as_str(), job);
                }
            }
        }
        let (mut held, mut stale) = (HashMap::new(), Vec::new());
        for reservation in &cluster.reservations {
            match job_and_partition(&reservation.name) {
                Some((_, partition)) if partition != cluster.partition.name => {}
                Some((id, _))
                    if waiting
                        .get(id)
                        .is_some_and(|job| holds(job, reservation, cluster)) =>
                {
                    held.insert(id, reservation);
                }
                Some(_) if cluster.rights.may_reserve() => stale.push(reservation),
                _ => {}
            }
        }
        Self { held, stale, users }
    }

    pub fn held_by(&self, job: &Job) -> Option<&'a Reservation> {
        self.held.get(job.id.as_str()).copied()
    }

    pub fn window_of(&self, job: &Job) -> Option<Backstop> {
        let &(start, end) = self.held_by(job)?.times.first()?;
        Some(Backstop { start, end })
    }

    pub fn stale(&self) -> &[&'a Reservation] {
        &self.stale
    }

    /// The job `except` is taken out of the reservation by an update of its own.
    pub fn removal(&self, reservation: &Reservation, except: Option<&Job>) -> Removal {
        let name = reservation.name.clone();
        let mut detaching = Vec::new();
        for &id in self.users.get(name.as_str()).into_iter().flatten() {
            if except.is_none_or(|job| job.id != id) {
                detaching.push(Call::update(id, ["ReservationName=".to_owned()]));
            }
        }
        Removal {
            deletion: Call(vec!["delete".into(), format!("ReservationName={name}")]),
            detaching,
            name,
        }
    }
}

impl Removal {
    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        self.detaching.iter().chain([&self.deletion])
    }
}

/// Whether the job's owner put it into a reservation. Its own backstop does not count.
pub(super) fn has_own_reservation(job: &Job) -> bool {
    let Some(name) = &job.reservation else {
        return false;
    };
    job_and_partition(name).is_none_or(|(id, _)| id != job.id)
}

/// How many nodes a backstop for the job takes. `None` if a reservation might not suit the job,
/// or if this account can make none.
pub(super) fn nodes_for(job: &Job, cluster: &Cluster) -> Option<usize> {
    let excludes_nodes = cluster.extras.exclude_nodes.contains(&job.family);
    if !cluster.rights.may_reserve() || job.has_other_needs || excludes_nodes {
        return None;
    }
    cluster.partition.nodes_to_reserve(job)
}

/// The name of a new backstop, and the call that creates it.
pub(super) fn creation(job: &Job, window: Backstop, cluster: &Cluster) -> Option<(String, Call)> {
    let (Backstop { start, end }, partition) = (window, &cluster.partition.name);
    let minutes = (end - start) / MINUTE;
    let name = format!("{PREFIX}{}-{start}-{minutes}-{partition}", job.id);
    let mut words = vec![
        "create".to_owned(),
        "reservation".to_owned(),
        format!("ReservationName={name}"),
        format!("StartTime=uts{start}"),
        format!("EndTime=uts{end}"),
        format!("NodeCnt={}", nodes_for(job, cluster)?),
        format!("PartitionName={partition}"),
        format!("Users={}", job.user),
        FLAGS.to_owned(),
    ];
    if !job.features.is_empty() {
        words.push(format!("Features={}", job.features));
    }
    Some((name, Call(words)))
}

/// An owner can give a waiting job more nodes than its backstop has.
fn holds(job: &Job, reservation: &Reservation, cluster: &Cluster) -> bool {
    let needed = cluster.partition.nodes_to_reserve(job).unwrap_or(job.nodes);
    job.reservation.as_ref() == Some(&reservation.name) && needed <= reservation.nodes.len()
}

fn is_backstop(name: &str) -> bool {
    job_and_partition(name).is_some()
}

/// `None` for any name that we would not have given.
fn job_and_partition(name: &str) -> Option<(&str, &str)> {
    let mut parts = name.strip_prefix(PREFIX)?.splitn(4, '-');
    let (id, start, minutes) = (parts.next()?, parts.next()?, parts.next()?);
    let is_number = |text: &str| text.parse::<u64>().is_ok();
    let is_ours = id.split('_').all(is_number) && is_number(start) && is_number(minutes);
    is_ours.then_some((id, parts.next()?))
}
