//! The zone of a series whose times have no offset.

use jiff::tz::TimeZone;

use super::choice::Candidate;
use super::clock::{Entry, Moment, place};
use super::flags::PriceFlags;
use crate::import::error::Column;
use crate::import::text::conventions::Conventions;
use crate::import::text::names::{has_word, key};
use crate::import::text::value::{CENTRAL_EUROPE, EASTERN_EUROPE, WESTERN_EUROPE, zone_in};
use crate::words::zone_name;

/// The zone that is asked for or stated, or else a guess, with a note.
pub fn local_zone(
    chosen: &Candidate,
    entries: &[Entry<Moment>],
    flags: &PriceFlags,
    conventions: &Conventions,
    logged_zone: Option<&TimeZone>,
    notes: &mut Vec<String>,
) -> TimeZone {
    let (sheet, main) = (chosen.sheet, chosen.times.main);
    let is_about_zone =
        |text: &str| has_word(text, &["tz", "zeitzone"]) || key(text).contains("timezone");
    let columns = sheet
        .columns
        .iter()
        .filter(|column| is_about_zone(&column.name));
    let cells = columns.filter_map(|column| Some(chosen.rows().next()?.cell(column).text));
    let remarks = sheet
        .remarks
        .iter()
        .map(String::as_str)
        .filter(|remark| is_about_zone(remark));
    let stated = main.names().chain(cells).chain(remarks).find_map(zone_in);
    if let Some(zone) = flags.price_zone.clone().or(stated) {
        return zone;
    }
    // SMARD ends each name with the resolution, and never says that its times are German.
    let name = key(&chosen.column.name);
    let is_smard = name.ends_with("auflösungen") || name.ends_with("resolutions");
    let (zone, reason) = match (TimeZone::get(CENTRAL_EUROPE), &conventions.time_zone) {
        (Ok(zone), _) if is_smard => (zone, "as SMARD writes them"),
        (_, Some(zone)) => (zone.clone(), "like the jobs' dates"),
        _ => match (zone_shown(entries, main.column), logged_zone) {
            (Some(zone), _) => (zone, "whose clock changes they follow"),
            (None, Some(zone)) if place(entries, zone, main.column).is_ok() => {
                (zone.clone(), "like the log's dates")
            }
            (None, _) => (TimeZone::UTC, "as the file names no zone"),
        },
    };
    let name = zone_name(&zone);
    notes.push(format!(
        "price times are read as {name}, {reason} (--price-zone)"
    ));
    zone
}

/// The European zone whose changes of the clocks explain hours that the rows repeat or skip.
/// America's all change at the same local time, so rows cannot tell those apart.
fn zone_shown(entries: &[Entry<Moment>], column: &Column) -> Option<TimeZone> {
    let unevenness = |zone: &TimeZone| {
        let Ok(placed) = place(entries, zone, column) else {
            return usize::MAX;
        };
        let priced = placed.iter().filter(|entry| entry.price.is_some());
        let starts: Vec<f64> = priced.map(|entry| entry.start).collect();
        starts
            .array_windows()
            .filter(|[a, b, c]| b - a != c - b)
            .count()
    };
    let in_utc = Some(unevenness(&TimeZone::UTC)).filter(|&changes| changes > 0)?;
    let zones = [CENTRAL_EUROPE, WESTERN_EUROPE, EASTERN_EUROPE].map(TimeZone::get);
    let scored = zones
        .into_iter()
        .flatten()
        .map(|zone| (unevenness(&zone), zone));
    let (changes, zone) = scored.min_by_key(|(changes, _)| *changes)?;
    (changes < in_utc).then_some(zone)
}
