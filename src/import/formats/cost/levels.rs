//! The levels of a table, and the settings that give them.

use crate::import::text::value::split_amount;
use crate::units::{Dimension, Unit};
use crate::wire::LabelledCost;

#[derive(Debug, Clone)]
pub(crate) struct Level {
    pub speed: f64,
    /// The whole draw of one machine.
    pub power: f64,
    /// What people call the level. It may be any text.
    pub label: Option<String>,
    pub setting: Option<Setting>,
}

/// What to set on a machine to get a level.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Setting {
    Kilohertz(u32),
    /// A frequency in no known unit, such as a share of the top one.
    RelativeClock(f64),
    /// In the unit of its file.
    PowerLimit(f64),
}

impl Level {
    /// The cost function that offers `levels`.
    pub fn table(levels: &[Self]) -> LabelledCost {
        LabelledCost::table(
            levels
                .iter()
                .map(|it| (it.speed, it.power, it.label.as_deref())),
        )
    }
}

impl Setting {
    /// A clock at `amount` of `unit`, which a file need not name.
    pub fn clock(amount: f64, unit: Option<Unit>) -> Self {
        let spelt = unit.map_or(amount.to_string(), |unit| unit.spell(amount));
        Self::in_label(&spelt).unwrap_or(Self::RelativeClock(amount))
    }

    /// A table in JSON has no settings, but its labels may be frequencies.
    pub fn in_label(label: &str) -> Option<Self> {
        kilohertz(label).map(Self::Kilohertz)
    }

    /// Orders the settings of one table.
    pub fn amount(self) -> f64 {
        match self {
            Self::Kilohertz(kilohertz) => f64::from(kilohertz),
            Self::RelativeClock(amount) | Self::PowerLimit(amount) => amount,
        }
    }
}

/// The frequency in a label such as `1800 MHz` or `1800000`. A bare number is in the one of MHz,
/// kHz and Hz that makes it a processor's; one as small as 1.8 may be a relative speed.
fn kilohertz(label: &str) -> Option<u32> {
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
