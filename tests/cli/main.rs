//! The `slackwatt` binary, run as a user runs it.

#![cfg(feature = "server")]

mod baseline;
mod chart;
mod chart_panels;
mod chart_view;
mod commands;
mod csv_columns;
mod job_lists;
mod list_values;
mod logs;
#[cfg(unix)]
mod manual;
mod other_logs;
mod power_files;
mod prices;
mod replay;
mod run;
mod running;
mod sacct_columns;
mod sacct_forms;
mod sensitivity;
mod sleep;
mod summary;
mod swf;
mod terminal;
