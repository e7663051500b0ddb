//! The commands and their help.

use std::net::SocketAddr;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use super::input::Input;
use super::{solve, verify};
use crate::server;

const EXAMPLES: &str = "\
Examples:
  slackwatt                          serve on 127.0.0.1:8080; open it in a browser
  slackwatt solve problem.json       the least-energy schedule
  slackwatt solve trace.swf.gz       what slowing down would save on a logged workload

Exit codes:
  0 done   1 failed   2 bad input   3 infeasible   4 schedule not valid   5 past a limit
  6 no plan without preemption was found";

const SOLVE_EXAMPLES: &str = "\
Examples:
  slackwatt solve problem.json
  slackwatt solve jobs.csv --machines 4 --format svg > chart.svg
  slackwatt solve trace.swf.gz --cost power.csv --idle-power 8 --deadline delay:4h
  slackwatt solve trace.swf.gz --prices smard.csv --replay-prices
  slackwatt solve trace.swf.gz --no-preemption --power-cap 80%
  sacct -aXP -S now-30days -o JobID,Submit,Start,Elapsed,AllocCPUS,State | slackwatt solve -";

const CONVERT_EXAMPLES: &str = "\
Examples:
  slackwatt convert jobs.csv --machines 4 > problem.json
  slackwatt convert trace.swf.gz --first 1000 | curl --data-binary @- localhost:8080/v1/solve";

const VERIFY_EXAMPLES: &str = "\
Examples:
  slackwatt verify problem.json schedule.json
  slackwatt solve problem.json | slackwatt verify problem.json -";

/// Least-energy schedules for jobs with deadlines, with a proof of optimality.
///
/// Without a command, runs the service.
#[derive(Parser)]
#[command(version, args_conflicts_with_subcommands = true, max_term_width = 100, after_help = EXAMPLES)]
pub(super) struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub serve: server::Settings,
}

impl Cli {
    /// Reads the process's arguments, or exits with help or a complaint.
    pub fn from_args() -> Self {
        let command = with_short_help(Self::command()).mut_subcommands(with_short_help);
        Self::from_arg_matches(&command.get_matches()).unwrap_or_else(|error| error.exit())
    }
}

/// Leaves the settings that tune the service to `--help`.
fn with_short_help(command: clap::Command) -> clap::Command {
    command.mut_args(|arg| match arg.get_help_heading() {
        Some("Load" | "Time-outs" | "Size limits") => arg.hide_short_help(true),
        _ => arg,
    })
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Run the HTTP service (the default)
    Serve(server::Settings),
    /// Plan a problem, a job list or a cluster's log for least energy, bill or carbon
    #[command(after_help = SOLVE_EXAMPLES)]
    Solve {
        /// What to print [default: summary on a terminal, else json]
        #[arg(short, long)]
        format: Option<solve::Format>,
        #[command(flatten)]
        input: Input,
    },
    /// Print a job list or a cluster's log as a JSON problem
    #[command(after_help = CONVERT_EXAMPLES)]
    Convert {
        #[command(flatten)]
        input: Input,
    },
    /// Check a schedule, and compare its energy or bill with the least possible
    #[command(after_help = VERIFY_EXAMPLES)]
    Verify(verify::Args),
    /// Print the OpenAPI description of the service
    Openapi,
    /// Exit with 0 if a service is up and 1 if not, as a container's health check
    Healthcheck {
        /// The address that the service listens on
        #[arg(
            long,
            env = "SLACKWATT_LISTEN",
            value_name = "ADDRESS",
            default_value = server::DEFAULT_LISTEN
        )]
        listen: SocketAddr,
    },
}
