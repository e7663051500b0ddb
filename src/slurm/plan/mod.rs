//! Decides what becomes of each job.
//!
//! [`triage`] finds the jobs that may be moved, and [`load`] the [`room`] that the others leave.
//! [`place`] keeps the plans that still fit there and has [`search`] make the rest.

mod dependencies;
mod fate;
mod load;
mod model;
mod opt_in;
mod place;
mod review;
mod room;
mod search;
mod setting;
mod triage;
mod unit;
mod window;

pub(crate) use fate::Why;
pub(super) use fate::{Entry, Fate, Placement};
pub(super) use load::Load;
pub(super) use model::Model;
pub(super) use place::place;
pub(super) use setting::setting;
pub(super) use triage::{give_back, triage};
pub(crate) use window::LEAST_MARGIN;

use super::solver::Solver;
use super::{MINUTE, Time};
use crate::import::{Files, Flags};

/// How late a job may start and still count as on plan. Slurm looks at its queue about this often.
const SLIP: Time = MINUTE;

/// What a plan is made from, beside the cluster.
pub(crate) struct Planning<'a> {
    pub flags: &'a Flags,
    pub files: &'a dyn Files,
    pub solver: &'a Solver,
}
