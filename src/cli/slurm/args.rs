//! The commands of `slackwatt slurm`, and their flags.

use std::net::SocketAddr;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Arg, Subcommand, ValueEnum};

use crate::cli::console::Manner;
use crate::cli::output::Output;
use crate::cli::policy_flags::{PolicyFlags, refused};
use crate::import::Flags;
use crate::token::Token;
use crate::units::wall_time;
use crate::wire::Limits;

pub(in crate::cli) const OPTING_IN: &str = "\
Owners opt in, with a deadline or with the delay that they accept:
  sbatch --begin=now+3minutes --comment=slackwatt --deadline=now+1day job.sh
  sbatch --begin=now+3minutes --comment=slackwatt=8h job.sh

Example:
  slackwatt slurm apply --cost power.csv --prices prices.csv --every 1m";

#[derive(Subcommand)]
pub(in crate::cli) enum Command {
    /// Show the plan and the calls that it takes; change nothing
    Plan(Args),
    /// Set each marked job's start, limit and frequency
    Apply {
        /// Repeat at this interval, reading the files anew
        #[arg(long, value_name = "TIME", value_parser = interval, conflicts_with = "output")]
        every: Option<Duration>,
        /// With --every: serve Prometheus figures at /metrics, such as on 127.0.0.1:9464
        #[arg(long, value_name = "ADDRESS", requires = "every")]
        metrics: Option<SocketAddr>,
        #[command(flatten)]
        args: Args,
    },
    /// Give every waiting job back its own limit and start, and remove all backstops
    Release(Args),
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Format {
    /// A table of jobs, and the calls
    Summary,
    /// The same as one object on one line
    Json,
}

/// The same for all three commands, so that one line of flags serves them all.
#[derive(clap::Args)]
#[command(about = None, long_about = None, mut_args = for_a_queue)]
pub(in crate::cli) struct Args {
    /// The partition to plan, if not the default one
    #[arg(long, value_name = "NAME")]
    pub(super) partition: Option<String>,

    /// Have this service plan, with SLACKWATT_TOKEN
    #[arg(
        long,
        value_name = "URL",
        env = "SLACKWATT_SERVER",
        hide_env_values = true
    )]
    pub(super) server: Option<String>,

    /// What to print [default: by the name of --output; else summary]
    #[arg(short, long)]
    pub(super) format: Option<Format>,

    #[command(flatten)]
    pub(super) output: Output,

    /// How long to wait for one of Slurm's programs, or for the server
    #[arg(long, value_name = "TIME", value_parser = interval, help_heading = HEADING)]
    #[arg(default_value = "1m")]
    pub(super) timeout: Duration,

    /// The server's bearer token; prefer the variable or a file to the flag
    #[arg(long, env = "SLACKWATT_TOKEN", hide_env_values = true, help_heading = HEADING)]
    #[arg(conflicts_with = "token_file")]
    pub(super) token: Option<Token>,

    /// A file that holds the token
    #[arg(long, env = "SLACKWATT_TOKEN_FILE", value_name = "FILE", help_heading = HEADING)]
    pub(super) token_file: Option<PathBuf>,

    #[command(flatten)]
    pub(super) policy: PolicyFlags,
    #[command(flatten)]
    pub(super) flags: Flags,
    #[command(flatten)]
    pub(super) manner: Manner,
    #[command(flatten)]
    pub(super) limits: Limits,
}

const HEADING: &str = "The cluster and the server";

/// Fits the flags of `solve` to jobs that come from a queue.
fn for_a_queue(arg: Arg) -> Arg {
    let arg = match arg.get_help_heading() {
        Some(heading) if heading.starts_with("Problem") => arg.help_heading("Power and time"),
        _ => arg,
    };
    match arg.get_id().as_str() {
        "cost" => (arg.help("A machine's power at each frequency, as a CSV table or in JSON"))
            .long_help(None),
        "per" => arg.help(
            "What a machine is, and so what --cost and --idle-power are for; say cpu where many \
             jobs share a node [default: node]",
        ),
        "machine_watts" => arg.help("Without --cost: what one processor draws [default: 16]"),
        "time_zone" => {
            arg.help("The zone of dates [default: UTC in files, this machine's in print]")
        }
        // These ask for what is so anyway.
        "no_preemption" | "no_segments" | "one_speed_per_job" => arg.hide(true),
        "machines" => refused(arg, "the machines are those of --partition"),
        "deadline" => refused(arg, "each job's owner gives its deadline or delay"),
        "on_infeasible" => refused(arg, "a job that does not fit is always left to Slurm"),
        "columns" | "cost_profiles" | "solver" | "engine" | "nominal_speed" | "time_unit"
        | "from" | "until" | "first" => refused(arg, "that is for files of jobs, not for a queue"),
        _ => arg,
    }
}

fn interval(text: &str) -> Result<Duration, &'static str> {
    let interval = Some(wall_time(text)?).filter(|&time| time >= Duration::from_secs(1));
    interval.ok_or("must be at least 1s")
}
