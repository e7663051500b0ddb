//! A series that has a row for each step.

use jiff::tz::TimeZone;

use super::choice::{self, Candidate};
use super::clock::{self, Moment, PriceRow};
use super::context::Context;
use super::flags::Edge;
use super::labels::{self, LabelledRows};
use super::series::{Series, range_in_words};
use super::times::Times;
use super::{rows, steps, unit, zone};
use crate::import::error::{Column, ImportError};
use crate::import::text::names::key;
use crate::import::text::sheet::Sheet;
use crate::import::text::value::DAY;
use crate::words::{counted, printable};

/// Reads the one series that is asked for, or likely, among those of the `sheets`.
pub fn read(
    sheets: &[(&Sheet, Times)],
    context: &Context,
    notes: &mut Vec<String>,
) -> Result<Series, ImportError> {
    let mut series: Vec<Vec<LabelledRows>> = Vec::new();
    for (sheet, times) in sheets {
        let mut others: Vec<&Column> = sheet.columns.iter().collect();
        others.retain(|column| !times.includes(column));
        series.push(labels::split(sheet, &others, |row| times.texts(row)));
    }
    let mut candidates = Vec::new();
    for ((sheet, times), series) in sheets.iter().zip(&series) {
        let prefix = if sheets.len() > 1 { &sheet.name } else { "" };
        let is_time = |column: &Column| times.includes(column);
        candidates.extend(choice::candidates(sheet, prefix, series, is_time)?);
    }
    let chosen = choice::choose(candidates, context.flags.price_column.as_deref())?;
    let is_its_sheet = |(sheet, _): &&(&Sheet, Times)| std::ptr::eq(*sheet, chosen.sheet);
    let (_, times) = sheets.iter().find(is_its_sheet).unwrap_or(&sheets[0]);
    read_chosen(&chosen, times, context, notes)
}

fn read_chosen(
    chosen: &Candidate,
    times: &Times,
    context: &Context,
    notes: &mut Vec<String>,
) -> Result<Series, ImportError> {
    let column = times.main.column;
    let timed = rows::read(chosen, times, context.conventions, notes)?;
    let numbered = match &times.numbering {
        Some(numbering) => Some(numbering.read(&timed.sources, context.flags, notes)?),
        None => None,
    };
    let place = |zone: &TimeZone| {
        let Some(numbered) = &numbered else {
            return clock::place(timed.prices.clone(), times.edge, zone, column);
        };
        let starts = numbered.starts(&timed.prices, zone)?;
        let mut placed = clock::place(starts, Edge::Start, zone, column)?;
        for row in &mut placed.rows {
            row.end = Some(row.start + numbered.length);
        }
        Ok(placed)
    };
    let is_local = |row: &PriceRow<Moment>| matches!(row.start, Moment::Local(_));
    let (zone, placed) = if timed.prices.iter().any(is_local) {
        zone::place_local_rows(chosen, &times.main_columns(), &place, context, notes)?
    } else {
        let given = context.flags.price_zone.as_ref();
        let given = given.or(context.conventions.time_zone.as_ref());
        let zone = given.or(timed.offset.as_ref());
        let zone = zone.map_or(TimeZone::UTC, Clone::clone);
        let placed = place(&zone)?;
        (zone, placed)
    };
    let steps = match (times.is_dated, times.edge) {
        (true, Edge::Start) => steps::of_dated(&placed.rows, column)?,
        (true, Edge::End) => steps::of_ends(&placed.rows, column)?,
        (false, _) => steps::of_plain(&placed.rows, column)?,
    };
    let name = printable(&chosen.name, 80);
    if steps.is_empty() {
        return Err(ImportError::new(format!(
            "no row has a price in \"{name}\""
        )));
    }
    if times.is_dated && numbered.is_none() && context.flags.price_times.is_none() {
        notes.extend(note_on_edge(&timed.prices, times));
    }
    let is_intensity = key(&chosen.name).contains("intensity");
    let series = Series {
        steps,
        tariff: None,
        zone: times.is_dated.then_some(zone),
        shown_in: context.shown_in(),
        unit: unit::of(chosen.sheet, chosen.column, &timed.sources)?,
        usual_unit: is_intensity.then_some(unit::USUAL_FOR_INTENSITY),
    };
    let count = counted(series.steps.len(), "step");
    let extent = series.in_words(series.extent());
    let range = range_in_words(series.steps.iter().map(|it| (it.value, it.end - it.start)));
    notes.push(format!("prices: \"{name}\", {count} {extent}; {range}"));
    Ok(series)
}

/// Says that times were taken for ends, or that they may be: whole days of ends run from just
/// after midnight to midnight.
fn note_on_edge(rows: &[PriceRow<Moment>], times: &Times) -> Option<String> {
    let column = times.main.clock.unwrap_or(times.main.column);
    if times.edge == Edge::End {
        return Some(format!(
            "the times in {column} are taken for the ends of steps (--price-times)"
        ));
    }
    let clock_times = || rows.iter().map(|row| row.start.roughly());
    let first = clock_times().reduce(f64::min)?;
    let last = clock_times().reduce(f64::max)?;
    let step = (last - first) / (rows.len() - 1).max(1) as f64;
    let has_only_local_starts =
        |row: &PriceRow<Moment>| row.end.is_none() && matches!(row.start, Moment::Local(_));
    let may_be_ends = last % DAY == 0.0
        && first % DAY > 0.0
        && first % DAY < 1.5 * step
        && rows.iter().all(has_only_local_starts);
    may_be_ends.then(|| {
        format!(
            "the times in {column} are taken for the starts of steps, though the last is at \
             midnight; if they are the ends, give --price-times end"
        )
    })
}
