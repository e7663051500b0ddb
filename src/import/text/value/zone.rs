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

/// Abbreviations that are read in headers only, and the zones that they stand for.
const OTHER_ABBREVIATIONS: [(&str, &str); 5] = [
    ("ept", "America/New_York"),
    ("cpt", "America/Chicago"),
    ("jst", "Asia/Tokyo"),
    ("aedt", "Australia/Sydney"),
    ("aest", "Australia/Brisbane"),
];
/// These abbreviations are also words, or short for "estimated" and "cost".
const ORDINARY_WORDS: [&str; 4] = ["est", "cst", "wet", "west"];

/// The zone that a column's name gives. An ordinary word counts only where it can be nothing else:
/// in capitals among small letters and without a full stop, as in `Deadline (EST)`.
pub fn zone_in_header(header: &str) -> Option<TimeZone> {
    let is_zone = |word: &str| {
        let capitals = word.to_uppercase();
        let stands_out = header.contains(&capitals) && header.contains(char::is_lowercase);
        !ORDINARY_WORDS.contains(&word) || stands_out && !header.contains(&(capitals + "."))
    };
    zone_by(header, is_zone)
}

/// The zone in a text that is known to be about one.
pub fn zone_in(text: &str) -> Option<TimeZone> {
    zone_by(text, |_| true)
}

/// The zone in `MTU (CET/CEST)`, `HourUTC`, `Time (GMT+1)` or `Europe/Oslo`. Here `CET` includes
/// the summer time, and `GMT` does not. Only the words that satisfy `is_zone` count.
fn zone_by(header: &str, is_zone: impl Fn(&str) -> bool) -> Option<TimeZone> {
    let tokens = header.split(|c: char| !c.is_alphanumeric() && !"/_-".contains(c));
    let mut places = tokens.filter(|token| token.contains('/'));
    let mut words = words(header);
    words.retain(|word| is_zone(word));
    let abbreviated = || {
        let has = |name: &str| name != "gmt" && words.iter().any(|word| word == name);
        let mut seasonal = ABBREVIATIONS.iter();
        let seasonal = seasonal.find(|(.., names)| names.iter().any(|name| has(name)));
        let other = OTHER_ABBREVIATIONS.iter().find(|(name, _)| has(name));
        let place = seasonal.map(|(place, ..)| place);
        TimeZone::get(place.or(other.map(|(_, place)| place))?).ok()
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
