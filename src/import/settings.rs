//! The flags that say how to read a job list or a log.

use std::num::NonZeroUsize;

use clap::Args;

use super::deadline::DeadlineRule;
use super::formats::jobs::GivenRole;
use super::per::Per;
use super::text::Conventions;

#[derive(Debug, Default, Clone, Args)]
#[group(id = "import")]
#[command(next_help_heading = "Job lists and logs")]
pub(crate) struct Settings {
    /// How to set the deadlines that the file lacks [default for logs: stretch:2]
    ///
    /// stretch:F gives a job F times its run time from its logged start; stretch:1 keeps every
    /// logged finish. delay:D gives it D (such as 4h) past its logged finish. limit gives it the
    /// time limit that its owner asked for.
    #[arg(long, value_name = "RULE")]
    pub deadline: Option<DeadlineRule>,

    /// What a machine is, and so whose power --cost gives [default for logs: cpu]
    #[arg(long, value_name = "WHAT")]
    pub per: Option<Per>,

    /// What a column stands for, such as cpus=np or submit=queued,run-time=wall
    ///
    /// The roles are id, release (or submit), deadline, work, start, end, run-time, time-limit, cpus,
    /// nodes, gpus, state, and the other fields of a job. ROLE= says that no column has the role.
    #[arg(long = "column", value_name = "ROLE=NAME", value_delimiter = ',')]
    #[arg(hide_short_help = true)]
    pub columns: Vec<GivenRole>,

    /// The speed at which run times were logged [default: the cost's top speed for a log, else 1]
    #[arg(long, value_name = "SPEED", value_parser = positive, hide_short_help = true)]
    pub nominal_speed: Option<f64>,

    /// Keep the jobs released at or after this date or time
    #[arg(long, value_name = "TIME", allow_negative_numbers = true)]
    pub from: Option<String>,

    /// Keep the jobs released before this date or time
    #[arg(long, value_name = "TIME", allow_negative_numbers = true)]
    pub until: Option<String>,

    /// Keep the first N jobs
    #[arg(long, value_name = "N")]
    pub first: Option<NonZeroUsize>,

    #[command(flatten)]
    pub conventions: Conventions,
}

impl Settings {
    /// A flag that is set and means nothing for a JSON problem.
    pub(super) fn flag_for_rows(&self) -> Option<&'static str> {
        let flags = [
            ("--deadline", self.deadline.is_some()),
            ("--per", self.per.is_some()),
            ("--column", !self.columns.is_empty()),
            ("--nominal-speed", self.nominal_speed.is_some()),
            ("--from", self.from.is_some()),
            ("--until", self.until.is_some()),
            ("--first", self.first.is_some()),
        ];
        flags
            .into_iter()
            .find_map(|(flag, set)| set.then_some(flag))
    }
}

pub(super) fn finite(text: &str) -> Result<f64, &'static str> {
    let value = text.parse().ok().filter(|value: &f64| value.is_finite());
    value.ok_or("must be a number")
}

pub(super) fn positive(text: &str) -> Result<f64, &'static str> {
    let value = Some(finite(text)?).filter(|&value| value > 0.0);
    value.ok_or("must be a number above 0")
}
