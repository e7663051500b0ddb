//! The power curve that stands in for that of a log's machines.

use serde_json::json;

use super::error::ImportError;
use super::text::Document;
use crate::words::figure;

// A fit to the 13 power states measured on a Xeon node of Grid'5000's Taurus cluster (figures
// from the Batsim project), as shares of its full power and top speed.
const IDLE_POWER: f64 = 0.5;
const STATIC_POWER: f64 = 0.63;
const DYNAMIC_POWER: f64 = 0.37;
const MIN_SPEED: f64 = 0.45;
/// That node's 191 W, shared among its 12 cores.
pub const WATTS: f64 = 16.0;

/// Sets the cost of a machine that draws `watts`, or else 1, at `top_speed`, and its idle power
/// unless that is set. Returns a note that says so.
pub fn assume(
    fields: &mut Document,
    top_speed: f64,
    watts: Option<f64>,
) -> Result<String, ImportError> {
    let full = watts.unwrap_or(1.0);
    let cost = json!({
        "type": "power_law",
        "exponent": 3,
        "coefficient": full * DYNAMIC_POWER / top_speed.powi(3),
        "static_power": full * STATIC_POWER,
        "min_speed": MIN_SPEED * top_speed,
        "max_speed": top_speed,
    });
    fields.set("cost", &cost)?;
    if fields.get("idle_power").is_none() {
        fields.set("idle_power", &(full * IDLE_POWER))?;
    }
    let idle = fields.get("idle_power").unwrap_or_default();
    Ok(match watts.map(figure) {
        None => format!(
            "power: a typical server, drawing 1 at top speed and {idle} when idle (--cost, --idle-power)"
        ),
        Some(watts) => format!(
            "power: a typical server, assumed to draw {watts} W a processor at top speed and {} W \
             when idle (--cost, --machine-watts, --idle-power)",
            idle.trim_end_matches(".0")
        ),
    })
}
