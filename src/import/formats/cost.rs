//! A machine's power curve: a cost function in JSON, or a table of speed and power.

use std::time::Instant;

use serde_json::json;

use crate::import::error::{Column, ImportError};
use crate::import::text::names::{key, split_unit};
use crate::import::text::row::Row;
use crate::import::text::table::Table;
use crate::import::text::value::Notation;
use crate::import::text::{self, Conventions, Document, is_json};
use crate::wire::{Limits, read_problem};
use crate::{CostId, Problem, Stop};

// The keys of each column without its unit; the last ones are those of `nvidia-smi`.
const SPEED: [&str; 5] = [
    "speed",
    "frequency",
    "clock",
    "clockscurrentsm",
    "clockscurrentgraphics",
];
const POWER: [&str; 3] = ["power", "watts", "powerdraw"];
const LABEL: [&str; 2] = ["label", "setting"];

/// Sets `cost` in `fields`, and the unit of power and the idle power if the table gives them.
pub(crate) fn read_cost(
    text: &str,
    fields: &mut Document,
    conventions: &Conventions,
    notes: &mut Vec<String>,
) -> Result<(), ImportError> {
    let unknown = || {
        ImportError::new(concat!(
            "this is not a CSV table with a header of speed, power, or a cost function such as ",
            r#"{"type": "table", "levels": [{"speed": 1.2, "power": 10}, {"speed": 2.4, "power": 16}]}"#,
        ))
    };
    if is_json(text) {
        Document::parse(text)?.get("type").ok_or_else(unknown)?;
        fields.set_json("cost", text.trim().to_owned());
        return Ok(());
    }
    let is_header = |keys: &[String]| {
        let has = |names: &[&str]| {
            keys.iter()
                .any(|key| names.iter().any(|name| key.starts_with(name)))
        };
        has(&SPEED) && has(&POWER)
    };
    let table = Table::find(&text::with_unix_line_ends(text), is_header);
    let table = table.ok_or_else(unknown)?.check_quotes()?;
    let columns = column(&table, &SPEED)?.zip(column(&table, &POWER)?);
    let columns: [_; 2] = columns.ok_or_else(unknown)?.into();
    let label = column(&table, &LABEL)?;

    let rows = table.rows().collect::<Result<Vec<_>, _>>()?;
    let mut notation = Notation::new(conventions, table.delimiter);
    for row in &rows {
        columns
            .iter()
            .for_each(|column| notation.observe(without_unit(row, column)));
    }
    let mut levels = Vec::new();
    for row in &rows {
        let number = |column| {
            row.cell(column)
                .read(|_| notation.number(without_unit(row, column)))
        };
        let (speed, power) = (number(columns[0])?, number(columns[1])?);
        if speed != 0.0 {
            let mut level = json!({"speed": speed, "power": power});
            if let Some(label) = row.filled(label) {
                level["label"] = label.text.into();
            }
            levels.push(level);
        } else if fields.get("idle_power").is_none() {
            fields.set("idle_power", &power)?;
            notes.push(format!(
                "idle machines draw {power}, the power at speed 0 (--idle-power)"
            ));
        }
    }
    let (name, unit) = split_unit(&columns[1].name);
    if let Some(unit) = unit.or((key(name) == "watts").then_some("W")) {
        let is_watts = ["w", "watt", "watts"].contains(&key(unit).as_str());
        fields.set_within("units", "power", if is_watts { "W" } else { unit })?;
    }
    fields.set("cost", &json!({"type": "table", "levels": levels}))
}

fn column<'a>(table: &'a Table, keys: &[&str]) -> Result<Option<&'a Column>, ImportError> {
    let plain = table.column(keys)?;
    plain.map_or_else(
        || table.column_by(keys, |name| key(split_unit(name).0)),
        |found| Ok(Some(found)),
    )
}

/// A cell's text without the unit that it repeats from its header.
fn without_unit<'a>(row: &'a Row, column: &'a Column) -> &'a str {
    let (text, unit) = (row.cell(column).text, split_unit(&column.name).1);
    unit.and_then(|unit| text.strip_suffix(unit))
        .map_or(text, str::trim_end)
}

/// The top speed of a cost function that is valid and has one.
pub fn top_speed(cost: &str) -> Option<f64> {
    let problem = judged([("machines", "1"), ("cost", cost)].into_iter())?;
    let top_speed = problem.costs[CostId::DEFAULT.0].top_speed();
    top_speed.is_finite().then_some(top_speed)
}

/// The problem with these fields and no jobs, if it is valid.
pub fn judged<'a>(fields: impl Iterator<Item = (&'a str, &'a str)>) -> Option<Problem> {
    let mut problem = Document::default();
    for (name, json) in fields.chain([("jobs", "[]")]) {
        problem.set_json(name, json.to_owned());
    }
    let limits = Limits {
        max_levels: usize::MAX,
        max_machines: usize::MAX,
        ..Limits::default()
    };
    let json = problem.to_string();
    let request = read_problem(json.as_bytes(), &limits, &Stop::new(), Instant::now());
    Some(request.ok()?.problem)
}
