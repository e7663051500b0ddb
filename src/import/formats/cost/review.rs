//! What a user's own curve leaves open, when the jobs come from a log or a list.

use super::is_valid;
use crate::wire::Draft;

/// Notes what is missing beside the draft's cost, and takes a table's power for watts where times
/// have a unit.
pub fn review(draft: &mut Draft, nominal_speed: Option<f64>, notes: &mut Vec<String>) {
    let cost = draft.cost.as_ref().map(|given| &given.cost);
    let Some(cost) = cost.filter(|cost| is_valid(cost)) else {
        return;
    };
    if let Some(speed) = nominal_speed.filter(|&speed| !cost.allows(speed)) {
        notes.push(format!(
            "the power curve has no speed {speed}, so the saving is not against the jobs as they \
             ran; give one of its speeds as --nominal-speed"
        ));
    }
    if draft.idle_power.is_none() {
        let note = "no idle power is given, so idle machines draw nothing, and slowing down may \
                    save nothing; give --idle-power, or a row \"idle\" in the power file";
        notes.push(note.to_owned());
    }
    if cost.terms().is_empty() && draft.units.time.is_some() && draft.units.power.is_none() {
        notes.push("power is taken to be in watts (--power-unit)".to_owned());
        draft.units.power = Some("W".to_owned());
    }
}
