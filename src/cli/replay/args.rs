//! The flags of `slackwatt replay`.

use std::path::PathBuf;

use clap::{Arg, ValueEnum};
use jiff::civil;

use crate::cli::console::Manner;
use crate::cli::output::Output;
use crate::cli::policy_flags::{PolicyFlags, refused};
use crate::import::Flags;
use crate::policy::{DAY, MINUTE, Time};
use crate::units::{slurm_duration, worded_duration};

pub(in crate::cli) const EXAMPLES: &str = "\
Examples:
  slackwatt replay sacct.txt -c power.csv -p prices.csv --delay 8h --opt-in 50%
  slackwatt replay trace.swf.gz -c power.csv --delay 2h,8h,24h --sleep -o savings.svg";

const HEADING: &str = "The replay";

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Format {
    /// The saving, its cost to users, and a verdict
    Summary,
    /// The same as one object
    Json,
    /// A chart of the saving against the delay
    Svg,
}

#[derive(clap::Args)]
#[command(about = None, long_about = None, mut_args = for_a_replay)]
pub(in crate::cli) struct Args {
    /// A cluster's log, such as sacct's or an SWF file; - for stdin
    pub(super) log: PathBuf,

    /// The delays that jobs accept, such as 2h,8h
    ///
    /// Each delay gets a row. The default is 8h, and for a chart 1h,4h,8h,24h.
    #[arg(long, value_name = "TIME", value_parser = length, value_delimiter = ',')]
    pub(super) delay: Vec<Time>,

    /// The share of jobs that opt in, such as 50%
    #[arg(long, value_name = "SHARE", value_parser = share, default_value = "100%")]
    pub(super) opt_in: f64,

    /// What to print [default: by the name of --output; summary on a terminal; else json]
    #[arg(short, long)]
    pub(super) format: Option<Format>,

    #[command(flatten)]
    pub(super) output: Output,

    /// Replay a manager that starts every job as the service plans it, not `slurm apply`
    #[arg(long, help_heading = HEADING)]
    #[arg(conflicts_with_all = ["as_deadline", "every", "margin", "backstop_delays"])]
    pub(super) follow: bool,

    /// Owners give the delay as sbatch --deadline, past which the scheduler removes a job
    #[arg(long, help_heading = HEADING)]
    pub(super) as_deadline: bool,

    /// The time between two passes of `slurm apply`
    #[arg(long, value_name = "TIME", value_parser = interval, default_value = "10m")]
    #[arg(help_heading = HEADING)]
    pub(super) every: Time,

    /// The time of day at which the next day's prices appear, in the log's zone or --time-zone
    #[arg(long, value_name = "HH:MM", value_parser = time_of_day, default_value = "13:00")]
    #[arg(help_heading = HEADING, requires = "prices")]
    pub(super) prices_at: civil::Time,

    /// With sleep: how long a machine idles before it goes down, as Slurm's SuspendTime
    #[arg(long, value_name = "TIME", value_parser = length, help_heading = HEADING)]
    #[arg(default_value = "10m")]
    pub(super) sleep_after: Time,

    /// Move the log by whole weeks, to begin in the seven days from this date
    #[arg(long, value_name = "DATE", help_heading = HEADING)]
    pub(super) move_to: Option<civil::Date>,

    /// The share of the log's jobs to keep, to try a cluster with more room
    #[arg(long, value_name = "SHARE", value_parser = share, default_value = "100%")]
    #[arg(help_heading = HEADING)]
    pub(super) load: f64,

    /// Picks the jobs for --load and --opt-in
    #[arg(long, value_name = "N", default_value_t = 1, help_heading = HEADING)]
    pub(super) seed: u32,

    #[command(flatten)]
    pub(super) policy: PolicyFlags,
    #[command(flatten)]
    pub(super) flags: Flags,
    #[command(flatten)]
    pub(super) manner: Manner,
}

/// Fits the flags of `solve` to jobs that are played forward.
fn for_a_replay(arg: Arg) -> Arg {
    let arg = match arg.get_help_heading() {
        Some(heading) if heading.starts_with("Problem") => arg.help_heading("Machines and power"),
        _ => arg,
    };
    match arg.get_id().as_str() {
        // These ask for what is so anyway.
        "no_preemption" | "no_segments" | "one_speed_per_job" => arg.hide(true),
        "deadline" => refused(arg, "a replay takes the delay that jobs accept (--delay)"),
        "on_infeasible" => refused(arg, "in a replay a job that does not fit waits"),
        "time_limit" | "time_limit_ms" => refused(
            arg,
            "a replay always gives the same result; --effort makes it quicker",
        ),
        "cost_profiles" | "solver" | "engine" | "nominal_speed" | "time_unit" => {
            refused(arg, "that is for solve, not for a replay")
        }
        _ => arg,
    }
}

/// A bare number could be in any unit, so only 0 is taken.
fn length(text: &str) -> Result<Time, &'static str> {
    let seconds = slurm_duration(text).or_else(|| worded_duration(text));
    match seconds.map(|seconds| seconds.round() as Time) {
        _ if text == "0" => Ok(0),
        Some(seconds) if (0..=365 * DAY).contains(&seconds) => Ok(seconds),
        _ => Err("must be a length of time of up to a year with its unit, such as 30m or 8h"),
    }
}

fn interval(text: &str) -> Result<Time, &'static str> {
    let interval = Some(length(text)?).filter(|&time| time >= MINUTE);
    interval.ok_or("must be at least 1m")
}

fn share(text: &str) -> Result<f64, &'static str> {
    let share = match text.strip_suffix('%') {
        Some(percent) => percent.trim().parse().map(|percent: f64| percent / 100.0),
        None => text.parse(),
    };
    let share = share.ok().filter(|share| (0.0..=1.0).contains(share));
    share.ok_or("must be a share from 0 to 1, or from 0% to 100%")
}

fn time_of_day(text: &str) -> Result<civil::Time, &'static str> {
    let format = if text.contains(':') { "%H:%M" } else { "%H" };
    civil::Time::strptime(format, text).map_err(|_| "must be a time of day, such as 13:00")
}
