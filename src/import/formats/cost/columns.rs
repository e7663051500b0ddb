//! Which columns of a power file hold the setting, the draw and how fast work was done.

use super::header::{
    self, CLOCK, ENERGY, FULL_POWER, IDLE, LABEL, LIMIT, LOAD, Named, POWER, RUN_TIME, SPEED,
    THROUGHPUT, TIME, is_in,
};
use crate::import::error::{Column, ImportError};
use crate::import::text::names::{has_word, key};
use crate::import::text::row::{Row, has_digit};
use crate::import::text::table::Table;
use crate::import::text::value::Heading;
use crate::units::Dimension;

/// Rows that differ in one of these may not belong on one curve.
const SUBJECTS: &str = "cpu gpu index device name model host hostname node nodes cores threads \
                        workload benchmark app appname application kernel dataset network batchsize";
/// Each of these costs a pass over the rows.
const MOST_SUBJECTS: usize = 8;
/// turbostat has a row for each of these parts, below one for the whole machine.
const PARTS: [&str; 5] = ["package", "die", "node", "core", "cpu"];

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

/// A part of a sleep, which has a row of its own.
#[derive(Clone, Copy, PartialEq)]
pub enum Phase {
    Shutdown,
    Off,
    Boot,
}

impl Phase {
    pub fn named(cell: &str) -> Option<Self> {
        match key(cell).as_str() {
            "shutdown" => Some(Self::Shutdown),
            "off" | "sleep" | "suspend" | "standby" => Some(Self::Off),
            "boot" | "wake" | "resume" => Some(Self::Boot),
            _ => None,
        }
    }

    pub fn in_row(row: &Row) -> Option<Self> {
        row.cells.iter().find_map(Self::named)
    }
}

pub struct Columns<'a> {
    pub setting: Option<(Knob, Named<'a>)>,
    pub measure: Option<(Measure, Named<'a>)>,
    /// Power, or energy if there is a `duration`.
    pub draw: Named<'a>,
    pub duration: Option<Named<'a>>,
    /// How long a shutdown and a boot take.
    pub phase_time: Option<Named<'a>>,
    pub label: Option<&'a Column>,
    pub load: Option<&'a Column>,
    pub idle: Option<Named<'a>>,
    /// The columns that show the rows to be of several machines or workloads.
    pub subjects: Vec<&'a Column>,
    /// The column that has `-` in the rows of a whole machine, and a number in those of its parts.
    pub part: Option<&'a Column>,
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
        let (mut run_time, mut time) = (find(&RUN_TIME)?, find(&TIME)?);
        let in_time = all
            .iter()
            .find(|it| is_in(it, Dimension::Time) && !it.heading.is_per);
        let phase_time = time.as_ref().or(run_time.as_ref()).or(in_time).cloned();
        run_time.take_if(|named| is_of_phases_only(table, named.column));
        time.take_if(|named| is_of_phases_only(table, named.column));
        let (clock, speed) = match (find(&CLOCK)?, find(&SPEED)?) {
            (None, Some(speed)) if limit.is_none() => (Some(speed), None),
            (clock, Some(speed)) if is_in(&speed, Dimension::Frequency) => {
                (clock.or(Some(speed)), None)
            }
            both => both,
        };
        let power = find(&POWER)?.map_or_else(|| find(&FULL_POWER), |power| Ok(Some(power)))?;
        let taken = [&clock, &run_time, &time, &power].into_iter().flatten();
        let taken = Vec::from_iter(taken.map(|named| named.column.index));
        let throughput = throughput(table, &all, &taken)?;
        let measures = [
            (Measure::Speed, speed),
            (Measure::RunTime, run_time.clone()),
            (Measure::Throughput, throughput),
            (Measure::Time, time.clone()),
        ];
        let measure = (measures.into_iter()).find_map(|(kind, named)| Some((kind, named?)));
        // Under a limit the clock is only observed. It is kept where there may be nothing better.
        let setting = match (clock, limit.zip(measure.as_ref())) {
            (None, Some((limit, _)))
            | (_, Some((limit, (Measure::Speed | Measure::Throughput | Measure::RunTime, _)))) => {
                Some((Knob::PowerLimit, limit))
            }
            (clock, _) => clock.map(|clock| (Knob::Frequency, clock)),
        };
        let (draw, duration) = match (power, run_time.or(time)) {
            (Some(power), _) => (power, None),
            (None, duration) => match (find(&ENERGY)?, duration) {
                (Some(energy), Some(duration)) => (energy, Some(duration)),
                _ => return Err(table.missing("power", "; or give energy and run time")),
            },
        };
        let part = table
            .columns()
            .iter()
            .find(|it| PARTS.contains(&key(&it.name).as_str()));
        let part = part.filter(|part| {
            let mut rows = table.rows().flatten();
            rows.any(|row| is_total(&row, part, setting.as_ref().map(|(_, it)| it.column)))
        });
        let is_subject = |column: &&Column| {
            let key = key(&column.name);
            SUBJECTS.split_whitespace().any(|subject| subject == key)
                && !(part.is_some() && PARTS.contains(&key.as_str()))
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
            phase_time: phase_time.filter(|named| has_timed_phase(table, named.column)),
            label: find(&LABEL)?.map(|named| named.column),
            load: find(&LOAD)?.map(|named| named.column),
            idle: find(&IDLE)?.filter(|idle| {
                is_in(idle, Dimension::Power) || has_word(&idle.column.name, &["power"])
            }),
            part,
            subjects: subjects.filter(|column| varies(table, column)).collect(),
        })
    }

    /// Says which columns were chosen, where there was a choice.
    pub fn describe(&self, table: &Table, notes: &mut Vec<String>) {
        let setting = self.setting.iter().map(|(_, named)| named.column);
        let measure = self.measure.iter().map(|(_, named)| named.column);
        let others = [&self.duration, &self.phase_time, &self.idle]
            .into_iter()
            .flatten();
        let mut used: Vec<_> = (setting.chain(measure).chain([self.draw.column]))
            .chain(others.map(|named| named.column))
            .chain(self.label.into_iter().chain(self.load))
            .collect();
        used.sort_by_key(|column| column.index);
        used.dedup_by_key(|column| column.index);
        if table
            .columns()
            .iter()
            .filter(|column| !column.name.is_empty())
            .count()
            > used.len()
        {
            let used = Vec::from_iter(used.iter().map(ToString::to_string)).join(", ");
            notes.push(format!("of the power file, only these are used: {used}"));
        }
        if self.part.is_some() {
            let note =
                "the power file's totals are those of a whole node; with a log, give --per node";
            notes.push(note.to_owned());
        }
        if let Some(duration) = &self.duration {
            let (energy, time) = (self.draw.column, duration.column);
            notes.push(format!(
                "power is {energy} ÷ {time}, which is in seconds if it names no unit"
            ));
        }
        notes.extend(self.subjects.iter().map(|column| {
            format!(
                "the rows of the power file differ in {column}, yet make one curve; \
             keep those of one kind of machine and job"
            )
        }));
    }
}

/// The column named so, or else the first rate that is not `taken`.
fn throughput<'a>(
    table: &Table,
    all: &[Named<'a>],
    taken: &[usize],
) -> Result<Option<Named<'a>>, ImportError> {
    let is_rate = |named: &&Named| {
        named.heading.is_per
            && is_in(named, Dimension::Time)
            && !taken.contains(&named.column.index)
    };
    let rate = all.iter().find(is_rate);
    let rate = || rate.filter(|rate| varies(table, rate.column)).cloned();
    // A column such as `performance` may as well name a state.
    let has_figures = |named: &Named| {
        let is_figure = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
        (table.rows().flatten()).any(|row| is_figure(row.cell(named.column).text))
    };
    Ok(header::find(table, all, &THROUGHPUT)?
        .or_else(rate)
        .filter(has_figures))
}

/// A row such as `-,idle,8` has no part either, but neither has it a setting.
fn is_total(row: &Row, part: &Column, setting: Option<&Column>) -> bool {
    row.cell(part).text == "-" && row.filled(setting).is_some_and(|it| has_digit(it.text))
}

fn is_transition(row: &Row) -> bool {
    matches!(Phase::in_row(row), Some(Phase::Shutdown | Phase::Boot))
}

fn has_timed_phase(table: &Table, column: &Column) -> bool {
    let mut rows = table.rows().flatten();
    rows.any(|row| is_transition(&row) && has_digit(row.cell(column).text))
}

/// Whether a column of times is there for a shutdown or a boot, and says nothing of speeds.
fn is_of_phases_only(table: &Table, column: &Column) -> bool {
    let mut rows = table.rows().flatten();
    has_timed_phase(table, column)
        && rows.all(|row| Phase::in_row(&row).is_some() || !has_digit(row.cell(column).text))
}

fn varies(table: &Table, column: &Column) -> bool {
    let texts = (table.rows().flatten()).map(|row| row.cell(column).text.to_owned());
    let mut texts = texts.filter(|text| !text.is_empty() && *text != column.name);
    let first = texts.next();
    first.is_some_and(|first| texts.any(|text| text != first))
}
