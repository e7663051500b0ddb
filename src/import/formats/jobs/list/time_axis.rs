//! Puts the numbers, durations and dates of a job list on one time axis.
//!
//! A list of nothing but plain numbers stays as it is. In any other, everything becomes seconds.

use std::collections::BTreeMap;

use super::columns::{Columns, Timed};
use super::entries::Entry;
use super::work::Work;
use crate::import::error::ImportError;
use crate::import::text::value::{Notation, Quantity};
use crate::units::{Dimension, Unit};
use crate::words::{is_unix_seconds, printable};

pub struct TimeAxis<'a> {
    pub columns: &'a Columns<'a>,
    pub notation: &'a Notation,
    pub work: &'a Work,
    /// What `--time-unit` says of plain numbers.
    pub stated: Option<&'a str>,
}

impl TimeAxis<'_> {
    /// Converts the entries, and says whether they are now in seconds.
    pub fn align(
        &self,
        entries: &mut [Entry],
        notes: &mut Vec<String>,
    ) -> Result<bool, ImportError> {
        let works = entries.iter().map(|entry| entry.work);
        let is_timed = self.columns.timed().any(|timed| timed.unit.is_some())
            || times(entries)
                .chain(works)
                .any(|value| value.plain().is_none());
        self.note_unknown_units(entries, notes);
        if self.are_day_numbers(entries, is_timed, notes) {
            self.make_dates(entries)?;
        } else if !is_timed {
            return Ok(false);
        }
        self.convert(entries, notes)?;
        if has_dates(entries) {
            entries
                .iter()
                .try_for_each(|entry| self.check_dates(entry))?;
        }
        Ok(true)
    }

    /// The unit that a header gives to moments.
    pub fn named_unit(&self) -> Option<Unit> {
        self.columns
            .times()
            .into_iter()
            .find_map(|timed| timed?.unit)
    }

    /// The moments that an entry has, each with its column.
    pub fn in_columns<T>(&self, times: [Option<T>; 3]) -> impl Iterator<Item = (T, &Timed<'_>)> {
        let pairs = times.into_iter().zip(self.columns.times());
        pairs.filter_map(|(time, timed)| time.zip(timed))
    }

    /// A column that names no unit is in that of `--time-unit`, or else of the other columns.
    fn convert(&self, entries: &mut [Entry], notes: &mut Vec<String>) -> Result<(), ImportError> {
        let stated = self.stated_unit()?;
        let (of_times, of_work) =
            if has_dates(entries) || times(entries).all(|time| is_unix_seconds(time.value())) {
                (None, stated)
            } else {
                let named = self.named_unit();
                (
                    named.or(stated).or(self.columns.work.unit),
                    stated.or(named),
                )
            };
        let mut assumed = BTreeMap::new();
        let mut convert = |value: &mut Quantity, timed: &Timed, usual: Option<Unit>| {
            let Some(amount) = value.plain() else {
                return;
            };
            let unit = timed.unit.or(usual).unwrap_or(Unit::SECOND);
            *value = Quantity::Seconds(unit.convert(amount, Unit::SECOND));
            if timed.unit.is_none() && Some(unit) != stated {
                assumed.entry(timed.column.index).or_insert_with(|| {
                    let (column, unit) = (timed.column, unit.symbol);
                    format!("plain numbers in {column} are taken to be in {unit} (--time-unit)")
                });
            }
        };
        for entry in entries {
            (self.in_columns(entry.times_mut()))
                .for_each(|(time, timed)| convert(time, timed, of_times));
            convert(&mut entry.work, &self.columns.work, of_work);
        }
        notes.extend(assumed.into_values());
        let mut units = self
            .columns
            .timed()
            .filter_map(|timed| timed.unit)
            .chain(stated);
        if units.any(|unit| unit != Unit::SECOND) {
            notes.push("times and work are converted to seconds".to_owned());
        }
        Ok(())
    }

    fn stated_unit(&self) -> Result<Option<Unit>, ImportError> {
        let known = |name| {
            let unit = Unit::named(name).filter(|unit| unit.dimension == Dimension::Time);
            let name = printable(name, 24);
            unit.ok_or_else(|| {
                ImportError::new(format!(
                    "this list is in seconds, and --time-unit {name} is no known length"
                ))
            })
        };
        self.stated.map(known).transpose()
    }

    fn note_unknown_units(&self, entries: &[Entry], notes: &mut Vec<String>) {
        let cells = entries.first().into_iter().flat_map(|first| {
            (self.in_columns(first.times())).chain([(first.work, &self.columns.work)])
        });
        for (_, timed) in cells.filter(|(value, _)| value.plain().is_some()) {
            if timed.unit.is_none() && timed.zone.is_none() && !timed.bracket.is_empty() {
                notes.push(format!(
                    "{} names no unit of time that is known",
                    timed.column
                ));
            }
        }
    }

    fn check_dates(&self, entry: &Entry) -> Result<(), ImportError> {
        let mut times = self.in_columns(entry.times());
        match times
            .find(|(time, _)| !matches!(time, Quantity::Date(_)) && !is_unix_seconds(time.value()))
        {
            Some((time, timed)) => Err(timed.error(
                entry.job.line,
                time.value(),
                "is not a date, though other times in the file are",
            )),
            None => Ok(()),
        }
    }
}

pub fn times(entries: &[Entry]) -> impl Iterator<Item = Quantity> {
    entries.iter().flat_map(Entry::times).flatten()
}

pub fn has_dates(entries: &[Entry]) -> bool {
    times(entries).any(|time| matches!(time, Quantity::Date(_)))
}
