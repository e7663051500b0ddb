//! The flags that say how to read a job list or a log.

use std::num::NonZeroUsize;

use clap::Args;
use encoding_rs::Encoding;
use jiff::tz::TimeZone;

use super::deadline::DeadlineRule;
use super::value::{DateOrder, DecimalMark};

#[derive(Debug, Default, Args)]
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

    /// The speed at which run times were logged [default: the cost's top speed for a log, else 1]
    #[arg(long, value_name = "SPEED", value_parser = positive)]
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

    /// The zone of dates without an offset, such as Europe/Paris or +01:00 [default: UTC]
    #[arg(long, value_name = "ZONE", value_parser = time_zone, allow_hyphen_values = true)]
    pub time_zone: Option<TimeZone>,

    /// How to read 03/04/2026, if no other date in the file shows it
    #[arg(long, value_name = "ORDER")]
    pub date_order: Option<DateOrder>,

    /// The decimal mark, if no number in the file shows it
    #[arg(long, value_name = "MARK")]
    pub decimal: Option<DecimalMark>,

    /// The encoding of a file that is not Unicode, such as windows-1251 [default: windows-1252]
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    pub encoding: Option<&'static Encoding>,
}

impl Settings {
    /// A flag that is set and means nothing for a JSON problem.
    pub(super) fn flag_for_rows(&self) -> Option<&'static str> {
        let flags = [
            ("--deadline", self.deadline.is_some()),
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

fn positive(text: &str) -> Result<f64, &'static str> {
    let value = Some(finite(text)?).filter(|&value| value > 0.0);
    value.ok_or("must be a number above 0")
}

fn time_zone(name: &str) -> Result<TimeZone, jiff::Error> {
    jiff::fmt::temporal::DateTimeParser::new().parse_time_zone(name)
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    let encoding = Encoding::for_label_no_replacement(label.as_bytes());
    encoding.ok_or("not a known encoding; try windows-1250, windows-1251, shift_jis or gbk")
}
