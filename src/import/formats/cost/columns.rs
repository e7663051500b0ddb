//! Which columns of a power file hold the setting, the draw and how fast work was done.

use super::header::{
    self, CLOCK, ENERGY, FULL_POWER, IDLE, LABEL, LIMIT, LOAD, Named, POWER, RUN_TIME, SPEED,
    THROUGHPUT, TIME, is_in,
};
use crate::import::error::{Column, ImportError};
use crate::import::text::names::{has_word, key};
use crate::import::text::row::Row;
use crate::import::text::table::Table;
use crate::import::text::value::{Dimension, Heading};

/// Rows that differ in one of these may not belong on one curve.
const SUBJECTS: &str = "cpu gpu index device name model host hostname node nodes cores threads \
                        workload benchmark app application kernel dataset network batchsize";
const MOST_SUBJECTS: usize = 8;

/// What was set for a measurement.
#[derive(Clone, Copy, PartialEq)]
pub enum Knob {
    Frequency,
    PowerLimit,
}

/// How fast work was done.
#[derive(Clone, Copy, PartialEq)]
pub enum Measure {
    /// In the problem's own terms.
    Speed,
    Throughput,
    RunTime,
    /// A run time, or else when or how long a sample was taken.
    Time,
}

pub struct Columns<'a> {
    pub setting: Option<(Knob, Named<'a>)>,
    pub measure: Option<(Measure, Named<'a>)>,
    /// Power, or energy if there is a `duration`.
    pub draw: Named<'a>,
    pub duration: Option<Named<'a>>,
    pub label: Option<&'a Column>,
    pub load: Option<&'a Column>,
    pub idle: Option<Named<'a>>,
    /// The columns that show the rows to be of several machines or workloads.
    pub subjects: Vec<&'a Column>,
}

impl<'a> Columns<'a> {
    pub fn of(table: &'a Table) -> Result<Self, ImportError> {
        let named = table.columns().iter().map(|column| Named {
            column,
            heading: Heading::of(&column.name),
        });
        let all: Vec<Named> = named.collect();
        let find = |sought| header::find(table, &all, sought);
        let limit = find(&LIMIT)?.filter(|limit| varies(table, limit.column));
        let (run_time, time) = (find(&RUN_TIME)?, find(&TIME)?);
        let (clock, speed) = match (find(&CLOCK)?, find(&SPEED)?) {
            (None, Some(speed)) if limit.is_none() => (Some(speed), None),
            (clock, Some(speed)) if is_in(&speed, Dimension::Frequency) => {
                (clock.or(Some(speed)), None)
            }
            both => both,
        };
        let power = find(&POWER)?.map_or_else(|| find(&FULL_POWER), |power| Ok(Some(power)))?;
        let is_rate = |named: &&Named| {
            let is_found = |found: &Named| found.column.index == named.column.index;
            let mut found = [&clock, &run_time, &time, &power].into_iter().flatten();
            named.heading.is_per && is_in(named, Dimension::Time) && !found.any(is_found)
        };
        let rate = || {
            all.iter()
                .find(is_rate)
                .filter(|rate| varies(table, rate.column))
                .cloned()
        };
        // A column such as `performance` may as well name a state.
        let throughput = find(&THROUGHPUT)?.or_else(rate).filter(|named| {
            let is_figure = |row: Row| {
                row.cell(named.column)
                    .text
                    .starts_with(|c: char| c.is_ascii_digit())
            };
            table.rows().flatten().any(is_figure)
        });
        let measures = [
            (Measure::Speed, speed),
            (Measure::RunTime, run_time.clone()),
            (Measure::Throughput, throughput),
            (Measure::Time, time.clone()),
        ];
        let measure = (measures.into_iter()).find_map(|(kind, named)| Some((kind, named?)));
        let setting = match (clock, limit) {
            (_, Some(limit)) if measure.is_some() => Some((Knob::PowerLimit, limit)),
            (clock, _) => clock.map(|clock| (Knob::Frequency, clock)),
        };
        let (draw, duration) = match (power, run_time.or(time)) {
            (Some(power), _) => (power, None),
            (None, duration) => match (find(&ENERGY)?, duration) {
                (Some(energy), Some(duration)) => (energy, Some(duration)),
                _ => return Err(table.missing("power", "; or give energy and run time")),
            },
        };
        let is_subject = |column: &&Column| {
            let key = key(&column.name);
            SUBJECTS.split_whitespace().any(|subject| subject == key)
        };
        let subjects = table
            .columns()
            .iter()
            .filter(is_subject)
            .take(MOST_SUBJECTS);
        Ok(Self {
            setting,
            measure,
            draw,
            duration,
            label: find(&LABEL)?.map(|named| named.column),
            load: find(&LOAD)?.map(|named| named.column),
            idle: find(&IDLE)?.filter(|idle| {
                is_in(idle, Dimension::Power) || has_word(&idle.column.name, &["power"])
            }),
            subjects: subjects.filter(|column| varies(table, column)).collect(),
        })
    }
}

fn varies(table: &Table, column: &Column) -> bool {
    let texts = (table.rows().flatten()).map(|row| row.cell(column).text.to_owned());
    let mut texts = texts.filter(|text| !text.is_empty() && *text != column.name);
    (texts.next()).is_some_and(|first| texts.any(|text| text != first))
}
