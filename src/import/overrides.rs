//! The flags that set a field of the problem.

use std::path::PathBuf;

use clap::Args;
use serde::Serialize;

use super::error::ImportError;
use super::settings::finite;
use super::text::Document;

/// Each flag is named after its field, and its value is judged with the rest of the problem.
#[derive(Debug, Args, Serialize)]
#[command(next_help_heading = "Problem (these replace what a JSON file says)", about = None, long_about = None)]
pub(crate) struct Overrides {
    /// How many machines there are [default for logs: the log's processors]
    #[arg(short, long, value_name = "N")]
    machines: Option<usize>,

    /// A machine's power curve: a cost function in JSON, or a CSV table of speed and power
    /// [default: a typical server for logs, else speed³]
    #[arg(short, long, value_name = "FILE")]
    #[serde(skip)]
    pub cost: Option<PathBuf>,

    /// A JSON object of the cost functions that jobs name in cost_profile
    #[arg(long, value_name = "FILE")]
    #[serde(skip)]
    pub cost_profiles: Option<PathBuf>,

    /// The draw of a machine that runs nothing
    #[arg(long, value_name = "POWER", value_parser = finite, allow_negative_numbers = true)]
    idle_power: Option<f64>,

    /// When not every job fits: reject the problem, or drop jobs
    #[arg(long, value_name = "reject|drop")]
    on_infeasible: Option<String>,

    /// Let no job mix two levels of a table
    #[arg(long)]
    one_speed_per_job: bool,

    /// Leave the segments out of the answer; with --format csv, list jobs instead
    #[arg(long)]
    #[serde(skip)]
    pub no_segments: bool,

    /// auto, single_machine, parallel_job_dependent or parallel_common_cost
    #[arg(long, value_name = "NAME")]
    solver: Option<String>,

    /// auto, or network for the published algorithms alone
    #[arg(long, value_name = "NAME")]
    engine: Option<String>,

    /// Give up after this many milliseconds [default: never]
    #[arg(long, value_name = "MS")]
    time_limit_ms: Option<u64>,
}

impl Overrides {
    /// The fields that were given, but for those that come from files.
    pub fn fields(&self) -> Result<Document, ImportError> {
        let mut fields = Document::parse(&serde_json::to_string(self)?)?;
        fields.retain(|json| !matches!(json, "null" | "false"));
        if self.no_segments {
            fields.set("include_segments", &false)?;
        }
        Ok(fields)
    }
}
