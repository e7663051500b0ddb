//! A machine's power curve: a cost function in JSON, or a table of measurements.

mod columns;
mod gauge;
mod header;
mod levels;
mod power_file;
mod review;
mod rows;
mod samples;
mod spaced;
mod speeds;
mod states;
#[cfg(test)]
mod tests;

use std::time::Instant;

use crate::import::error::ImportError;
use crate::import::settings::Settings;
use crate::import::text::{self, Document, is_json};
use crate::wire::{Limits, read_problem};
use crate::{Cost, CostId, Problem, Stop};
pub(crate) use levels::kilohertz;
pub use levels::{Level, LevelTable};
pub use review::review;
pub use speeds::HAIR;

/// What the speeds of a cost function stand for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Speeds {
    OfTheClock,
    /// They are how fast work was done, so already show what a lower frequency costs.
    Measured,
}

/// Sets `cost` in `fields`, and the unit of power and the idle power if the table gives them.
pub fn read_cost(
    text: &str,
    fields: &mut Document,
    settings: &Settings,
    notes: &mut Vec<String>,
) -> Result<Speeds, ImportError> {
    let unknown = || {
        ImportError::new(concat!(
            "this is not a CSV table with a header of frequency, power, or a cost function such as ",
            r#"{"type": "table", "levels": [{"speed": 1.2, "power": 10}, {"speed": 2.4, "power": 16}]}"#,
        ))
    };
    if is_json(text) {
        Document::parse(text)?.get("type").ok_or_else(unknown)?;
        fields.set_json("cost", text.trim().to_owned());
        return Ok(Speeds::OfTheClock);
    }
    let text = text::with_unix_line_ends(text);
    let table = header::table(&text).or_else(|| spaced::table(&text));
    let table = table.ok_or_else(unknown)?;
    power_file::read(&table.with_units()?.mend_quotes(), fields, settings, notes)
}

/// The top speed of a cost function that is valid and has one.
pub fn top_speed(cost: &str) -> Option<f64> {
    Some(judged_cost(cost)?.top_speed()).filter(|top| top.is_finite())
}

/// The cost function that `json` spells, if it is valid.
pub fn judged_cost(json: &str) -> Option<Cost> {
    let mut problem = judged([("machines", "1"), ("cost", json)].into_iter())?;
    Some(problem.costs.swap_remove(CostId::DEFAULT.0))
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
        max_id_bytes: usize::MAX,
        ..Limits::default()
    };
    let json = problem.to_string();
    let request = read_problem(json.as_bytes(), &limits, &Stop::new(), Instant::now());
    Some(request.ok()?.problem)
}
