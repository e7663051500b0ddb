//! The commands and their help.

use std::net::SocketAddr;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use clap_complete::Shell;

use super::input::Input;
use super::{help, replay, slurm, solve, verify};
use crate::import::SACCT_COMMAND;
use crate::render::View;
use crate::server;

const FIRST_STEPS: &str = "\
Examples:
  slackwatt solve sacct.txt -c power.csv -p prices.csv   what a log could save
  slackwatt                                              serve on 127.0.0.1:8080";

const EXIT_CODES: &str = "\
Exit codes:
  0 done   1 failed   2 bad input   3 infeasible   4 schedule not valid
  5 past a limit   6 no plan without preemption was found";

const SOLVE_EXAMPLES: &str = "\
Examples:
  slackwatt solve problem.json
  slackwatt solve jobs.csv --machines 4 -o chart.svg
  slackwatt solve trace.swf.gz --cost power.csv --idle-power 8 --deadline delay:4h
  slackwatt solve trace.swf.gz --prices smard.csv --replay-prices
  slackwatt solve sacct.txt --no-preemption --power-cap 80%";

const CONVERT_EXAMPLES: &str = "\
Examples:
  slackwatt convert jobs.csv --machines 4 -o problem.json
  slackwatt convert trace.swf.gz --first 1000 | curl --data-binary @- localhost:8080/v1/solve";

const VERIFY_EXAMPLES: &str = "\
Examples:
  slackwatt verify problem.json schedule.json
  slackwatt solve problem.json | slackwatt verify problem.json -";

/// Least-energy schedules for jobs with deadlines, with a proof of optimality
#[derive(Parser)]
#[command(version, args_conflicts_with_subcommands = true, max_term_width = 100)]
#[command(override_usage = "slackwatt [COMMAND]", after_help = FIRST_STEPS)]
#[command(after_long_help = format!("{FIRST_STEPS}\n\n{EXIT_CODES}"))]
pub(super) struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub serve: server::Settings,
}

impl Cli {
    /// Reads the process's arguments, or exits with help or a complaint.
    pub fn from_args() -> Self {
        let matches = help::arranged(Self::command()).get_matches();
        Self::from_arg_matches(&matches).unwrap_or_else(|error| error.exit())
    }

    pub fn completions(shell: Shell) -> Vec<u8> {
        // Generators panic where they cannot write, which a `Vec` always can.
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut Self::command(), "slackwatt", &mut script);
        script
    }
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Plan a problem, job list or log for least energy, bill or carbon
    #[command(after_long_help = format!("{SOLVE_EXAMPLES}\n\nTo export a log:\n  {SACCT_COMMAND}"))]
    Solve {
        /// What to print [default: by the name of --output; summary on a terminal; else json]
        #[arg(short, long)]
        format: Option<solve::Format>,
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        view: View,
    },
    /// Play a log forward, to see what a live queue would save
    #[command(after_long_help = replay::EXAMPLES)]
    Replay(replay::Args),
    /// Print a job list or a cluster's log as a JSON problem
    #[command(after_long_help = CONVERT_EXAMPLES)]
    Convert {
        #[command(flatten)]
        input: Input,
    },
    /// Check a schedule, and compare it with the best possible
    #[command(after_help = VERIFY_EXAMPLES)]
    Verify(verify::Args),
    /// Plan a live Slurm queue, and carry the plan out
    #[command(subcommand, after_help = slurm::OPTING_IN)]
    Slurm(slurm::Command),
    /// Run the HTTP service and its page (the default)
    Serve(server::Settings),
    /// Print a script that completes commands and flags in a shell
    #[command(after_help = "Example:\n  source <(slackwatt completions bash)")]
    Completions {
        /// The shell to complete in
        shell: Shell,
    },
    /// Print the OpenAPI description of the service
    Openapi,
    /// Exit with 0 if a service is up, and 1 if not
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
