//! What a user's own curve leaves open, when the jobs come from a log or a list.

use super::judged_cost;
use crate::import::error::ImportError;
use crate::import::text::Document;

/// Notes what is missing beside the `cost` in `fields`, and takes a table's power for watts where
/// times have a unit.
pub fn review(
    fields: &mut Document,
    nominal_speed: Option<f64>,
    notes: &mut Vec<String>,
) -> Result<(), ImportError> {
    let Some(cost) = fields.get("cost").and_then(judged_cost) else {
        return Ok(());
    };
    if let Some(speed) = nominal_speed.filter(|&speed| !cost.allows(speed)) {
        notes.push(format!(
            "the power curve has no speed {speed}, so the saving is not against the jobs as they \
             ran; give one of its speeds as --nominal-speed"
        ));
    }
    if fields.get("idle_power").is_none() {
        let note = "no idle power is given, so idle machines draw nothing, and slowing down may \
                    save nothing; give --idle-power, or a row \"idle\" in the power file";
        notes.push(note.to_owned());
    }
    let has_unit = |name| fields.text_within("units", name).is_some();
    if cost.terms().is_empty() && has_unit("time") && !has_unit("power") {
        notes.push("power is taken to be in watts (--power-unit)".to_owned());
        fields.set_within("units", "power", "W")?;
    }
    Ok(())
}
