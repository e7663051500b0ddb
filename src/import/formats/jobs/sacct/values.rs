//! The values in a record, each from the column that is least easily misread.

use super::command::export_again;
use super::field::Field::{self, *};
use super::field::{allocated, amounts_of, requested};
use super::header::Form;
use super::record::Record;
use super::steps::is_cut;
use crate::import::error::ImportError;
use crate::import::formats::jobs::job::count;
use crate::import::formats::jobs::log::{Assumption, Figure, LoggedJob, RecordedRun, Skip, Tally};
use crate::import::per::Per;
use crate::import::text::conventions::Conventions;
use crate::import::text::value::{Notation, Quantity, Readings, WrittenDate};
use crate::units::{is_unlimited, slurm_duration};
use crate::words::is_unix_seconds;

/// Slurm keeps times in 32 bits, and sets them all for "never".
const NEVER: f64 = u32::MAX as f64;
/// A zone moves the two ends of Slurm's time by less than a day.
const FIRST_DAY: f64 = 86_400.0;
const LAST_DAY: f64 = NEVER - FIRST_DAY;

pub struct Values {
    notation: Notation,
    /// For sections in which `1.024` may be a thousand and more.
    with_semicolons: Notation,
    per: Per,
}

impl Values {
    pub fn new(conventions: &Conventions, per: Per) -> Self {
        Self {
            notation: Notation::new(conventions, b'|'),
            with_semicolons: Notation::new(conventions, b';'),
            per,
        }
    }

    pub fn observe(&mut self, record: &Record) {
        let times = [Submit, Eligible, Start, End].map(|field| record.text(field));
        let dates = times
            .into_iter()
            .filter(|text| text.contains(['-', '/', '.', ' ']));
        for date in dates.filter_map(WrittenDate::of) {
            self.notation.observe_date(&date);
        }
    }

    /// What the reading of the dates takes for granted.
    pub fn notes(&self) -> impl Iterator<Item = String> {
        self.notation.notes_with_zone()
    }

    pub fn job(
        &self,
        id: &str,
        record: &Record,
        tally: &mut Tally,
    ) -> Result<Result<LoggedJob, Skip>, ImportError> {
        let time = |field| {
            record
                .known(field, |text| self.moment(text))
                .map(Option::flatten)
        };
        let mut assumed = Vec::from_iter(record.is_ambiguous.then_some(Assumption::UnclearCells));
        let mut best = |fields: &[Field]| self.best(record, fields, &mut assumed);
        let has_gpus = |field| {
            let list = record.text(field);
            list.contains("gpu") && matches!(machines(&self.notation, list, Per::Gpu), Ok(Some(_)))
        };
        let run = RecordedRun {
            line: record.line,
            id: id.to_owned(),
            has_unique_id: !is_cut(id),
            cluster: record.known(Cluster, |name| Ok(name.to_owned()))?,
            state: record.text(State),
            submit: time(Submit)?,
            eligible: time(Eligible)?,
            start: time(Start)?,
            end: time(End)?,
            logs_start: record.header.column(Start).is_some(),
            logs_end: record.header.column(End).is_some(),
            zone_is_assumed: self.notation.assumes_utc(),
            elapsed: best(&[ElapsedRaw, Elapsed])?,
            suspended: best(&[Suspended])?.map(|time| time.value),
            time_limit: best(&[TimelimitRaw, Timelimit])?.map(|time| time.value),
            allocated: best(allocated(self.per))?,
            requested: best(requested(self.per)).unwrap_or_default(),
            has_gpus: [AllocTres, ReqTres].into_iter().any(has_gpus),
            assumed,
        };
        // A bad request is an error only if the job's width depends on it.
        if run.allocated.is_none() && run.requested.is_none() {
            self.best(record, requested(self.per), &mut Vec::new())?;
        }
        Ok(run.job(self.per, tally))
    }

    /// The first exact figure under `fields`, or else the first. A cell that cannot be read is an
    /// error only if no other stands in for it.
    fn best(
        &self,
        record: &Record,
        fields: &[Field],
        assumed: &mut Vec<Assumption>,
    ) -> Result<Option<Figure>, ImportError> {
        let (mut figures, mut error) = (Vec::new(), None);
        for &field in fields {
            match record.known(field, |text| self.figure(record, field, text)) {
                Ok(figure) => figures.extend(figure.flatten()),
                Err(unread) => error = error.or(Some(unread)),
            }
        }
        let Some(&best) = figures.iter().min_by_key(|figure| !figure.is_exact) else {
            return error.map_or(Ok(None), Err);
        };
        if figures.iter().any(|other| other.value != best.value) {
            assumed.push(match fields[0] {
                ElapsedRaw | TimelimitRaw => Assumption::RawDuration,
                _ => Assumption::OtherProcessors,
            });
        }
        Ok(Some(best))
    }

    fn figure(&self, record: &Record, field: Field, text: &str) -> Result<Option<Figure>, String> {
        let notation = match &record.header.form {
            Form::Delimited(delimiter) if delimiter == ";" => &self.with_semicolons,
            _ => &self.notation,
        };
        match field {
            Timelimit | TimelimitRaw if is_unlimited(text) || text.starts_with("Partition") => {
                Ok(None)
            }
            Timelimit | TimelimitRaw => {
                duration(notation, text, 60.0, field == TimelimitRaw).map(Some)
            }
            Elapsed | ElapsedRaw | Suspended => {
                duration(notation, text, 1.0, field == ElapsedRaw).map(Some)
            }
            _ => machines(notation, text, self.per),
        }
    }

    /// `None` for Slurm's 0 and its infinity, which some versions print as times.
    fn moment(&self, text: &str) -> Result<Option<Readings>, String> {
        if let Some(date) = WrittenDate::of(text).filter(|_| !Notation::is_number(text)) {
            let readings = self.notation.readings(&date)?;
            return Ok(Some(readings).filter(|it| (FIRST_DAY..LAST_DAY).contains(&it.earlier)));
        }
        match self.notation.time(text)? {
            Quantity::Plain(0.0 | LAST_DAY..=NEVER) => Ok(None),
            Quantity::Plain(time) if is_unix_seconds(time) => Ok(Some(Readings::certain(time))),
            _ => Err(export_again("is not a date or Unix seconds")),
        }
    }
}

/// A plain number counts `unit`s. Outside a raw column, that and `01:40` are a spreadsheet's
/// doing as likely as Slurm's, so only hours, minutes and seconds are exact there.
fn duration(notation: &Notation, text: &str, unit: f64, is_raw: bool) -> Result<Figure, String> {
    if let Some(head) = text.strip_suffix('+') {
        // Only lengths of ten days and more are cut, and they lose the seconds.
        let value = slurm_duration(head.trim_end_matches(':')).filter(|_| head.contains('-'));
        let value = value.ok_or_else(|| export_again("is cut short"))?;
        return Ok(Figure {
            value,
            is_exact: false,
        });
    }
    let value = match Notation::is_number(text) {
        true => Some(notation.number(text)? * unit).filter(|&value| value >= 0.0),
        false => slurm_duration(text),
    };
    Ok(Figure {
        value: value.ok_or("is not a duration such as 1-02:00:00")?,
        is_exact: is_raw || text.matches(':').count() == 2,
    })
}

/// The count in a cell, or in a list of resources such as `cpu=4,node=1`. Without `--noconvert`,
/// `sacct` writes 2048 as `2K`.
fn machines(notation: &Notation, text: &str, per: Per) -> Result<Option<Figure>, String> {
    let amounts = match text.contains('=') {
        true => amounts_of(per, text.split(',').filter_map(|it| it.split_once('='))),
        false => vec![text],
    };
    if amounts.last().unwrap_or(&text).ends_with('+') {
        return Err(export_again("is cut short"));
    }
    let mut total = 0.0;
    for amount in amounts {
        total += match amount.strip_suffix('K') {
            Some(thousands) => notation.number(thousands)? * 1024.0,
            None => count(notation.number(amount)?)? as f64,
        };
    }
    let figure = Figure {
        value: count(total.round())? as f64,
        is_exact: total.fract() == 0.0,
    };
    Ok((figure.value > 0.0).then_some(figure))
}
