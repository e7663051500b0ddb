//! What Slurm is to know of a job, given its fate.

use super::fate::{Fate, Placement};
use super::read::{Cluster, Job, Place};
use super::record::{Age, Raised, Record};
use crate::policy::{HOUR, Time};

/// The priority of a job in line is put right only once it lacks this much age.
const NOTICEABLE_AGE: Time = HOUR;
/// Slurm takes no lower nice value.
const LEAST_NICE: i64 = -2_147_483_645;

#[derive(Debug, Clone)]
pub(super) struct Terms {
    /// In minutes.
    pub limit: Option<i64>,
    /// `None` leaves the start as it is.
    pub start: Option<Time>,
    pub nice: i64,
    pub record: Option<Record>,
    pub place: Place,
}

impl Terms {
    /// `None` for a job that is not to be changed.
    pub fn new(cluster: &Cluster, job: &Job, fate: Fate) -> Option<Self> {
        let now = cluster.now;
        let planned_start = job.planned_start(now);
        let own_start = planned_start.map(|_| job.own_start(now).unwrap_or(now));
        // A job in several partitions keeps the name of the one whose client saw it first.
        let partition = match job.record() {
            Some(record) if job.is_in(&record.partition) => &record.partition,
            _ => &cluster.partition.name,
        };
        let mut record = Record {
            own_start: job.own_start(now),
            throttle: cluster.throttle(job),
            partition: partition.clone(),
            ..Record::default()
        };
        let (limit, start) = match fate {
            Fate::Unmarked | Fate::Untouched(_) | Fate::Open => return None,
            Fate::GivenBack { .. } => (job.own_limit(), own_start),
            Fate::Left(why) => {
                record.is_left = why.is_final();
                (job.own_limit(), own_start)
            }
            Fate::Planned(Placement {
                start,
                frequency,
                limit,
                search,
                ..
            }) => {
                // All starts that have passed mean the same, so the recorded one stays.
                let kept = planned_start.filter(|&old| old.max(now) == start.max(now));
                let (from, to) = (job.own_limit()?, limit);
                record.start = kept.or(Some(start));
                record.frequency = frequency;
                record.limit = frequency.map(|_| Raised { from, to });
                record.search = match job.record() {
                    Some(old) if kept.is_some() && job.frequency() == frequency => old.search,
                    _ => search,
                };
                (Some(limit), kept.is_none().then_some(start))
            }
        };
        // Setting a start again would cost the job the age that it has gained in line.
        let eligible = job.eligible.unwrap_or(now).max(now);
        let start = start.map(|start| start.max(now));
        let start = start.filter(|&start| start != eligible);

        let place = job.place().unwrap_or(cluster.rights.place());
        if place == Place::AdminComment && fate != (Fate::GivenBack { keeps_age: false }) {
            record.age = age(cluster, job, start);
        }
        let has_record = !matches!(fate, Fate::GivenBack { .. });
        Some(Self {
            limit,
            start,
            nice: record.age.map_or(job.own_nice(), |age| age.nice),
            record: has_record.then_some(record),
            place,
        })
    }
}

/// Slurm counts a job's age from its start time. The job is given the priority for the time before
/// that as a lower nice value.
fn age(cluster: &Cluster, job: &Job, new_start: Option<Time>) -> Option<Age> {
    let (now, ageing) = (cluster.now, cluster.config.ageing()?);
    let recorded = job.record().and_then(|record| record.age);
    let own_nice = job.own_nice();
    let for_age = |since: Time, until: Time| Age {
        since,
        own_nice,
        nice: LEAST_NICE.max(own_nice - ageing.priority(until - since)),
    };

    let Some(start) = new_start else {
        // Slurm may count from another time than we expected. For a job whose start was brought
        // forward, it can go on counting from the old one.
        let (recorded, counted_from) = (recorded?, job.ages_from.unwrap_or(0).min(now));
        let overdue = for_age(recorded.since, counted_from - NOTICEABLE_AGE);
        if overdue.nice < job.nice && job.nice == recorded.nice {
            return Some(for_age(recorded.since, counted_from));
        }
        return Some(recorded);
    };
    // A job gains no age while it depends on another.
    if !job.dependency.is_empty() {
        return None;
    }
    let since = match (recorded, job.ages_from) {
        (Some(recorded), _) => recorded.since,
        (None, Some(counted_from)) if counted_from <= now => counted_from,
        (None, _) => job.since(now).max(now),
    };
    Some(for_age(
        since,
        if ageing.counts_deferral { since } else { start },
    ))
}
