//! Which jobs wait for which. Slurm keeps the order; a plan must only not count on another.
//!
//! Every kind of dependency is taken as one on the end of a whole array, which is the safe side.

use std::collections::{HashMap, HashSet};

use crate::slurm::Time;
use crate::slurm::read::{Job, State};

/// What a dependency names.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key<'a> {
    Number(u32),
    /// The earlier jobs of one owner and name, for `singleton`.
    Name(u32, &'a str),
}

#[derive(Default)]
struct Group<'a> {
    jobs: Vec<&'a Job>,
    /// The lowest family of those whose end is unknown.
    first_unknown: Option<u32>,
    last_end: Time,
}

pub(super) struct Dependencies<'a> {
    groups: HashMap<Key<'a>, Group<'a>>,
    awaited: HashSet<&'a str>,
}

impl<'a> Dependencies<'a> {
    pub fn new(jobs: &'a [Job]) -> Self {
        let mut groups: HashMap<_, Group> = HashMap::new();
        for job in jobs {
            let own_number = (job.number != job.family).then_some(Key::Number(job.number));
            let keys = [Key::Number(job.family), Key::Name(job.user, &job.name)];
            for key in keys.into_iter().chain(own_number) {
                let group = groups.entry(key).or_default();
                group.jobs.push(job);
                if let Some(end) = job.end.filter(|_| job.state != State::Pending) {
                    group.last_end = group.last_end.max(end);
                } else {
                    let first = group.first_unknown.get_or_insert(job.family);
                    *first = job.family.min(*first);
                }
            }
        }
        let awaited = awaited(jobs, &groups);
        Self { groups, awaited }
    }

    /// When the jobs that this one depends on will have ended, if that is known.
    pub fn clear_at(&self, job: &'a Job) -> Option<Time> {
        needs(job).try_fold(0, |time, (key, below)| match self.groups.get(&key) {
            Some(group) if group.first_unknown.is_some_and(|first| first < below) => None,
            group => Some(group.map_or(time, |group| group.last_end.max(time))),
        })
    }

    /// Whether a job with a deadline waits for this one, directly or through others.
    pub fn is_awaited(&self, job: &Job) -> bool {
        self.awaited.contains(job.id.as_str())
    }
}

fn awaited<'a>(jobs: &'a [Job], groups: &HashMap<Key<'a>, Group<'a>>) -> HashSet<&'a str> {
    let mut waiters: Vec<_> = jobs.iter().filter(|job| job.deadline.is_some()).collect();
    // The last of a chain of singletons covers all the others.
    waiters.sort_by_key(|job| job.family);
    let (mut awaited, mut visited) = (HashSet::new(), HashMap::new());
    while let Some(waiter) = waiters.pop() {
        for (key, below) in needs(waiter) {
            let seen = visited.entry(key).or_insert(0);
            if let Some(group) = groups.get(&key).filter(|_| *seen < below) {
                *seen = below;
                let needed = group.jobs.iter().copied().filter(|job| job.family < below);
                waiters.extend(needed.filter(|&job| awaited.insert(job.id.as_str())));
            }
        }
    }
    awaited
}

/// Each key in a text such as `afterok:12_*(unfulfilled),singleton`, with the family below which
/// its jobs count.
fn needs(job: &Job) -> impl Iterator<Item = (Key<'_>, u32)> {
    job.dependency.split([',', '?', ':']).filter_map(|word| {
        if word.starts_with("singleton") {
            return Some((Key::Name(job.user, &job.name), job.family));
        }
        let digits = word.split(|c: char| !c.is_ascii_digit()).next()?;
        Some((Key::Number(digits.parse().ok()?), u32::MAX))
    })
}
