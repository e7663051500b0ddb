//! What Slurm's programs say of the cluster.

mod cluster;
mod config;
mod hostlist;
mod job;
mod limits;
mod partition;
mod queue;
mod reservations;
mod rights;
mod text;

pub(super) use cluster::Cluster;
pub(super) use hostlist::hosts;
pub(super) use job::{Hold, Job, Place, State};
pub(super) use queue::QueueReader;
pub(super) use reservations::Reservation;
