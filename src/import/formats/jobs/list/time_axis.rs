//! Puts the numbers, durations and dates of a job list on one time axis.
//!
//! A list of nothing but plain numbers stays as it is. In any other, everything becomes seconds.

use std::collections::BTreeMap;

use super::columns::Columns;
use super::rows::ListedJob;
use super::work::Work;
use crate::import::error::ImportError;
use crate::import::formats::jobs::timed::Timed;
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
    /// Converts the jobs, and says whether they are now in seconds.
    pub fn align(
        &self,
        listed: &mut [ListedJob],
        notes: &mut Vec<String>,
    ) -> Result<bool, ImportError> {
        let works = listed.iter().map(|listed_job| listed_job.work);
        let is_timed = self.columns.timed().any(|timed| timed.unit.is_some())
            || times(listed)
                .chain(works)
                .any(|value| value.plain().is_none());
        self.note_unknown_units(listed, notes);
        if self.are_day_numbers(listed, is_timed, notes) {
            self.make_dates(listed)?;
        } else if !is_timed {
            return Ok(false);
        }
        self.convert(listed, notes)?;
        if has_dates(listed) {
            for listed_job in listed {
                self.check_dates(listed_job)?;
            }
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

    /// The moments that a job has, each with its column.
    pub fn in_columns<T>(&self, times: [Option<T>; 3]) -> impl Iterator<Item = (T, &Timed<'_>)> {
        let pairs = times.into_iter().zip(self.columns.times());
        pairs.filter_map(|(time, timed)| time.zip(timed))
    }

    /// A column that names no unit is in that of `--time-unit`, or else of the other columns.
    fn convert(
        &self,
        listed: &mut [ListedJob],
        notes: &mut Vec<String>,
    ) -> Result<(), ImportError> {
        let stated = self.stated_unit()?;
        let (of_times, of_work) =
            if has_dates(listed) || times(listed).all(|time| is_unix_seconds(time.value())) {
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
        for listed_job in listed {
            for (time, timed) in self.in_columns(listed_job.times_mut()) {
                convert(time, timed, of_times);
            }
            convert(&mut listed_job.work, &self.columns.work, of_work);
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

    fn note_unknown_units(&self, listed: &[ListedJob], notes: &mut Vec<String>) {
        let cells = listed.first().into_iter().flat_map(|first| {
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

    fn check_dates(&self, listed_job: &ListedJob) -> Result<(), ImportError> {
        let mut times = self.in_columns(listed_job.times());
        match times
            .find(|(time, _)| !matches!(time, Quantity::Date(_)) && !is_unix_seconds(time.value()))
        {
            Some((time, timed)) => Err(timed.error(
                listed_job.job.line,
                time.value(),
                "is not a date, though other times in the file are",
            )),
            None => Ok(()),
        }
    }
}

pub fn times(listed: &[ListedJob]) -> impl Iterator<Item = Quantity> {
    listed.iter().flat_map(ListedJob::times).flatten()
}

pub fn has_dates(listed: &[ListedJob]) -> bool {
    times(listed).any(|time| matches!(time, Quantity::Date(_)))
}
