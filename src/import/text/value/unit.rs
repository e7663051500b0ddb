//! Units of measurement, as headers and cells name them.

use Dimension::{Energy, Frequency, Power, Share, Time};

use crate::import::text::names::{key, split_unit};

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

/// Each unit, and its other spellings. Case does not count, except that only `MW` is a megawatt.
const UNITS: [(Unit, &[&str]); 22] = [
    (Unit::new("Hz", Frequency, 1.0), &["hertz"]),
    (Unit::KILOHERTZ, &["kilohertz"]),
    (Unit::new("MHz", Frequency, 1e6), &["megahertz"]),
    (Unit::new("GHz", Frequency, 1e9), &["gigahertz"]),
    (Unit::new("µW", Power, 1e-6), &["uw", "μw", "microwatt"]),
    (Unit::new("mW", Power, 1e-3), &["milliwatt"]),
    (Unit::WATT, &["watt"]),
    (Unit::new("kW", Power, 1e3), &["kilowatt"]),
    (Unit::new("MW", Power, 1e6), &["megawatt"]),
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

/// Splits `690 MHz` or `100%` after its last digit.
pub fn split_amount(text: &str) -> (&str, &str) {
    let number = text.trim_end_matches(|c: char| !c.is_ascii_digit());
    let unit = &text[number.len()..];
    (number, unit.trim_start_matches('.').trim())
}

/// A column's name, taken apart: `Power (W)`, `power/W`, `Power in W`, `freq_khz`, `FreqMHz`.
#[derive(Debug, Clone)]
pub struct Heading {
    /// The [`key`] of the name without its unit; empty if the unit is all there is.
    pub key: String,
    pub unit: Option<Unit>,
    /// Whether the unit follows a slash or "per", as in `power/W` but also in `images/s`.
    pub is_per: bool,
    /// What stands in brackets, whether a unit or not.
    pub bracket: Option<String>,
}

impl Heading {
    pub fn of(name: &str) -> Self {
        let (name, bracket) = split_unit(name.trim_matches('"'));
        let last = last_unit(bracket.unwrap_or(name));
        let before = last.map_or(name, |(before, _)| before);
        let without = |word| {
            let (rest, last) = last_word(before.trim_end_matches([' ', '_', '-', '.']));
            last.eq_ignore_ascii_case(word).then_some(rest)
        };
        let first = || Unit::named(bracket?.split(' ').next()?);
        Self {
            key: key(match (bracket, last) {
                (None, Some(_)) => without("in").unwrap_or(before),
                _ => name,
            }),
            unit: last.map(|(_, unit)| unit).or_else(first),
            is_per: last.is_some()
                && (before.trim_end().ends_with('/') || without("per").is_some()),
            bracket: bracket.map(str::to_owned),
        }
    }

    pub fn unit_of(&self, dimensions: &[Dimension]) -> Option<Unit> {
        (self.unit).filter(|unit| dimensions.contains(&unit.dimension))
    }
}

/// The unit that `text` ends in, and what comes before it.
fn last_unit(text: &str) -> Option<(&str, Unit)> {
    if let Some(before) = text.strip_suffix('%') {
        return Some((before, Unit::PERCENT));
    }
    let (before, word) = last_word(text.trim_end_matches('.'));
    let joined = || {
        let endings = [
            "kHz", "MHz", "GHz", "Watt", "Watts", "Seconds", "Minutes", "Hours",
        ];
        endings.into_iter().find_map(|ending| {
            let (before, end) = text.split_at_checked(text.len().checked_sub(ending.len())?)?;
            (end.eq_ignore_ascii_case(ending)).then_some((before, Unit::named(ending)?))
        })
    };
    Unit::named(word).map(|unit| (before, unit)).or_else(joined)
}

fn last_word(text: &str) -> (&str, &str) {
    text.split_at(text.trim_end_matches(char::is_alphanumeric).len())
}

/// Whether a header's `key` is `name`, perhaps with a unit after it.
pub fn is_key_with_unit(key: &str, name: &str) -> bool {
    let is_unit = |rest: &str| rest.is_empty() || Unit::named(rest).is_some();
    (key.strip_prefix(name)).is_some_and(|rest| is_unit(rest.strip_prefix("in").unwrap_or(rest)))
}
