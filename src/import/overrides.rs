//! The flags that set a field of the problem.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use super::additions::BATCH_HEADING;
use super::imported::Imported;
use super::settings::{finite, positive};
use super::sources::Source;
use crate::units::wall_time;
use crate::wire::read_choice;
use crate::wire::schema::{Engine, OnInfeasible, SolverChoice};

/// Each flag is named after its field, and its value is judged with the rest of the problem.
#[derive(Debug, Args)]
#[command(next_help_heading = "Problem (these replace what a JSON file says)", about = None, long_about = None)]
pub(crate) struct Overrides {
    /// How many machines there are [default: a log's processors]
    #[arg(short, long, value_name = "N")]
    machines: Option<usize>,

    /// A machine's power curve, in JSON or as a CSV table of frequency and power
    ///
    /// Without it, a log gets a typical server's curve, and other files speed³.
    #[arg(short, long, value_name = "FILE")]
    pub cost: Option<PathBuf>,

    /// A JSON object of the cost functions that jobs name in cost_profile
    #[arg(long, value_name = "FILE", hide_short_help = true)]
    pub cost_profiles: Option<PathBuf>,

    /// The draw of a machine that runs nothing
    #[arg(long, value_name = "POWER", value_parser = finite, allow_negative_numbers = true)]
    idle_power: Option<f64>,

    /// When not every job fits: reject the problem, drop jobs, or let them end late
    #[arg(long, value_name = "reject|drop|late")]
    on_infeasible: Option<String>,

    /// Let no job mix two levels of a table
    #[arg(long, hide_short_help = true)]
    one_speed_per_job: bool,

    /// Leave the segments out of the answer; a CSV answer then lists jobs instead
    #[arg(long)]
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
    time_limit: Option<Duration>,

    /// The same in milliseconds
    #[arg(long, value_name = "MS")]
    time_limit_ms: Option<u64>,

    /// Run each job once, without a pause, at one speed, on machines that it keeps
    #[arg(long, help_heading = BATCH_HEADING)]
    no_preemption: bool,

    /// A factor on the steps that the search for such a plan takes [default: 1]
    #[arg(long, value_name = "FACTOR", value_parser = positive, help_heading = BATCH_HEADING)]
    pub effort: Option<f64>,
}

impl Overrides {
    /// In whole milliseconds, as a request has it.
    pub fn time_limit(&self) -> Option<Duration> {
        let rounded_up = |limit: Duration| limit.as_nanos().div_ceil(1_000_000) as u64;
        let millis = self.time_limit_ms.or(self.time_limit.map(rounded_up));
        millis.map(Duration::from_millis)
    }

    /// Sets the fields that were given, but for those that come from files.
    pub(super) fn apply(&self, imported: &mut Imported) {
        use Source::Flag;
        if let Some(count) = self.machines {
            imported
                .replace("/machines", Flag("--machines"))
                .set_machines(count);
        }
        if let Some(power) = self.idle_power {
            imported
                .replace("/idle_power", Flag("--idle-power"))
                .idle_power = Some(power);
        }
        if let Some(limit) = self.time_limit() {
            imported
                .replace("/time_limit_ms", Flag("--time-limit-ms"))
                .set_time_limit(limit);
        }
        if let Some(effort) = self.effort {
            imported.replace("/effort", Flag("--effort")).options.effort = effort;
        }
        if self.one_speed_per_job {
            let draft = imported.replace("/one_speed_per_job", Flag("--one-speed-per-job"));
            draft.options.one_speed_per_job = true;
        }
        if self.no_segments {
            imported
                .replace("/include_segments", Flag("--no-segments"))
                .options
                .segments = false;
        }
        if self.no_preemption {
            imported
                .replace("/preemption", Flag("--no-preemption"))
                .options
                .preemption = false;
        }
        if let Some(name) = &self.on_infeasible {
            let choice = read_choice::<OnInfeasible>(name);
            let choice = imported.accept("/on_infeasible", Flag("--on-infeasible"), choice);
            imported.draft.options.on_infeasible = choice.map(Into::into).unwrap_or_default();
        }
        if let Some(name) = &self.solver {
            let choice = read_choice::<SolverChoice>(name);
            let choice = imported.accept("/solver", Flag("--solver"), choice);
            imported.draft.options.solver = choice.and_then(Into::into);
        }
        if let Some(name) = &self.engine {
            let choice = imported.accept("/engine", Flag("--engine"), read_choice::<Engine>(name));
            imported.draft.options.engine = choice.map(Into::into).unwrap_or_default();
        }
    }
}
