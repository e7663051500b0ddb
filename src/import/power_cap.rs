//! `--power-cap`, as people type it.

use std::str::FromStr;

use super::error::ImportError;
use super::formats::cost::is_valid;
use super::text::Conventions;
use super::text::value::Notation;
use crate::units::{Dimension, Unit};
use crate::wire::Draft;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum PowerCap {
    /// In the problem's own unit.
    Plain(f64),
    Watts(f64),
    /// Typed as `mw`. Nobody caps a cluster at milliwatts, though `--power-unit` reads it so.
    Megawatts(f64),
    /// Of the draw of all machines at top speed.
    Share(f64),
}

impl PowerCap {
    pub(super) fn is_in_watts(self) -> bool {
        matches!(self, Self::Watts(_) | Self::Megawatts(_))
    }

    /// The cap in the problem's unit of power.
    pub(super) fn power(self, draft: &Draft, notes: &mut Vec<String>) -> Result<f64, ImportError> {
        let refusal = |cause| ImportError::new(format!("--power-cap {cause}"));
        if draft.options.preemption {
            return Err(refusal(
                "can only be kept by a plan that pauses no job; add --no-preemption",
            ));
        }
        let units = &draft.units;
        match self {
            Self::Plain(power) => Ok(power),
            Self::Watts(cap) => match units.watts() {
                Some(unit) => Ok(cap / unit),
                None => Err(refusal(
                    "is in watts, and the problem's power is not; give --power-unit",
                )),
            },
            Self::Megawatts(cap) => {
                let note = "--power-cap: mw is taken for megawatts; write mW for milliwatts";
                notes.push(note.to_owned());
                Self::Watts(cap * 1e6).power(draft, notes)
            }
            Self::Share(share) => {
                let full = full_power(draft).ok_or_else(|| {
                    refusal("in percent needs valid machines and a --cost with a top speed")
                })?;
                let (cap, of) = (units.power(share * full), units.power(full));
                notes.push(format!(
                    "power cap: {cap}, of the {of} that all machines draw at top speed"
                ));
                Ok(share * full)
            }
        }
    }
}

impl FromStr for PowerCap {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const EXPECTED: &str =
            "must be a power such as 9500, 250kW or 1.2MW, or a share such as 80%";
        let number = text.trim_end_matches(|c: char| c.is_alphabetic() || c == '%');
        let notation = Notation::new(&Conventions::default(), b',');
        let Ok(amount @ 0.0..) = notation.number(number.trim()) else {
            return Err(EXPECTED);
        };
        Ok(match &text[number.len()..] {
            "" => Self::Plain(amount),
            "%" => Self::Share(amount / 100.0),
            "mw" => Self::Megawatts(amount),
            unit => Self::Watts(amount * Unit::size_of(unit, Dimension::Power).ok_or(EXPECTED)?),
        })
    }
}

/// What all machines draw at the top of the hungriest shared curve.
fn full_power(draft: &Draft) -> Option<f64> {
    let shared = || draft.cost.iter().chain(draft.profiles.values());
    if !shared().all(|given| is_valid(&given.cost)) {
        return None;
    }
    let tops = shared().filter_map(|given| given.cost.top_level());
    let most = tops.map(|top| top.power).reduce(f64::max)?;
    Some(most * draft.machine_count()? as f64)
}
