//! The flags that say which prices to plan against.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use jiff::tz::TimeZone;

use crate::import::text::conventions::time_zone;
use crate::import::text::value::{DAY, length_flag};

/// This bounds the days that a replay or a tariff goes through, whatever times the jobs have.
pub const MOST_YEARS: f64 = 30.0;
pub const LONGEST_REPLAY: f64 = MOST_YEARS * 366.0 * DAY;

#[derive(Debug, Default, Args)]
#[command(next_help_heading = "Energy prices", about = None, long_about = None)]
pub(crate) struct PriceFlags {
    /// Plan for the least bill or carbon under this series or tariff (CSV or JSON)
    #[arg(short, long, value_name = "FILE")]
    pub prices: Option<PathBuf>,

    /// The column to take, by any unique part of its name
    #[arg(long, value_name = "NAME", requires = "prices")]
    pub price_column: Option<String>,

    /// Repeat the series over the jobs' dates that it lacks
    ///
    /// Time of day is kept, and weekday and season as far as the series has them.
    #[arg(long, requires = "prices")]
    pub replay_prices: bool,

    /// The zone of the series' times [default: what the file shows, else --time-zone]
    #[arg(long, value_name = "ZONE", value_parser = time_zone, requires = "prices")]
    #[arg(allow_hyphen_values = true, hide_short_help = true)]
    pub price_zone: Option<TimeZone>,

    /// Which end of a step the series' times or hour numbers mark [default: what the file shows]
    #[arg(long, value_name = "EDGE", requires = "prices", hide_short_help = true)]
    pub price_times: Option<Edge>,

    /// How long the steps are that the series numbers within each day [default: what the numbers show]
    #[arg(long, value_name = "DURATION", value_parser = step_length, requires = "prices")]
    #[arg(hide_short_help = true)]
    pub price_step: Option<f64>,

    /// Fill holes in the series up to this long with the price before them [default: 3h]
    #[arg(long, value_name = "DURATION", value_parser = length_flag, requires = "prices")]
    #[arg(hide_short_help = true)]
    pub fill_holes: Option<f64>,

    /// How many steps a replay may make, if not as many as a request may have by default.
    #[arg(skip)]
    pub most_steps: Option<usize>,
}

/// One of the two ends of a step.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Edge {
    Start,
    End,
}

fn step_length(text: &str) -> Result<f64, &'static str> {
    match length_flag(text) {
        Ok(seconds @ 60.0..=DAY) => Ok(seconds),
        _ => Err("must be a length of time from a minute to a day, such as 30min"),
    }
}
