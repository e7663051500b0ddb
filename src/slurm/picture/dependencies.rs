//! Which jobs wait for which. Slurm keeps the order; a plan must only not count on another.
//!
//! Every kind of dependency is taken as one on the end of a whole array, which is the safe side.

use std::collections::{HashMap, HashSet};

use crate::slurm::read::Job;

/// What a dependency names.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key<'a> {
    Number(u32),
    /// The jobs of one owner and name, for `singleton`.
    Name(u32, &'a str),
}

/// The jobs under each key, in the order of their ids.
pub(super) struct Dependencies<'a>(HashMap<Key<'a>, Vec<&'a Job>>);

impl<'a> Dependencies<'a> {
    /// `jobs` are in the order of their ids.
    pub fn new(jobs: &'a [Job]) -> Self {
        let mut groups: HashMap<_, Vec<_>> = HashMap::new();
        for job in jobs {
            let own_number = (job.number != job.family).then_some(Key::Number(job.number));
            let keys = [Key::Number(job.family), Key::Name(job.user, &job.name)];
            for key in keys.into_iter().chain(own_number) {
                groups.entry(key).or_default().push(job);
            }
        }
        Self(groups)
    }

    /// The jobs in the queue that must end before this one starts.
    pub fn of(&self, job: &'a Job) -> impl Iterator<Item = &'a Job> {
        keys(job).flat_map(move |key| self.named(key, job).iter().copied())
    }

    /// The ids of the jobs that any of the `waiters` waits for, directly or through others.
    pub fn awaited_by(&self, mut waiters: Vec<&'a Job>) -> HashSet<&'a str> {
        let mut awaited = HashSet::new();
        // How many jobs of each group have been seen, so that each is looked at only once.
        let mut seen: HashMap<Key, usize> = HashMap::new();
        while let Some(waiter) = waiters.pop() {
            for key in keys(waiter) {
                let (named, seen) = (self.named(key, waiter), seen.entry(key).or_default());
                for &job in named.iter().skip(*seen) {
                    if awaited.insert(job.id.as_str()) {
                        waiters.push(job);
                    }
                }
                *seen = named.len().max(*seen);
            }
        }
        awaited
    }

    fn named(&self, key: Key<'a>, waiter: &Job) -> &[&'a Job] {
        let group = self.0.get(&key).map_or(&[][..], Vec::as_slice);
        match key {
            Key::Number(_) => group,
            Key::Name(..) => &group[..group.partition_point(|job| job.family < waiter.family)],
        }
    }
}

/// Each key in a text such as `afterok:12_*(unfulfilled),singleton`.
fn keys(job: &Job) -> impl Iterator<Item = Key<'_>> {
    job.dependency.split([',', '?', ':']).filter_map(|word| {
        if word.starts_with("singleton") {
            return Some(Key::Name(job.user, &job.name));
        }
        let digits = word.split(|c: char| !c.is_ascii_digit()).next()?;
        Some(Key::Number(digits.parse().ok()?))
    })
}
