//! The flags that `slurm` and `replay` share, since both run the policy.

use clap::Arg;

use crate::import::Flags;
use crate::policy::{LEAST_MARGIN, Settings, Time};
use crate::units::wall_time;

const HEADING: &str = "Keeping jobs on time";

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub(super) struct PolicyFlags {
    /// The time to keep free before a deadline, at least 2m [default: a tenth of the time to it]
    #[arg(long, value_name = "TIME", value_parser = margin, help_heading = HEADING)]
    margin: Option<Time>,

    /// Reserve a backstop for every deferred job, not only for those with a deadline
    #[arg(long, help_heading = HEADING)]
    backstop_delays: bool,
}

impl PolicyFlags {
    pub fn settings(&self, flags: &Flags) -> Settings {
        Settings {
            margin: self.margin,
            backstops_for_delays: self.backstop_delays,
            effort: flags.overrides.effort,
        }
    }
}

/// Hides a flag of `solve` that makes no sense here, and answers its use with `cause`.
pub(super) fn refused(arg: Arg, cause: &'static str) -> Arg {
    arg.hide(true)
        .value_parser(move |_: &str| Err::<String, _>(cause))
}

fn margin(text: &str) -> Result<Time, &'static str> {
    let margin = Some(wall_time(text)?.as_secs() as Time).filter(|&time| time >= LEAST_MARGIN);
    margin.ok_or("must be at least 2m, since Slurm starts jobs up to a minute late")
}
