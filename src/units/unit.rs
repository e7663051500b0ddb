//! The units of measurement that are known by name.

use Dimension::{Energy, Frequency, Power, Share, Time};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Dimension {
    Frequency,
    Power,
    Energy,
    Time,
    Share,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Unit {
    pub symbol: &'static str,
    pub dimension: Dimension,
    /// In hertz, watts, joules, seconds or wholes.
    pub size: f64,
}

/// Each unit, and its other spellings. Case does not count, except that a megawatt needs its capital M.
const UNITS: [(Unit, &[&str]); 23] = [
    (Unit::new("Hz", Frequency, 1.0), &["hertz"]),
    (Unit::KILOHERTZ, &["kilohertz"]),
    (Unit::new("MHz", Frequency, 1e6), &["megahertz"]),
    (Unit::new("GHz", Frequency, 1e9), &["gigahertz"]),
    (Unit::new("µW", Power, 1e-6), &["uw", "μw", "microwatt"]),
    (Unit::new("mW", Power, 1e-3), &["milliwatt"]),
    (Unit::WATT, &["watt"]),
    (Unit::new("kW", Power, 1e3), &["kilowatt"]),
    (Unit::new("MW", Power, 1e6), &["megawatt"]),
    (Unit::new("GW", Power, 1e9), &["gigawatt"]),
    (Unit::new("µJ", Energy, 1e-6), &["uj", "μj", "microjoule"]),
    (Unit::new("J", Energy, 1.0), &["joule", "ws"]),
    (Unit::new("kJ", Energy, 1e3), &["kilojoule"]),
    (Unit::new("Wh", Energy, 3600.0), &[]),
    (Unit::new("kWh", Energy, 3.6e6), &[]),
    (Unit::new("ns", Time, 1e-9), &["nanosecond"]),
    (Unit::new("µs", Time, 1e-6), &["us", "μs", "microsecond"]),
    (Unit::new("ms", Time, 1e-3), &["msec", "millisecond"]),
    (Unit::SECOND, &["sec", "second"]),
    (Unit::new("min", Time, 60.0), &["min", "minute"]),
    (Unit::new("h", Time, 3600.0), &["hr", "hour"]),
    (Unit::DAY, &["day"]),
    (Unit::PERCENT, &["pct", "percent"]),
];

impl Unit {
    pub const KILOHERTZ: Self = Self::new("kHz", Frequency, 1e3);
    pub const WATT: Self = Self::new("W", Power, 1.0);
    pub const SECOND: Self = Self::new("s", Time, 1.0);
    pub const DAY: Self = Self::new("d", Time, 86_400.0);
    pub const PERCENT: Self = Self::new("%", Share, 0.01);

    const fn new(symbol: &'static str, dimension: Dimension, size: f64) -> Self {
        Self {
            symbol,
            dimension,
            size,
        }
    }

    pub fn named(text: &str) -> Option<Self> {
        let text = if text == "Mw" { "MW" } else { text };
        let exact = UNITS.iter().find(|(unit, _)| unit.symbol == text);
        let loose = || {
            let lower = text.to_lowercase();
            let singular = lower.strip_suffix('s').filter(|word| word.len() > 1);
            UNITS.iter().find(|(unit, others)| {
                unit.symbol.eq_ignore_ascii_case(&lower)
                    || others.contains(&lower.as_str())
                    || singular.is_some_and(|word| others.contains(&word))
            })
        };
        exact.or_else(loose).map(|(unit, _)| *unit)
    }

    /// The [`size`](Self::size) of the unit called `text`, if it measures `dimension`.
    pub fn size_of(text: &str, dimension: Dimension) -> Option<f64> {
        let unit = Self::named(text.trim())?;
        (unit.dimension == dimension).then_some(unit.size)
    }

    /// So many of this unit, in another.
    pub fn convert(self, amount: f64, to: Self) -> f64 {
        match self == to {
            true => amount,
            false => tidy(amount * self.size / to.size),
        }
    }

    /// "1800 MHz", "80%".
    pub fn spell(self, amount: f64) -> String {
        let space = if self.dimension == Share { "" } else { " " };
        format!("{amount}{space}{}", self.symbol)
    }
}

/// Drops the digits that only rounding made, so that 1.1 GHz is the same as 1100 MHz.
pub fn tidy(amount: f64) -> f64 {
    format!("{amount:.14e}").parse().unwrap_or(amount)
}
