//! Moments in time, which are plain numbers. Whoever sends a date is told its number.

use jiff::tz::TimeZone;
use jiff::{Timestamp, ZonedDateTime, civil};
use jiter::Peek;

use super::reader::{Read, Reader};
use crate::wire::pointers::At;

impl Reader<'_> {
    /// As [`Self::number`], for a moment.
    #[inline]
    pub(super) fn time(&mut self, at: &At) -> Read<f64> {
        if self.json.peek()? == Peek::String {
            return self.reject_text_as_time(at);
        }
        self.number(at)
    }

    #[cold]
    fn reject_text_as_time(&mut self, at: &At) -> Read<f64> {
        let start = self.position();
        let Some(advice) = unix_seconds_of(self.json.known_str()?.trim()) else {
            self.seek(start);
            return self.number(at);
        };
        let date = self.excerpt(start);
        self.fault(
            at,
            format!("must be a number, but is the date {date}; {advice}"),
        )?;
        Ok(f64::NAN)
    }
}

/// A clause that gives the Unix seconds of an ISO 8601 date or time; `None` for other text.
fn unix_seconds_of(text: &str) -> Option<String> {
    // jiff also reads "20240513" as a date, which is more likely a number in quotes.
    if text.parse::<f64>().is_ok() {
        return None;
    }
    let with_zone = || text.parse::<ZonedDateTime>().map(|zoned| zoned.timestamp());
    let (moment, assumption) = match text.parse::<Timestamp>().or_else(|_| with_zone()) {
        Ok(moment) => (moment, ""),
        Err(_) => {
            let local: civil::DateTime = text.parse().ok()?;
            (TimeZone::UTC.to_timestamp(local).ok()?, ", if it is in UTC")
        }
    };
    let seconds = moment.as_duration().as_secs_f64();
    Some(format!("in Unix seconds that is {seconds}{assumption}"))
}
