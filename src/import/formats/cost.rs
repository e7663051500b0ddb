//! Power curves: the user's own, or a stand-in for a log that comes without one.

use std::time::Instant;

use serde_json::json;

use crate::import::error::ImportError;
use crate::import::text::table::{Table, has_any};
use crate::import::text::value::Notation;
use crate::import::text::{self, Conventions, Document, is_json};
use crate::wire::{Limits, read_problem};
use crate::{CostId, Stop};

// A fit to the 13 power states measured on a Xeon node of Grid'5000's Taurus cluster (figures
// from the Batsim project), as shares of its full power and top speed.
const IDLE_POWER: f64 = 0.5;
const STATIC_POWER: f64 = 0.63;
const DYNAMIC_POWER: f64 = 0.37;
const MIN_SPEED: f64 = 0.45;

/// The JSON of a cost file, which holds either that or a table with the columns speed and power.
pub(crate) fn read_cost(text: &str, conventions: &Conventions) -> Result<String, ImportError> {
    let unknown = || {
        ImportError::new(concat!(
            "this is not a CSV table with a header of speed, power, or a cost function such as ",
            r#"{"type": "table", "levels": [{"speed": 1.2, "power": 10}, {"speed": 2.4, "power": 16}]}"#,
        ))
    };
    if is_json(text) {
        Document::parse(text)?.get("type").ok_or_else(unknown)?;
        return Ok(text.trim().to_owned());
    }
    let is_header = |keys: &[String]| has_any(keys, &["speed"]) && keys.len() > 1;
    let table = Table::find(&text::with_unix_line_ends(text), is_header);
    let table = table.ok_or_else(unknown)?.check_quotes()?;
    let columns = table.column(&["speed"])?.zip(table.column(&["power"])?);
    let columns: [_; 2] = columns.ok_or_else(unknown)?.into();

    let rows = table.rows().collect::<Result<Vec<_>, _>>()?;
    let mut notation = Notation::new(conventions, table.delimiter);
    for cell in rows
        .iter()
        .flat_map(|row| columns.map(|column| row.cell(column)))
    {
        notation.observe(cell.text);
    }
    let levels = rows.iter().map(|row| {
        let [speed, power] =
            columns.map(|column| row.cell(column).read(|text| notation.number(text)));
        Ok(json!({"speed": speed?, "power": power?}))
    });
    let levels = levels.collect::<Result<Vec<_>, ImportError>>()?;
    Ok(json!({"type": "table", "levels": levels}).to_string())
}

/// The top speed of a cost function that is valid and has one.
pub fn top_speed(cost: &str) -> Option<f64> {
    let problem = format!(r#"{{"machines": 1, "jobs": [], "cost": {cost}}}"#);
    let limits = Limits {
        max_levels: usize::MAX,
        ..Limits::default()
    };
    let request = read_problem(problem.as_bytes(), &limits, &Stop::new(), Instant::now()).ok()?;
    let top_speed = request.problem.costs[CostId::DEFAULT.0].top_speed();
    top_speed.is_finite().then_some(top_speed)
}

/// Sets the cost of a machine that draws 1 at `top_speed`, and its idle power unless that is set.
/// Returns a note that says so.
pub fn assume_typical_server(fields: &mut Document, top_speed: f64) -> Result<String, ImportError> {
    let cost = json!({
        "type": "power_law",
        "exponent": 3,
        "coefficient": DYNAMIC_POWER / top_speed.powi(3),
        "static_power": STATIC_POWER,
        "min_speed": MIN_SPEED * top_speed,
        "max_speed": top_speed,
    });
    fields.set("cost", &cost)?;
    if fields.get("idle_power").is_none() {
        fields.set("idle_power", &IDLE_POWER)?;
    }
    let idle = fields.get("idle_power").unwrap_or_default();
    Ok(format!(
        "power: a typical server, drawing 1 at top speed and {idle} when idle (--cost, --idle-power)"
    ))
}
