//! What a reader may choose of the picture: its width, and a span of time.

use std::ops::RangeInclusive;
use std::str::FromStr;

use jiff::civil::DateTime;
use jiff::fmt::temporal::Pieces;
use jiff::tz::TimeZone;

use super::Overview;
use crate::baseline::Basis;
use crate::units::Units;

const WIDTHS: RangeInclusive<u16> = 320..=4000;
const DEFAULT_WIDTH: u16 = 960;

#[derive(Debug, Clone, Default, clap::Args)]
#[command(next_help_heading = "The chart", about = None, long_about = None)]
pub(crate) struct View {
    /// Draw only this span, in dates or numbers; either side may be empty: 2026-03-02..2026-03-04T06:00
    #[arg(long, value_name = "FROM..UNTIL", allow_hyphen_values = true)]
    pub zoom: Option<Zoom>,

    /// The chart's width, from 320 to 4000 [default: 960]
    #[arg(long, value_name = "PIXELS")]
    pub width: Option<Width>,

    /// What the heading says of how the figures came about.
    #[arg(skip)]
    pub basis: Basis,

    /// Given where only a part of the plan is at hand.
    #[arg(skip)]
    pub overview: Option<Overview>,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Width(u16);

#[derive(Debug, Clone)]
pub(crate) struct Zoom {
    from: Option<Moment>,
    until: Option<Moment>,
}

#[derive(Debug, Clone)]
enum Moment {
    Number(f64),
    /// Without a zone of its own, it is in that of the problem.
    Date(DateTime, Option<TimeZone>),
}

impl View {
    pub(super) fn pixels(&self) -> f64 {
        f64::from(self.width.map_or(DEFAULT_WIDTH, |Width(pixels)| pixels))
    }

    /// The span asked for, in the problem's time. An open side is infinite.
    pub fn span(&self, units: &Units) -> (f64, f64) {
        let zoom = self.zoom.as_ref();
        let time = |moment: &Option<Moment>| moment.as_ref()?.time(units);
        let from = zoom.and_then(|zoom| time(&zoom.from));
        let until = zoom.and_then(|zoom| time(&zoom.until));
        (
            from.unwrap_or(f64::NEG_INFINITY),
            until.unwrap_or(f64::INFINITY),
        )
    }
}

impl Moment {
    fn time(&self, units: &Units) -> Option<f64> {
        match self {
            Self::Number(time) => Some(*time),
            Self::Date(date, zone) => {
                let zone = zone.clone().unwrap_or_else(|| units.zone());
                Some(zone.to_timestamp(*date).ok()?.as_duration().as_secs_f64())
            }
        }
    }

    fn read(text: &str) -> Result<Option<Self>, &'static str> {
        const EXPECTED: &str =
            "each side must be a number, a date such as 2026-03-02 or 2026-03-02T06:00, or empty";
        if text.is_empty() {
            return Ok(None);
        }
        match text.parse::<f64>() {
            Ok(time) if time.is_finite() => Ok(Some(Self::Number(time))),
            _ => Self::date(text).map(Some).ok_or(EXPECTED),
        }
    }

    fn date(text: &str) -> Option<Self> {
        // A URL's query turns the plus of an offset into a space.
        let with_plus = (text.rsplit_once(' ')).map(|(date, offset)| format!("{date}+{offset}"));
        let pieces =
            (Pieces::parse(text).ok()).or_else(|| Pieces::parse(with_plus.as_ref()?).ok())?;
        let zone = match pieces.to_numeric_offset() {
            Some(offset) => Some(TimeZone::fixed(offset)),
            None => pieces.to_time_zone().ok()?,
        };
        let date = pieces.date().to_datetime(pieces.time().unwrap_or_default());
        // The calendar's last days are instants in some zones only.
        (date.year().abs() < 9999).then_some(Self::Date(date, zone))
    }
}

impl FromStr for Zoom {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (from, until) = (text.split_once(".."))
            .ok_or("it must be FROM..UNTIL, such as 0..60 or 2026-03-02..2026-03-04")?;
        Ok(Self {
            from: Moment::read(from.trim())?,
            until: Moment::read(until.trim())?,
        })
    }
}

impl FromStr for Width {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let pixels = text.parse().ok().filter(|pixels| WIDTHS.contains(pixels));
        let (least, most) = WIDTHS.into_inner();
        (pixels.map(Self))
            .ok_or_else(|| format!("it must be a whole number from {least} to {most}"))
    }
}
