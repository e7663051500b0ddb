//! A machine's power curve: a cost function in JSON, or a table of measurements.

mod columns;
mod gauge;
mod header;
mod levels;
mod power_file;
mod review;
mod rows;
mod samples;
mod sensitivity;
mod spaced;
mod speeds;
mod states;
#[cfg(test)]
mod tests;

use crate::import::error::ImportError;
use crate::import::settings::Settings;
use crate::import::text::table::Table;
use crate::import::text::{self, is_json};
use crate::wire::{LabelledCost, read_cost};
use crate::{Cost, Options, Problem};
pub(crate) use levels::{Level, Setting};
pub use power_file::PowerFile;
pub use review::review;
pub use rows::SleepFigures;
pub(crate) use sensitivity::Sensitivity;
pub use speeds::{HAIR, Speeds};

/// The rows on sleep are skipped unless it is wanted.
pub fn read_power_file(
    text: &str,
    settings: &Settings,
    wants_sleep: bool,
    notes: &mut Vec<String>,
) -> Result<PowerFile, ImportError> {
    let unknown = || {
        ImportError::new(concat!(
            "this is not a CSV table with a header of frequency, power, or a cost function such as ",
            r#"{"type": "table", "levels": [{"speed": 1.2, "power": 10}, {"speed": 2.4, "power": 16}]}"#,
        ))
    };
    if is_json(text) {
        let cost = read_cost(text).map_err(|refusal| ImportError::new(refusal.detail))?;
        if cost.lacks("/type") {
            return Err(unknown());
        }
        return Ok(PowerFile::of_cost(cost));
    }
    let text = text::with_unix_line_ends(text);
    let table = find_table(&text).ok_or_else(unknown)?;
    power_file::read(
        &table.with_units()?.mend_quotes(),
        settings,
        wants_sleep,
        notes,
    )
}

pub fn find_table(text: &str) -> Option<Table> {
    header::table(text).or_else(|| spaced::table(text))
}

/// The top speed of a cost function that is valid and has one.
pub fn top_speed(given: &LabelledCost) -> Option<f64> {
    let top = given.cost.top_level().filter(|_| is_valid(&given.cost))?;
    Some(top.speed)
}

/// An import builds only on a valid cost. It leaves any other for the draft's judge to refuse.
pub fn is_valid(cost: &Cost) -> bool {
    let mut problem = Problem::new();
    problem.add_machines(1);
    problem.set_default_cost(cost.clone());
    problem.faults(&Options::new()).is_empty()
}
