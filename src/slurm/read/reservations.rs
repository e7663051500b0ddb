//! The times at which nodes are set aside.

use jiff::civil::Weekday;
use jiff::tz::TimeZone;
use jiff::{Timestamp, ToSpan, ZonedDateTime};

use super::{hosts, time, value};
use crate::slurm::tools::{Invocation, Tools};
use crate::slurm::{Error, Time};

#[derive(Debug)]
pub(in crate::slurm) struct Reservation {
    pub nodes: Vec<String>,
    /// Starts and ends. Slurm shows only the next of those that repeat.
    pub times: Vec<(Time, Time)>,
}

impl Reservation {
    pub fn read_all(tools: &dyn Tools, until: Time) -> Result<Vec<Self>, Error> {
        let args = ["--oneliner", "show", "reservation"];
        let output = tools.run(&Invocation::new("scontrol", &args))?;
        let zone = TimeZone::system();
        let reservations = output
            .lines()
            .filter_map(|line| Self::parse(line, until, &zone));
        Ok(reservations.collect())
    }

    fn parse(line: &str, until: Time, zone: &TimeZone) -> Option<Self> {
        let start = time(value(line, "StartTime")?)?;
        let length = time(value(line, "EndTime")?)? - start;
        let flags = value(line, "Flags").unwrap_or_default();
        let has = |flag| flags.split(',').any(|given| given == flag);
        let period = if has("HOURLY") {
            Some(1.hour())
        } else if has("WEEKLY") {
            Some(1.week())
        } else {
            (has("DAILY") || has("WEEKDAY") || has("WEEKEND")).then(|| 1.day())
        };
        let is_skipped = |day: &ZonedDateTime| match day.weekday() {
            Weekday::Saturday | Weekday::Sunday => has("WEEKDAY"),
            _ => has("WEEKEND"),
        };
        let first = Timestamp::from_second(start)
            .ok()?
            .to_zoned_datetime(zone.clone());
        let repeats = std::iter::successors(Some(first), |last| last.checked_add(period?).ok());
        let repeats = repeats.skip(1).filter(|day| !is_skipped(day));
        let starts = [start].into_iter();
        let starts = starts.chain(repeats.map(|day| day.timestamp().as_second()));
        Some(Self {
            nodes: hosts(value(line, "Nodes")?),
            times: (starts.take_while(|&start| start < until))
                .map(|start| (start, start + length))
                .collect(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reservation_on_weekdays_keeps_its_hour_when_the_clocks_change() {
        let at = |text: &str| text.parse::<Timestamp>().unwrap().as_second();
        let (friday, monday) = (at("2026-03-27T08:00+01:00"), at("2026-03-30T08:00+02:00"));
        let line = format!(
            "ReservationName=class StartTime={friday} EndTime={} Nodes=n[1-2] Flags=WEEKDAY,SPEC_NODES",
            friday + 600
        );
        let zone = TimeZone::get("Europe/Berlin").unwrap();
        let reservation = Reservation::parse(&line, monday + 3600, &zone).unwrap();
        assert_eq!(reservation.nodes, ["n1", "n2"]);
        assert_eq!(
            reservation.times,
            [(friday, friday + 600), (monday, monday + 600)]
        );
    }
}
