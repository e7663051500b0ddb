//! Files of jobs: lists of those to come, and logs of those that ran.

pub mod job;
pub mod list;
pub mod log;
pub mod sacct;
pub mod swf;
