//! Files of jobs: lists of those to come, and logs of those that ran.

mod ids;
pub mod job;
pub mod list;
pub mod log;
mod other_schedulers;
mod pbs;
mod recognise;
mod roles;
pub mod sacct;
mod swf;
mod table_log;
mod timed;

pub use recognise::{is_schedulers_log, read_log};
pub use roles::GivenRole;
