//! Dates and times of day, in ISO 8601 and as spreadsheets show them.

use std::ops::Range;

use jiff::SignedDuration;
use jiff::civil::{Date, DateTime, Time};
use jiff::fmt::temporal::Pieces;
use jiff::tz::TimeZone;

use super::readings::Readings;
use super::short_years::{ShortYear, with_century};
use super::zone::split_abbreviation;
use crate::import::text::conventions::DateOrder;

const UNAMBIGUOUS: [&str; 12] = [
    "%Y-%m-%d",
    "%Y/%m/%d",
    "%Y.%m.%d",
    "%d.%m.%Y",
    "%d %b %Y",
    "%d %B %Y",
    "%d-%b-%Y",
    "%d-%B-%Y",
    "%d/%b/%Y",
    "%b %d %Y",
    "%b %d, %Y",
    "%B %d, %Y",
];
const DAY_FIRST: [&str; 2] = ["%d/%m/%Y", "%d-%m-%Y"];
const MONTH_FIRST: [&str; 2] = ["%m/%d/%Y", "%m-%d-%Y"];
const TIMES: [&str; 4] = ["%H:%M:%S%.f", "%H:%M", "%I:%M:%S %p", "%I:%M %p"];
pub const AT_CLOCK_CHANGE: &str =
    "occurs twice or never, as the clocks change then; give its UTC offset";
/// A spreadsheet's numbers for the days of the years 2009 to 2064.
pub const DAY_NUMBERS: Range<f64> = 40_000.0..60_000.0;
/// C's `ctime`, which schedulers print, with and without the weekday.
const TIME_BEFORE_YEAR: [&str; 2] = ["%a %b %e %H:%M:%S %Y", "%b %e %H:%M:%S %Y"];
const DAY: SignedDuration = SignedDuration::from_hours(24);

/// The time since midnight in `09:30`, `9:30 PM` or `24:00`.
pub fn clock_time(text: &str) -> Option<SignedDuration> {
    match text {
        "24:00" | "24:00:00" => Some(DAY),
        _ => Some(time_of_day(text)?.duration_since(Time::midnight())),
    }
}

fn time_of_day(text: &str) -> Option<Time> {
    let text = text.replace(char::is_whitespace, " ");
    TIMES
        .iter()
        .find_map(|format| Time::strptime(format, &text).ok())
}

/// What a text comes to under each order of day and month; it is a date under at least one.
pub struct WrittenDate {
    day_first: Option<Date>,
    month_first: Option<Date>,
    time: Time,
    zone: Option<TimeZone>,
    pub(super) short_year: Option<ShortYear>,
}

impl WrittenDate {
    pub fn of(text: &str) -> Option<Self> {
        // Wide tables have many cells to try, and this spares nearly all that are no dates.
        let is_fraction = text.contains('.') && text.parse::<f64>().is_ok();
        let is_word = text.starts_with(char::is_alphabetic) && !text.contains(char::is_whitespace);
        if text.len() < "1/2/26".len() || is_fraction || is_word || !text.contains(char::is_numeric)
        {
            return None;
        }
        let plain = |text: &str| Self::iso(text).or_else(|| Self::spreadsheet(text));
        let abbreviated = || {
            let (date, zone) = split_abbreviation(text)?;
            let date = plain(date)?;
            Some(Self {
                zone: date.zone.or(Some(zone)),
                ..date
            })
        };
        let end_of_day = || {
            let (date, rest) = text
                .split_once("24:00")
                .filter(|(date, _)| date.ends_with([' ', 'T']))?;
            plain(&format!("{date}00:00{rest}"))?.at(DAY)
        };
        let with_year_last = || {
            let mut formats = TIME_BEFORE_YEAR.iter();
            let moment = formats.find_map(|format| DateTime::strptime(format, text).ok());
            moment.map(Self::of_moment)
        };
        plain(text)
            .or_else(abbreviated)
            .or_else(end_of_day)
            .or_else(with_year_last)
    }

    /// Days since 30 December 1899, as spreadsheets count them, to the nearest second.
    pub fn of_day_number(days: f64) -> Option<Self> {
        let seconds = SignedDuration::try_from_secs_f64((days * DAY.as_secs_f64()).round()).ok()?;
        let moment = DateTime::constant(1899, 12, 30, 0, 0, 0, 0)
            .checked_add(seconds)
            .ok()?;
        Some(Self::of_moment(moment))
    }

    fn of_moment(moment: DateTime) -> Self {
        Self {
            day_first: Some(moment.date()),
            month_first: Some(moment.date()),
            time: moment.time(),
            zone: None,
            short_year: None,
        }
    }

    /// The same date, in `zone` unless it names its own.
    pub fn or_in(self, zone: Option<&TimeZone>) -> Self {
        Self {
            zone: self.zone.or_else(|| zone.cloned()),
            ..self
        }
    }

    /// The same date, at a time since its midnight that is at most a day.
    pub fn at(self, time: SignedDuration) -> Option<Self> {
        let shift = |date: Option<Date>| {
            if time < DAY {
                date
            } else {
                date?.tomorrow().ok()
            }
        };
        let (day_first, month_first) = (shift(self.day_first), shift(self.month_first));
        let time = Time::midnight().wrapping_add(time);
        day_first.or(month_first).map(|_| Self {
            day_first,
            month_first,
            time,
            ..self
        })
    }

    fn iso(text: &str) -> Option<Self> {
        // Databases and `date` put a space before the offset.
        let text = text
            .replace(" UTC", "Z")
            .replace(" +", "+")
            .replace(" -", "-");
        let pieces = Pieces::parse(&text).ok()?;
        let zone = match pieces.to_numeric_offset() {
            Some(offset) => Some(TimeZone::fixed(offset)),
            None => pieces.to_time_zone().ok()?,
        };
        Some(Self {
            day_first: Some(pieces.date()),
            month_first: Some(pieces.date()),
            time: pieces.time().unwrap_or_default(),
            zone,
            short_year: None,
        })
    }

    fn spreadsheet(text: &str) -> Option<Self> {
        let text = text.replace(char::is_whitespace, " ");
        let (date, time) = match text.find(':') {
            Some(colon) => {
                let (date, time) = text.split_at(text[..colon].rfind(' ')?);
                (date.trim_end_matches([' ', ',']), time_of_day(time.trim())?)
            }
            None => (text.as_str(), Time::default()),
        };
        let (in_full, short_year) = with_century(date).unzip();
        let date = in_full.as_deref().unwrap_or(date);
        let read = |formats: &[&str]| {
            let mut dates = formats
                .iter()
                .filter_map(|format| Date::strptime(format, date).ok());
            dates.find(|date| date.year() >= 1000)
        };
        let certain = read(&UNAMBIGUOUS);
        let day_first = certain.or_else(|| read(&DAY_FIRST));
        let month_first = certain.or_else(|| read(&MONTH_FIRST));
        day_first.or(month_first).map(|_| Self {
            day_first,
            month_first,
            time,
            zone: None,
            short_year,
        })
    }

    /// The only order under which the text is a date.
    pub fn shown_order(&self) -> Option<DateOrder> {
        match (self.day_first, self.month_first) {
            (Some(_), None) => Some(DateOrder::DayFirst),
            (None, Some(_)) => Some(DateOrder::MonthFirst),
            _ => None,
        }
    }

    pub fn is_at_midnight(&self) -> bool {
        self.time == Time::midnight()
    }

    pub fn zone(&self) -> Option<&TimeZone> {
        self.zone.as_ref()
    }

    /// What the clock shows.
    pub fn local(&self, order: Option<DateOrder>) -> Result<DateTime, String> {
        let date = match (order, self.day_first, self.month_first) {
            (Some(DateOrder::DayFirst), date, _) | (Some(DateOrder::MonthFirst), _, date) => date,
            (None, Some(one), Some(other)) if one != other => {
                return Err(format!(
                    "could be {one} or {other}; say which with --date-order day-first or month-first"
                ));
            }
            (None, one, other) => one.or(other),
        };
        let date = date.ok_or("is not a date in the order given by --date-order")?;
        Ok(date.to_datetime(self.time))
    }

    /// `local` is the zone of a date that gives none.
    pub fn readings(&self, order: Option<DateOrder>, local: &TimeZone) -> Result<Readings, String> {
        let zone = self.zone.as_ref().unwrap_or(local);
        Readings::of(self.local(order)?, zone).ok_or_else(|| AT_CLOCK_CHANGE.to_owned())
    }
}
