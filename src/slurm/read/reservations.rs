//! The times at which nodes are set aside.

use jiff::civil::Weekday;
use jiff::tz::TimeZone;
use jiff::{Timestamp, ToSpan};

use super::hostlist::hosts;
use super::text::{time, value};
use crate::policy::Time;
use crate::slurm::error::Error;
use crate::slurm::tools::{Invocation, Tools};

#[derive(Debug)]
pub(in crate::slurm) struct Reservation {
    pub name: String,
    pub nodes: Vec<String>,
    /// The start and end of each time that it holds, in order. Never empty.
    pub times: Vec<(Time, Time)>,
    /// With `TIME_FLOAT` it stays as far ahead as it is now, so it never ends.
    pub floats: bool,
}

impl Reservation {
    /// Slurm shows only the next time of a reservation that repeats. The others are added up to
    /// `until`.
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

        let mut times = vec![(start, start + length)];
        let mut day = Timestamp::from_second(start)
            .ok()?
            .to_zoned_datetime(zone.clone());
        while let Some(period) = period {
            day = day.checked_add(period).ok()?;
            let start = day.timestamp().as_second();
            if start >= until {
                break;
            }
            let is_skipped = match day.weekday() {
                Weekday::Saturday | Weekday::Sunday => has("WEEKDAY"),
                _ => has("WEEKEND"),
            };
            if !is_skipped {
                times.push((start, start + length));
            }
        }
        Some(Self {
            name: value(line, "ReservationName")
                .unwrap_or_default()
                .to_owned(),
            nodes: hosts(value(line, "Nodes")?),
            times,
            floats: has("TIME_FLOAT"),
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
