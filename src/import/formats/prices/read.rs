//! From the text of a file to its series.

use jiff::tz::TimeZone;

use super::context::Context;
use super::flags::PriceFlags;
use super::series::Series;
use super::times::Times;
use super::{find, listed, tariff};
use crate::import::error::ImportError;
use crate::import::text::conventions::Conventions;

/// `logged_zone` is the one that the log of jobs states. What was taken, skipped or assumed on the
/// way is added to `notes`.
pub(crate) fn read_prices(
    text: &str,
    flags: &PriceFlags,
    conventions: &Conventions,
    logged_zone: Option<&TimeZone>,
    notes: &mut Vec<String>,
) -> Result<Series, ImportError> {
    let context = Context {
        flags,
        conventions,
        logged_zone,
    };
    // The lines above a tariff may pass for a dated table, so an error in that has to wait.
    let sheets = find::sheets(text);
    let mut timed = Vec::new();
    for sheet in sheets.iter().flatten() {
        timed.extend(Times::of(sheet, flags.price_times).map(|times| (sheet, times)));
    }
    if timed.iter().any(|(_, times)| times.is_dated) {
        return listed::read(&timed, &context, notes);
    }
    let undated = find::undated_sheets(text);
    for sheet in undated.iter().flatten() {
        if let Some(columns) = tariff::TariffColumns::of(sheet, flags) {
            return tariff::read(sheet, &columns, &context, notes);
        }
    }
    if !timed.is_empty() {
        return listed::read(&timed, &context, notes);
    }
    drop(timed);
    sheets.and(undated)?;
    Err(ImportError::new(
        "found no rows with a time beside a price, such as 2026-03-04T09:30,41.5 in a series or \
         06:00-22:00,27.9 in a tariff",
    ))
}
