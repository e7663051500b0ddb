//! The comments of an SWF log that describe its cluster, such as `; MaxProcs: 140`.

use jiff::civil::DateTime;
use jiff::tz::{Offset, TimeZone};

use crate::import::formats::jobs::job::count;
use crate::import::formats::jobs::log::Tally;
use crate::import::text::conventions::time_zone;
use crate::words::{printable, zone_name};

/// Any part of a log's text.
pub struct Header<'a>(pub &'a str);

impl<'a> Header<'a> {
    pub fn size(&self, name: &str) -> Option<usize> {
        count(self.number(name)?).ok().filter(|&size| size > 0)
    }

    pub fn unix_start_time(&self) -> Option<f64> {
        self.number("UnixStartTime").filter(|&time| time >= 0.0)
    }

    /// The Unix time that the log counts from, and the zone of a log with dates.
    pub fn clock(&self, tally: &mut Tally) -> (f64, Option<TimeZone>) {
        let zone = self.zone(tally);
        let origin = (self.unix_start_time()).or_else(|| self.start_time(zone.as_ref()?));
        (origin.unwrap_or(0.0), origin.and(zone))
    }

    /// `TimeZone`, in seconds, knows no summer time, so it only stands in for `TimeZoneString`.
    fn zone(&self, tally: &mut Tally) -> Option<TimeZone> {
        let offset = || {
            let seconds = self.number("TimeZone")?;
            // Some logs give hours. No zone is a few seconds from UTC, or a part of a minute.
            let seconds = seconds * if seconds.abs() <= 14.0 { 3600.0 } else { 1.0 };
            let offset = Offset::from_seconds(seconds as i32).ok();
            offset
                .filter(|_| seconds % 60.0 == 0.0)
                .map(TimeZone::fixed)
        };
        let Some(name) = self.word("TimeZoneString") else {
            return offset();
        };
        time_zone(name).ok().or_else(|| {
            let (name, zone) = (printable(name, 40), offset());
            let instead = zone.as_ref().map_or("UTC".to_owned(), zone_name);
            tally.remark(format!(
                "the log's zone \"{name}\" is unknown, so is taken as {instead} (--time-zone)"
            ));
            zone
        })
    }

    /// `StartTime` is written as `date` prints it: `Mon Sep 23 14:00:31 CEST 1996`.
    fn start_time(&self, zone: &TimeZone) -> Option<f64> {
        let words = self.value("StartTime")?.split_whitespace().take(6);
        let [_, month, day, time, .., year] = words.collect::<Vec<_>>()[..] else {
            return None;
        };
        let local = DateTime::strptime("%Y %b %d %T", [year, month, day, time].join(" ")).ok()?;
        Some(zone.to_timestamp(local).ok()?.as_second() as f64)
    }

    fn number(&self, name: &str) -> Option<f64> {
        let value: f64 = self.word(name)?.parse().ok()?;
        value.is_finite().then_some(value)
    }

    fn word(&self, name: &str) -> Option<&'a str> {
        self.value(name)?.split_whitespace().next()
    }

    fn value(&self, name: &str) -> Option<&'a str> {
        let comments = (self.0.lines()).filter_map(|line| line.trim_start().strip_prefix(';'));
        let mut entries = comments.filter_map(|comment| comment.split_once(':'));
        let (_, value) = entries.find(|(key, _)| key.trim().eq_ignore_ascii_case(name))?;
        Some(value)
    }
}
