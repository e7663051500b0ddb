//! The `slackwatt` binary, run as a user runs it.

#![cfg(feature = "server")]

mod chart;
mod commands;
mod job_lists;
mod logs;
#[cfg(unix)]
mod manual;
mod prices;
mod run;
mod summary;
