//! Dates that a spreadsheet has saved without their format, as numbers of days.

use super::rows::ListedJob;
use super::time_axis::{TimeAxis, has_dates, times};
use crate::import::error::ImportError;
use crate::import::text::value::{DAY_NUMBERS, Quantity};
use crate::units::Unit;

impl TimeAxis<'_> {
    /// Such numbers may also be seconds, so something else must tell against that: a unit, dates
    /// among them, fractions beside work that `is_timed`, or windows too short for most jobs.
    pub fn are_day_numbers(
        &self,
        listed: &[ListedJob],
        is_timed: bool,
        notes: &mut Vec<String>,
    ) -> bool {
        let numbers = || times(listed).filter_map(Quantity::plain);
        if numbers().next().is_none() || !numbers().all(|day| DAY_NUMBERS.contains(&day)) {
            return false;
        }
        let does_not_fit = |listed_job: &&ListedJob| {
            let window = listed_job
                .deadline
                .map(|end| end.value() - listed_job.release.value());
            window.is_some_and(|window| {
                window * self.work.per_second(&listed_job.job) < listed_job.work.value()
            })
        };
        let named = self.named_unit();
        let are_days = match named.or(self.stated.and_then(Unit::named)) {
            _ if named.is_none() && has_dates(listed) => true,
            Some(Unit::DAY) => true,
            Some(_) => return false,
            None => {
                is_timed && numbers().any(|day| day.fract() != 0.0)
                    || 2 * listed.iter().filter(does_not_fit).count() > listed.len()
            }
        };
        let note = match are_days {
            true => {
                "times from 40,000 to 60,000 are read as a spreadsheet's day numbers (--time-unit)"
            }
            false => {
                "the times look like a spreadsheet's day numbers, but are taken as they are; to \
                 make dates of them, give --time-unit d"
            }
        };
        notes.push(note.to_owned());
        are_days
    }

    pub fn make_dates(&self, listed: &mut [ListedJob]) -> Result<(), ImportError> {
        for listed_job in listed {
            let line = listed_job.job.line;
            for (time, timed) in self.in_columns(listed_job.times_mut()) {
                if let Some(day) = time.plain() {
                    let date = self.notation.day_number(day, timed.zone.as_ref());
                    *time = date.map_err(|cause| timed.error(line, day, &cause))?;
                }
            }
        }
        Ok(())
    }
}
