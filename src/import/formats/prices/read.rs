//! From the text of a file to its series.

use jiff::tz::TimeZone;

use super::choice;
use super::clock::{self, Moment};
use super::entries::{self, Entries};
use super::flags::PriceFlags;
use super::series::Series;
use super::times::Times;
use super::zone::local_zone;
use super::{find, steps, unit};
use crate::import::error::ImportError;
use crate::import::text::conventions::Conventions;
use crate::import::text::names::key;
use crate::words::{counted, printable};

/// `logged_zone` is the one that the log of jobs states. What was taken, skipped or assumed on the
/// way is added to `notes`.
pub(crate) fn read_prices(
    text: &str,
    flags: &PriceFlags,
    conventions: &Conventions,
    logged_zone: Option<&TimeZone>,
    notes: &mut Vec<String>,
) -> Result<Series, ImportError> {
    let sheets = find::sheets(text)?;
    let timed = sheets
        .iter()
        .filter_map(|sheet| Some((sheet, Times::of(sheet)?)));
    let timed: Vec<_> = timed.collect();
    if timed.is_empty() {
        return Err(ImportError::new(
            "found no rows with a time, such as 2026-03-04T09:30, 04.03.2026 09:30 or Unix time, beside a price",
        ));
    }
    let chosen = choice::choose(&timed, flags.price_column.as_deref())?;
    let (times, column) = (chosen.times, chosen.times.main.column);
    let Entries {
        mut entries,
        rows,
        offset,
    } = entries::read(&chosen, conventions, notes)?;
    clock::oldest_first(&mut entries);

    let zone = if entries
        .iter()
        .any(|entry| matches!(entry.start, Moment::Local(_)))
    {
        local_zone(&chosen, &entries, flags, conventions, logged_zone, notes)
    } else {
        let given = flags.price_zone.as_ref().or(conventions.time_zone.as_ref());
        given.cloned().or(offset).unwrap_or(TimeZone::UTC)
    };
    let entries = clock::place(&entries, &zone, column)?;
    let steps = match (times.is_dated, times.main_is_end) {
        (true, false) => steps::of_dated(&entries, column)?,
        (true, true) => steps::of_ends(&entries, column)?,
        (false, _) => steps::of_plain(&entries, column)?,
    };
    let name = printable(&chosen.name, 80);
    if steps.is_empty() {
        return Err(ImportError::new(format!(
            "no row has a price in \"{name}\""
        )));
    }
    let series = Series {
        steps,
        zone: times.is_dated.then_some(zone),
        shown_in: (conventions.time_zone.as_ref().or(logged_zone))
            .map_or(TimeZone::UTC, Clone::clone),
        unit: unit::of(chosen.sheet, chosen.column, &rows)?,
        usual_unit: key(&chosen.name)
            .contains("intensity")
            .then_some(unit::USUAL_FOR_INTENSITY),
    };
    let (count, extent) = (
        counted(series.steps.len(), "step"),
        series.in_words(series.extent()),
    );
    notes.push(format!("prices: \"{name}\", {count} {extent}"));
    Ok(series)
}
