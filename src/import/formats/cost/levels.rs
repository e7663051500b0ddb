//! The levels of a table, and the labels that say how to set them.

use serde::Serialize;

use crate::import::text::value::split_amount;
use crate::units::{Dimension, Unit};

#[derive(Serialize)]
#[serde(tag = "type", rename = "table")]
pub struct LevelTable {
    pub levels: Vec<Level>,
}

#[derive(Clone, Serialize)]
pub struct Level {
    pub speed: f64,
    pub power: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
}

/// The frequency in a label such as `1800 MHz` or `1800000`. A bare number is in the one of MHz,
/// kHz and Hz that makes it a processor's; one as small as 1.8 may be a relative speed.
pub(crate) fn kilohertz(label: &str) -> Option<u32> {
    let (number, unit) = split_amount(label.trim());
    let amount: f64 = number.parse().ok()?;
    let unit = Unit::named(match (unit, amount) {
        ("", 1e2..1e4) => "MHz",
        ("", 1e5..1e7) => "kHz",
        ("", 1e8..1e10) => "Hz",
        _ => unit,
    });
    let unit = unit.filter(|unit| unit.dimension == Dimension::Frequency)?;
    let kilohertz = unit.convert(amount, Unit::KILOHERTZ).round();
    (1.0..=f64::from(u32::MAX))
        .contains(&kilohertz)
        .then_some(kilohertz as u32)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_label_that_is_surely_a_frequency_gives_one() {
        for label in [
            "1800 MHz",
            "1.8GHz",
            "1800000 khz",
            "1800",
            "1800000",
            "1800000000",
        ] {
            assert_eq!(kilohertz(label), Some(1_800_000), "{label}");
        }
        for label in [
            "1.8",
            "80%",
            "250 W limit",
            "250 W",
            "P0",
            "",
            "-1 GHz",
            "1e99 GHz",
        ] {
            assert_eq!(kilohertz(label), None, "{label}");
        }
    }
}
