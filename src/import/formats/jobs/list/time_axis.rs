//! Puts the numbers, durations and dates of a job list on one time axis.
//!
//! A list of nothing but plain numbers stays as it is. In any other, everything becomes seconds.

use std::ops::Range;

use super::columns::{Columns, Timed};
use super::entries::Entry;
use crate::import::error::ImportError;
use crate::import::text::value::{Dimension, Notation, Quantity, Unit};
use crate::render::words::{is_unix_seconds, printable};

/// The years 2009 to 2064 in a spreadsheet whose cells have lost their date format.
const DAY_NUMBERS: Range<f64> = 40_000.0..60_000.0;

pub struct TimeAxis<'a> {
    pub columns: &'a Columns<'a>,
    pub notation: &'a Notation,
    /// What `--time-unit` says of plain numbers.
    pub stated: Option<&'a str>,
}

impl TimeAxis<'_> {
    /// Converts the entries, and says whether they are now in seconds. `work_per_second` is the
    /// speed at which a job can do its work.
    pub fn align(
        &self,
        entries: &mut [Entry],
        work_per_second: impl Fn(&Entry) -> f64,
        notes: &mut Vec<String>,
    ) -> Result<bool, ImportError> {
        let has_units = self.columns.timed().any(|timed| timed.unit.is_some());
        let is_spelt = |entry: &Entry| {
            times(entry)
                .chain([entry.work])
                .any(|time| plain(time).is_none())
        };
        let is_in_seconds = has_units || entries.iter().any(is_spelt);
        let are_days = self.are_day_numbers(entries, is_in_seconds, work_per_second, notes);
        self.note_unknown_units(entries, notes);
        if !is_in_seconds && !are_days {
            return Ok(false);
        }
        if are_days {
            self.date(entries)?;
        }
        self.convert(entries, notes)?;
        if has_dates(entries) {
            self.check_dates(entries)?;
        }
        Ok(true)
    }

    fn time_columns(&self) -> impl Iterator<Item = &Timed<'_>> {
        [&self.columns.release]
            .into_iter()
            .chain(&self.columns.deadline)
    }

    /// Such numbers may also be seconds, so something else must tell against that.
    fn are_day_numbers(
        &self,
        entries: &[Entry],
        is_in_seconds: bool,
        work_per_second: impl Fn(&Entry) -> f64,
        notes: &mut Vec<String>,
    ) -> bool {
        let numbers = || entries.iter().flat_map(times).filter_map(plain);
        if numbers().next().is_none() || !numbers().all(|day| DAY_NUMBERS.contains(&day)) {
            return false;
        }
        let named = self.time_columns().find_map(|timed| timed.unit);
        let does_not_fit = |entry: &&Entry| {
            let window = entry
                .deadline
                .map(|end| end.value() - entry.release.value());
            window.is_some_and(|window| window * work_per_second(entry) < entry.work.value())
        };
        let are_days = match named.or(self.stated.and_then(Unit::named)) {
            _ if named.is_none() && has_dates(entries) => true,
            Some(unit) if unit != Unit::DAY => return false,
            Some(_) => true,
            None => {
                is_in_seconds && numbers().any(|day| day.fract() != 0.0)
                    || 2 * entries.iter().filter(does_not_fit).count() > entries.len()
            }
        };
        notes.push(
            match are_days {
                true => {
                    "times from 40,000 to 60,000 are read as a spreadsheet's day numbers; \
                     if they are seconds, give --time-unit s"
                }
                false => {
                    "the times look like a spreadsheet's day numbers, but are taken as they \
                      are; to make dates of them, give --time-unit d"
                }
            }
            .to_owned(),
        );
        are_days
    }

    fn date(&self, entries: &mut [Entry]) -> Result<(), ImportError> {
        for entry in entries {
            let cells = [&mut entry.release].into_iter().chain(&mut entry.deadline);
            for (time, timed) in cells.zip(self.time_columns()) {
                if let Some(day) = plain(*time) {
                    *time =
                        self.notation
                            .day_number(day, timed.zone.as_ref())
                            .map_err(|cause| {
                                ImportError::in_cell(
                                    entry.job.line,
                                    timed.column,
                                    &day.to_string(),
                                    &cause,
                                )
                            })?;
                }
            }
        }
        Ok(())
    }

    /// A column that names no unit is in that of `--time-unit`, or of the other columns.
    fn convert(&self, entries: &mut [Entry], notes: &mut Vec<String>) -> Result<(), ImportError> {
        let stated = self.stated.map(|name| {
            let unit = Unit::named(name).filter(|unit| unit.dimension == Dimension::Time);
            unit.ok_or_else(|| {
                let name = printable(name, 24);
                ImportError::new(format!(
                    "--time-unit {name} cannot be converted to seconds, as this list needs"
                ))
            })
        });
        let stated = stated.transpose()?;
        let is_dated = entries
            .iter()
            .flat_map(times)
            .all(|time| is_unix_seconds(time.value()));
        let of_times = self
            .time_columns()
            .find_map(|timed| timed.unit)
            .filter(|_| !is_dated && !has_dates(entries));
        let units = [
            if is_dated {
                Some(Unit::SECOND)
            } else {
                of_times.or(stated).or(self.columns.work.unit)
            },
            stated.or(of_times),
        ];
        let mut assumed = Vec::new();
        for entry in entries {
            let cells = [&mut entry.release].into_iter().chain(&mut entry.deadline);
            let cells = cells
                .zip(self.time_columns())
                .map(|(time, timed)| (time, timed, units[0]));
            for (time, timed, usual) in
                cells.chain([(&mut entry.work, &self.columns.work, units[1])])
            {
                let Some(amount) = plain(*time) else {
                    continue;
                };
                let unit = timed.unit.or(usual).unwrap_or(Unit::SECOND);
                *time = Quantity::Seconds(unit.convert(amount, Unit::SECOND));
                let reading = (timed.column.index, unit);
                if timed.unit.is_none() && Some(unit) != stated && !assumed.contains(&reading) {
                    assumed.push(reading);
                    let (column, unit) = (timed.column, unit.symbol);
                    notes.push(format!(
                        "plain numbers in {column} are taken to be in {unit} (--time-unit)"
                    ));
                }
            }
        }
        if self
            .columns
            .timed()
            .any(|timed| timed.unit.is_some_and(|unit| unit != Unit::SECOND))
        {
            notes.push("times and work are converted to seconds".to_owned());
        }
        Ok(())
    }

    fn note_unknown_units(&self, entries: &[Entry], notes: &mut Vec<String>) {
        let Some(first) = entries.first() else {
            return;
        };
        let cells = times(first).zip(self.time_columns());
        for (time, timed) in cells.chain([(first.work, &self.columns.work)]) {
            if plain(time).is_some()
                && timed.unit.is_none()
                && timed.zone.is_none()
                && !timed.bracket.is_empty()
            {
                notes.push(format!(
                    "{} names no unit of time, so is not converted",
                    timed.column
                ));
            }
        }
    }

    fn check_dates(&self, entries: &[Entry]) -> Result<(), ImportError> {
        for entry in entries {
            for (time, timed) in times(entry).zip(self.time_columns()) {
                if !matches!(time, Quantity::Date(_)) && !is_unix_seconds(time.value()) {
                    let cause = "is not a date, though other times in the file are";
                    let text = time.value().to_string();
                    return Err(ImportError::in_cell(
                        entry.job.line,
                        timed.column,
                        &text,
                        cause,
                    ));
                }
            }
        }
        Ok(())
    }
}

fn times(entry: &Entry) -> impl Iterator<Item = Quantity> {
    [entry.release].into_iter().chain(entry.deadline)
}

fn has_dates(entries: &[Entry]) -> bool {
    (entries.iter().flat_map(times)).any(|time| matches!(time, Quantity::Date(_)))
}

pub fn plain(quantity: Quantity) -> Option<f64> {
    matches!(quantity, Quantity::Plain(_)).then(|| quantity.value())
}
