//! The flags that settle what a file leaves open about its own spelling.

use clap::{Args, ValueEnum};
use encoding_rs::Encoding;
use jiff::tz::TimeZone;

#[derive(Debug, Default, Clone, Args)]
#[command(next_help_heading = "How files are spelt", about = None, long_about = None)]
pub(crate) struct Conventions {
    /// The zone in which dates are printed, and read if they have no offset, such as Europe/Paris
    /// or +01:00 [default: an SWF log's own, else UTC]
    #[arg(long, value_name = "ZONE", value_parser = time_zone, allow_hyphen_values = true)]
    pub time_zone: Option<TimeZone>,

    /// How to read 03/04/2026, if no other date in the file shows it
    #[arg(long, value_name = "ORDER", hide_short_help = true)]
    pub date_order: Option<DateOrder>,

    /// The decimal mark, if no number in the file shows it
    #[arg(long, value_name = "MARK", hide_short_help = true)]
    pub decimal: Option<DecimalMark>,

    /// The encoding of a file that is not Unicode, such as windows-1251 [default: windows-1252]
    #[arg(long, value_name = "NAME", value_parser = encoding, hide_short_help = true)]
    pub encoding: Option<&'static Encoding>,
}

/// The order of day and month in a date such as 03/04/2026.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum DateOrder {
    DayFirst,
    MonthFirst,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum DecimalMark {
    Point,
    Comma,
}

pub fn time_zone(name: &str) -> Result<TimeZone, &'static str> {
    let zone = jiff::fmt::temporal::DateTimeParser::new().parse_time_zone(name);
    zone.or(Err(
        "not a zone such as Europe/Paris or an offset such as +01:00",
    ))
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    let encoding = Encoding::for_label_no_replacement(label.as_bytes());
    encoding.ok_or("not a known encoding; try windows-1250, windows-1251, shift_jis or gbk")
}
