//! What Slurm's programs say of the cluster.

mod hostlist;
mod job;
mod partition;
mod queue;
mod reservations;
mod rights;

pub(super) use hostlist::hosts;
pub(super) use job::{Hold, Job, Place, State};
pub(super) use partition::Partition;
pub(super) use queue::{queue, throttles};
pub(super) use reservations::Reservation;
pub(super) use rights::Rights;

use super::Time;
use crate::units::slurm_duration;

/// `None` for Slurm's words, such as `N/A` and `Unknown`.
fn time(text: &str) -> Option<Time> {
    text.parse::<u32>().ok().map(Time::from)
}

/// A time limit; `None` for Slurm's words, such as `UNLIMITED`.
fn minutes(text: &str) -> Option<i64> {
    slurm_duration(text).map(|seconds| (seconds / 60.0).ceil() as i64)
}

/// The first value of `name` among words of the form `Name=value`.
fn value<'a>(line: &'a str, name: &str) -> Option<&'a str> {
    (line.split_whitespace()).find_map(|word| word.strip_prefix(name)?.strip_prefix('='))
}
