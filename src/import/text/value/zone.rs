//! Time zones as headers and dates name them.

use jiff::tz::{Offset, TimeZone};

use crate::import::text::names::words;

pub const CENTRAL_EUROPE: &str = "Europe/Berlin";
pub const WESTERN_EUROPE: &str = "Europe/London";
pub const EASTERN_EUROPE: &str = "Europe/Helsinki";

/// A zone, its winter offset in hours, and its abbreviations in winter and in summer.
const ABBREVIATIONS: [(&str, i8, [&str; 2]); 9] = [
    (CENTRAL_EUROPE, 1, ["cet", "cest"]),
    (CENTRAL_EUROPE, 1, ["mez", "mesz"]),
    (EASTERN_EUROPE, 2, ["eet", "eest"]),
    (WESTERN_EUROPE, 0, ["wet", "west"]),
    (WESTERN_EUROPE, 0, ["gmt", "bst"]),
    ("America/New_York", -5, ["est", "edt"]),
    ("America/Chicago", -6, ["cst", "cdt"]),
    ("America/Denver", -7, ["mst", "mdt"]),
    ("America/Los_Angeles", -8, ["pst", "pdt"]),
];

/// The zone that a header names: `MTU (CET/CEST)`, `HourUTC`, `Time (GMT+1)`, `Europe/Oslo`.
/// A header's `CET` includes the summer time, and its `GMT` does not.
pub fn zone_in(header: &str) -> Option<TimeZone> {
    let tokens = header.split(|c: char| !c.is_alphanumeric() && !"/_-".contains(c));
    let mut places = tokens.filter(|token| token.contains('/'));
    let words = words(header);
    let abbreviated = || {
        let named = |word: &String| {
            let mut zones = ABBREVIATIONS.iter();
            zones.find(|(.., names)| word != "gmt" && names.contains(&word.as_str()))
        };
        TimeZone::get(words.iter().find_map(named)?.0).ok()
    };
    let from_utc = || {
        let word = words
            .iter()
            .find(|word| ["utc", "gmt"].contains(&word.as_str()))?;
        let offset = offset_at(header.to_lowercase().split_once(word)?.1);
        Some(offset.map_or(TimeZone::UTC, TimeZone::fixed))
    };
    (places.find_map(|place| TimeZone::get(place).ok()))
        .or_else(abbreviated)
        .or_else(from_utc)
}

/// Splits the `CEST` or `(CET)` off the end of a date. There it is one offset all year.
pub fn split_abbreviation(date: &str) -> Option<(&str, TimeZone)> {
    let (date, last) = date.rsplit_once(' ')?;
    let last = last.trim_matches(['(', ')']);
    let is_last = |name: &&str| name.eq_ignore_ascii_case(last);
    let mut hours = ABBREVIATIONS.iter().filter_map(|(_, winter, names)| {
        Some(winter + i8::from(names.iter().position(is_last)? == 1))
    });
    let hours = hours.next().or(is_last(&"utc").then_some(0))?;
    Some((date, TimeZone::fixed(Offset::constant(hours))))
}

/// The `+1`, `-05:00` or `+0530` that `text` begins with.
fn offset_at(text: &str) -> Option<Offset> {
    let text = text.trim_start();
    let sign = if text.starts_with('+') { 1 } else { -1 };
    let clock = text.strip_prefix(['+', '-', '−'])?.trim_start().chars();
    let digits: String = clock
        .filter(|&c| c != ':')
        .take_while(char::is_ascii_digit)
        .collect();
    let number = i32::from(digits.parse::<u16>().ok()?);
    let (hours, minutes) = if digits.len() > 2 {
        (number / 100, number % 100)
    } else {
        (number, 0)
    };
    Offset::from_seconds(sign * (hours * 60 + minutes) * 60).ok()
}
