//! Units of measurement, as headers and cells name them.

use crate::import::text::names::{key, split_unit};
use crate::units::{Dimension, Unit};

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
        self.unit
            .filter(|unit| dimensions.contains(&unit.dimension))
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
    let rest = key.strip_prefix(name);
    rest.is_some_and(|rest| is_unit(rest.strip_prefix("in").unwrap_or(rest)))
}
