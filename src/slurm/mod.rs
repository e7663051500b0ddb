//! The adapter between a live Slurm queue and the [policy](crate::policy).
//!
//! A [`pass`] goes one way. [`read`] asks Slurm's programs about the cluster, and [`triage`] finds
//! the jobs that may be planned. [`picture`] describes them to the policy. [`terms`] and [`change`]
//! turn each decision into calls of `scontrol`, and [`apply`] makes them. All that one pass leaves
//! for the next is a [`record`] in each job and its [`backstop`], so the process may end at any
//! time.

mod apply;
mod backstop;
mod call;
mod change;
mod error;
mod fate;
mod opt_in;
mod pass;
mod picture;
mod read;
mod record;
mod remote;
mod report;
mod site;
mod terms;
#[cfg(test)]
mod tests;
mod tools;
mod triage;

pub(crate) use apply::apply;
pub(crate) use error::Error;
pub(crate) use fate::Why;
pub(crate) use pass::{Pass, Planning};
pub(crate) use remote::Server;
pub(crate) use report::{Outcome, Report, Row};
pub(crate) use tools::Installed;
