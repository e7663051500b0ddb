//! The zone of a series whose times have no offset.

use jiff::tz::TimeZone;

use super::choice::Candidate;
use super::clock::Placed;
use super::context::Context;
use crate::import::error::{Column, ImportError};
use crate::import::text::names::{has_word, key};
use crate::import::text::value::{
    CENTRAL_EUROPE, EASTERN_EUROPE, WESTERN_EUROPE, zone_in, zone_in_header,
};
use crate::words::{counted, zone_name};

/// Their clocks change at different local times, so a series' rows can tell them apart.
const EUROPEAN_ZONES: [&str; 3] = [CENTRAL_EUROPE, WESTERN_EUROPE, EASTERN_EUROPE];
/// Each stands for its neighbours, whose clocks change at the same local time.
const OTHER_ZONES: [&str; 4] = [
    "UTC",
    "America/New_York",
    "Australia/Sydney",
    "Pacific/Auckland",
];

/// Places the rows of a series as they would be in a zone.
pub type Placing<'a> = &'a dyn Fn(&TimeZone) -> Result<Placed, ImportError>;

/// The zone of `--price-zone`, or else the one that the file states. `time_columns` may name it.
pub fn stated(chosen: &Candidate, time_columns: &[&Column], context: &Context) -> Option<TimeZone> {
    let is_about_zone =
        |text: &str| has_word(text, &["tz", "zeitzone"]) || key(text).contains("timezone");
    let mut statements: Vec<&str> = Vec::new();
    for column in &chosen.sheet.columns {
        if is_about_zone(&column.name) {
            statements.extend(chosen.rows.first().map(|row| row.cell(column).text));
        }
    }
    let remarks = chosen.sheet.remarks.iter().map(String::as_str);
    statements.extend(remarks.filter(|remark| is_about_zone(remark)));
    let in_header = || time_columns.iter().find_map(|it| zone_in_header(&it.name));
    let given = context.flags.price_zone.clone();
    given
        .or_else(in_header)
        .or_else(|| statements.into_iter().find_map(zone_in))
}

/// The zone to take if none is stated, with a note. Rows, if there are any, may show it.
pub fn assumed(context: &Context, place: Option<Placing>, notes: &mut Vec<String>) -> TimeZone {
    let allows_rows = |zone: &&TimeZone| place.is_none_or(|place| fits(place, zone));
    let (zone, reason) = if let Some(zone) = &context.conventions.time_zone {
        (zone.clone(), "like the jobs' dates")
    } else if let Some(zone) = place.and_then(shown_by_rows) {
        (zone, "whose clock changes they follow")
    } else if let Some(zone) = context.logged_zone.filter(allows_rows) {
        (zone.clone(), "like the log's dates")
    } else {
        (TimeZone::UTC, "as the file names no zone")
    };
    note_reading(&zone, reason, notes);
    zone
}

fn note_reading(zone: &TimeZone, reason: &str, notes: &mut Vec<String>) {
    let name = zone_name(zone);
    notes.push(format!(
        "price times are read as {name}, {reason} (--price-zone)"
    ));
}

/// SMARD ends each name with the resolution, and never says that its times are German.
fn of_smard(chosen: &Candidate, notes: &mut Vec<String>) -> Option<TimeZone> {
    let name = key(&chosen.column.name);
    let is_smard = name.ends_with("auflösungen") || name.ends_with("resolutions");
    let zone = TimeZone::get(CENTRAL_EUROPE).ok().filter(|_| is_smard)?;
    note_reading(&zone, "as SMARD writes them", notes);
    Some(zone)
}

/// Settles the zone of local times, and places the rows in it. A price for a time that the clocks
/// skip is left out if the zone is known, and otherwise shows that the guess was wrong.
pub fn place_local_rows(
    chosen: &Candidate,
    time_columns: &[&Column],
    place: Placing,
    context: &Context,
    notes: &mut Vec<String>,
) -> Result<(TimeZone, Placed), ImportError> {
    let known = stated(chosen, time_columns, context).or_else(|| of_smard(chosen, notes));
    let is_known = known.is_some();
    let zone = known.unwrap_or_else(|| assumed(context, Some(place), notes));
    let placed = place(&zone).map_err(|error| with_advice(error, &zone, place, context))?;
    if let Some(&line) = placed.skipped.first() {
        let row = chosen.column.row(line);
        if !is_known {
            let cause = format!("{row}: there is a price for a time that the clocks skip");
            return Err(with_advice(ImportError::new(cause), &zone, place, context));
        }
        notes.push(format!(
            "left out {} for times that the clocks skip in {}, from {row}; a series that keeps \
             winter time all year is in an offset, such as -05:00",
            counted(placed.skipped.len(), "price"),
            zone_name(&zone)
        ));
    }
    Ok((zone, placed))
}

/// Speaks of zones only if some other zone would make the rows fit.
fn with_advice(
    error: ImportError,
    zone: &TimeZone,
    place: Placing,
    context: &Context,
) -> ImportError {
    let mut others = zones(&EUROPEAN_ZONES).chain(zones(&OTHER_ZONES));
    let Some(other) = others.find(|other| fits(place, other)) else {
        return error;
    };
    let (name, other) = (zone_name(zone), zone_name(&other));
    ImportError::new(match context.flags.price_zone {
        Some(_) => format!("{error} in {name}; the rows fit the clocks of a zone such as {other}"),
        None => format!("{error} in {name}; name the series' zone with --price-zone"),
    })
}

fn zones(names: &[&str]) -> impl Iterator<Item = TimeZone> {
    names.iter().filter_map(|name| TimeZone::get(name).ok())
}

fn fits(place: Placing, zone: &TimeZone) -> bool {
    place(zone).is_ok_and(|placed| placed.skipped.is_empty())
}

/// The one European zone whose changes of the clocks explain hours that the rows repeat or skip.
fn shown_by_rows(place: Placing) -> Option<TimeZone> {
    let unevenness = |zone: &TimeZone| match place(zone) {
        Ok(placed) if placed.skipped.is_empty() => {
            let priced = placed.rows.iter().filter(|row| row.price.is_some());
            let starts: Vec<f64> = priced.map(|row| row.start).collect();
            let changes = starts.array_windows().filter(|[a, b, c]| b - a != c - b);
            changes.count()
        }
        _ => usize::MAX,
    };
    let in_utc = unevenness(&TimeZone::UTC);
    if in_utc == 0 {
        return None;
    }
    let scored = zones(&EUROPEAN_ZONES).map(|zone| (unevenness(&zone), zone));
    let mut scored: Vec<(usize, TimeZone)> = scored.collect();
    scored.sort_by_key(|(changes, _)| *changes);
    match &scored[..] {
        [(least, zone), (next, _), ..] if least < next && *least < in_utc => Some(zone.clone()),
        _ => None,
    }
}
