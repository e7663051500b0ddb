//! A time-of-use tariff as a person types it: prices by time of day, and perhaps by weekday and
//! month, with no dates.
//!
//! Each row becomes a [`Rule`](rules::Rule) on the [`spans`] that it names. The rules are laid over
//! each other to make a [`Tariff`], which gives the steps of any dates.

mod calendar;
mod columns;
mod rules;
mod spans;

use super::choice;
use super::context::Context;
use super::labels::LabelledRows;
use super::series::{Series, range_in_words};
use super::{unit, zone};
use crate::import::error::{Column, ImportError};
use crate::import::text::names::key;
use crate::import::text::sheet::Sheet;
use crate::words::printable;
pub use calendar::Tariff;
pub use columns::{TariffColumns, is_time_of_day};
use spans::Days;

pub fn read(
    sheet: &Sheet,
    columns: &TariffColumns,
    context: &Context,
    notes: &mut Vec<String>,
) -> Result<Series, ImportError> {
    let all_rows = [LabelledRows {
        label: String::new(),
        rows: sheet.rows.iter().collect(),
    }];
    let is_time = |column: &Column| columns.all().any(|it| it.index == column.index);
    let mut chosen = choice::candidates(sheet, "", &all_rows, is_time)?;
    let wanted = context.flags.price_column.as_deref();
    // Columns such as "weekday" and "weekend" are parts of one tariff, and no rivals.
    let are_parts = wanted.is_none()
        && chosen.len() > 1
        && chosen
            .iter()
            .all(|it| Days::mentioned_in(&it.name).is_some());
    if !are_parts {
        chosen = vec![choice::choose(chosen, wanted)?];
    }
    let mut rules = Vec::new();
    for candidate in &chosen {
        let days = Days::mentioned_in(&candidate.name).filter(|_| are_parts);
        rules.extend(rules::read(candidate, days, columns, context, notes)?);
    }
    let first = &chosen[0];
    let tariff = Tariff::of(rules, first.column, notes)?;

    let time_columns: Vec<&Column> = columns.all().collect();
    let stated = zone::stated(first, &time_columns, context);
    let zone = stated.unwrap_or_else(|| zone::assumed(context, None, notes));
    let names: Vec<&str> = chosen.iter().map(|it| it.name.as_str()).collect();
    let name = printable(&names.join(", "), 80);
    let range = range_in_words(tariff.prices_and_lengths());
    notes.push(format!(
        "prices: \"{name}\", a tariff by the clock that holds on all dates; {range}"
    ));
    let is_intensity = key(&first.name).contains("intensity");
    Ok(Series {
        steps: Vec::new(),
        tariff: Some(tariff),
        zone: Some(zone),
        shown_in: context.shown_in(),
        unit: unit::of(sheet, first.column, first.rows)?,
        usual_unit: is_intensity.then_some(unit::USUAL_FOR_INTENSITY),
    })
}
