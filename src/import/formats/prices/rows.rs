//! Reads the times and the price of each row.

use jiff::tz::TimeZone;

use super::amount::Amount;
use super::choice::Candidate;
use super::clock::{Moment, PriceRow};
use super::stamp::Stamp;
use super::times::Times;
use crate::import::error::{Column, ImportError};
use crate::import::text::conventions::{Conventions, DateOrder};
use crate::import::text::row::{Row, has_digit};
use crate::import::text::value::{DAY, Notation};
use crate::words::counted;

/// The rows that have a time, in the file's order.
pub struct TimedRows<'a> {
    pub prices: Vec<PriceRow<Moment>>,
    /// The row of the sheet that each came from.
    pub sources: Vec<&'a Row>,
    /// The first offset that a date gives.
    pub offset: Option<TimeZone>,
}

pub fn read<'a>(
    chosen: &Candidate<'a>,
    times: &Times,
    conventions: &Conventions,
    notes: &mut Vec<String>,
) -> Result<TimedRows<'a>, ImportError> {
    let mut notation = chosen.notation(conventions);
    let (mut sources, mut written, mut offset) = (Vec::new(), Vec::new(), None);
    for &row in chosen.rows {
        let is_damaged =
            || has_digit(times.main.texts(row).0) && Amount::is_one(row.cell(chosen.column).text);
        let (start, end) = match times.read(row, &notation) {
            Ok(stamps) => stamps,
            Err(error) if is_damaged() => return Err(error),
            // This is a repeated header, totals, or a remark below the table.
            Err(_) => continue,
        };
        for stamp in [Some(&start), end.as_ref()] {
            if let Some(Stamp::Date(date)) = stamp {
                notation.observe_date(date);
                offset = offset.or_else(|| date.zone().cloned());
            }
        }
        written.push(PriceRow {
            line: row.line,
            start,
            end,
            price: chosen.price(row, &notation)?,
        });
        sources.push(row);
    }
    if sources.len() < chosen.rows.len() {
        let skipped = counted(chosen.rows.len() - sources.len(), "row");
        notes.push(format!("skipped {skipped} of the prices: no time"));
    }
    let prices = with_date_order(times.main.column, &sources, &written, &notation)?;
    notes.extend(notation.notes());
    Ok(TimedRows {
        prices,
        sources,
        offset,
    })
}

/// Where no date shows whether days or months come first, hourly rows do: under the wrong order,
/// a month passes at midnight.
fn with_date_order(
    column: &Column,
    sources: &[&Row],
    written: &[PriceRow<Stamp>],
    notation: &Notation,
) -> Result<Vec<PriceRow<Moment>>, ImportError> {
    let under = |assumed: Option<DateOrder>| -> Result<Vec<_>, ImportError> {
        let moment = |stamp: &Stamp| match stamp {
            Stamp::Number(time) => Ok(Moment::Certain(*time)),
            Stamp::Date(date) => {
                let local = date.local(notation.date_order(date).or(assumed));
                local.map(|local| Moment::in_zone(local, date.zone()))
            }
        };
        let mut rows = Vec::with_capacity(written.len());
        for (source, row) in sources.iter().zip(written) {
            rows.push(PriceRow {
                line: row.line,
                start: source.cell(column).read(|_| moment(&row.start))?,
                end: row.end.as_ref().and_then(|end| moment(end).ok()),
                price: row.price,
            });
        }
        Ok(rows)
    };
    let is_open = |stamp: &Stamp| match stamp {
        Stamp::Date(date) => date.local(notation.date_order(date)).is_err(),
        Stamp::Number(_) => false,
    };
    if written.iter().flat_map(PriceRow::times).any(is_open) {
        let days = under(Some(DateOrder::DayFirst));
        let months = under(Some(DateOrder::MonthFirst));
        let length = |rows: &Result<Vec<_>, _>| length_if_within_days(rows.as_ref().ok()?);
        match length(&days).zip(length(&months)) {
            Some((by_days, by_months)) if by_days < by_months => return days,
            Some((by_days, by_months)) if by_months < by_days => return months,
            _ => {}
        }
    }
    under(None)
}

/// How long the rows last if several share a day, and so must follow one another closely.
fn length_if_within_days(rows: &[PriceRow<Moment>]) -> Option<f64> {
    let is_close =
        |[a, b]: &[PriceRow<Moment>; 2]| (a.start.roughly() - b.start.roughly()).abs() < DAY;
    let times = || rows.iter().flat_map(PriceRow::times).map(|it| it.roughly());
    let length = times().reduce(f64::max)? - times().reduce(f64::min)?;
    rows.array_windows().any(is_close).then_some(length)
}
