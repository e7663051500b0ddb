//! The flags that set a field of the problem.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use serde::Serialize;

use super::additions::BATCH_HEADING;
use super::error::ImportError;
use super::settings::{finite, positive};
use super::text::Document;
use crate::units::wall_time;

/// Each flag is named after its field, and its value is judged with the rest of the problem.
#[derive(Debug, Args, Serialize)]
#[command(next_help_heading = "Problem (these replace what a JSON file says)", about = None, long_about = None)]
pub(crate) struct Overrides {
    /// How many machines there are [default: a log's processors]
    #[arg(short, long, value_name = "N")]
    machines: Option<usize>,

    /// A machine's power curve, in JSON or as a CSV table of frequency and power
    ///
    /// Without it, a log gets a typical server's curve, and other files speed³.
    #[arg(short, long, value_name = "FILE")]
    #[serde(skip)]
    pub cost: Option<PathBuf>,

    /// A JSON object of the cost functions that jobs name in cost_profile
    #[arg(long, value_name = "FILE", hide_short_help = true)]
    #[serde(skip)]
    pub cost_profiles: Option<PathBuf>,

    /// The draw of a machine that runs nothing
    #[arg(long, value_name = "POWER", value_parser = finite, allow_negative_numbers = true)]
    idle_power: Option<f64>,

    /// When not every job fits: reject the problem, or drop jobs
    #[arg(long, value_name = "reject|drop")]
    on_infeasible: Option<String>,

    /// Let no job mix two levels of a table
    #[arg(long, hide_short_help = true)]
    one_speed_per_job: bool,

    /// Leave the segments out of the answer; a CSV answer then lists jobs instead
    #[arg(long)]
    #[serde(skip)]
    pub no_segments: bool,

    /// auto, single_machine, parallel_job_dependent, parallel_common_cost or batch
    #[arg(long, value_name = "NAME", hide_short_help = true)]
    solver: Option<String>,

    /// auto, or network for the published algorithms alone
    #[arg(long, value_name = "NAME", hide_short_help = true)]
    engine: Option<String>,

    /// Stop after this long, such as 500ms or 5s [default: never]
    ///
    /// A search without preemption then gives its best plan so far; any other solver gives up.
    #[arg(long, value_name = "TIME", value_parser = wall_time, conflicts_with = "time_limit_ms")]
    #[serde(skip)]
    time_limit: Option<Duration>,

    /// The same in milliseconds
    #[arg(long, value_name = "MS")]
    time_limit_ms: Option<u64>,

    /// Run each job once, without a pause, at one speed, on machines that it keeps
    #[arg(long, help_heading = BATCH_HEADING)]
    #[serde(skip)]
    no_preemption: bool,

    /// A factor on the steps that the search for such a plan takes [default: 1]
    #[arg(long, value_name = "FACTOR", value_parser = positive, help_heading = BATCH_HEADING)]
    pub effort: Option<f64>,
}

impl Overrides {
    /// The fields that were given, but for those that come from files.
    pub fn fields(&self) -> Result<Document, ImportError> {
        let mut fields = Document::parse(&serde_json::to_string(self)?)?;
        fields.retain(|json| !matches!(json, "null" | "false"));
        if self.no_segments {
            fields.set("include_segments", &false)?;
        }
        if let Some(limit) = self.time_limit {
            fields.set("time_limit_ms", &limit.as_nanos().div_ceil(1_000_000))?;
        }
        if self.no_preemption {
            fields.set("preemption", &false)?;
        }
        Ok(fields)
    }
}
