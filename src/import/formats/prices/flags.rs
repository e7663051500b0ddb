//! The flags that say which prices to plan against.

use std::path::PathBuf;

use clap::Args;
use jiff::tz::TimeZone;

use crate::import::text::conventions::time_zone;
use crate::import::text::value::length_flag;

#[derive(Debug, Default, Args)]
#[command(next_help_heading = "Energy prices", about = None, long_about = None)]
pub(crate) struct PriceFlags {
    /// Plan for the least bill or carbon under this series (CSV or JSON)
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

    /// Fill holes in the series up to this long with the price before them [default: 3h]
    #[arg(long, value_name = "DURATION", value_parser = length_flag, requires = "prices")]
    #[arg(hide_short_help = true)]
    pub fill_holes: Option<f64>,

    /// How many steps a replay may make, if not as many as a request may have by default.
    #[arg(skip)]
    pub most_steps: Option<usize>,
}
