//! Reads the times and the price of each row.

use jiff::tz::TimeZone;

use super::choice::Candidate;
use super::clock::{Entry, Moment};
use super::stamp::Stamp;
use crate::import::error::ImportError;
use crate::import::text::conventions::{Conventions, DateOrder};
use crate::import::text::row::Row;
use crate::import::text::sheet::has_digit;
use crate::import::text::value::Notation;
use crate::words::counted;

const DAY: f64 = 86_400.0;

pub struct Entries<'a> {
    /// In the file's order.
    pub entries: Vec<Entry<Moment>>,
    /// The rows that they came from.
    pub rows: Vec<&'a Row>,
    /// The first offset that a date gives.
    pub offset: Option<TimeZone>,
}

pub fn read<'a>(
    chosen: &Candidate<'a>,
    conventions: &Conventions,
    notes: &mut Vec<String>,
) -> Result<Entries<'a>, ImportError> {
    let mut notation = notation(chosen, conventions);
    let (rows, written) = written(chosen, &mut notation, notes)?;
    let offset = written.iter().find_map(|entry| match &entry.start {
        Stamp::Date(date) => date.zone().cloned(),
        Stamp::Number(_) => None,
    });
    let entries = with_date_order(chosen, &rows, &written, &notation)?;
    notes.extend(notation.notes());
    Ok(Entries {
        entries,
        rows,
        offset,
    })
}

/// How the file spells numbers, by all that stand beside the price.
fn notation(chosen: &Candidate, conventions: &Conventions) -> Notation {
    let sheet = chosen.sheet;
    let mut conventions = conventions.clone();
    conventions.decimal = conventions.decimal.filter(|_| sheet.delimiter.is_some());
    let mut notation = Notation::new(&conventions, sheet.delimiter.unwrap_or(b','));
    let columns = sheet
        .columns
        .iter()
        .filter(|column| sheet.holds(column, Notation::is_number));
    for text in columns.flat_map(|column| sheet.figures(column)) {
        notation.observe(text);
    }
    notation
}

/// The rows that have a time, and what each says.
fn written<'a>(
    chosen: &Candidate<'a>,
    notation: &mut Notation,
    notes: &mut Vec<String>,
) -> Result<(Vec<&'a Row>, Vec<Entry<Stamp>>), ImportError> {
    let (mut rows, mut entries, mut skipped) = (Vec::new(), Vec::new(), 0);
    for row in chosen.rows() {
        let price = row.cell(chosen.column);
        let (start, end) = match chosen.times.read(row, notation) {
            Ok(times) => times,
            Err(error)
                if has_digit(chosen.times.main.texts(row).0) && Notation::is_number(price.text) =>
            {
                return Err(error);
            }
            // A repeated header, totals, or a remark below the table.
            Err(_) => {
                skipped += 1;
                continue;
            }
        };
        for stamp in end.iter().chain([&start]) {
            if let Stamp::Date(date) = stamp {
                notation.observe_date(date);
            }
        }
        let price = has_digit(price.text).then(|| price.read(|text| notation.number(text)));
        let (line, price) = (row.line, price.transpose()?);
        entries.push(Entry {
            line,
            start,
            end,
            price,
        });
        rows.push(row);
    }
    if skipped > 0 {
        notes.push(format!(
            "skipped {} of the prices: no time",
            counted(skipped, "row")
        ));
    }
    Ok((rows, entries))
}

/// Where no date shows whether days or months come first, hourly rows do: under the wrong order,
/// a month passes at midnight.
fn with_date_order(
    chosen: &Candidate,
    rows: &[&Row],
    written: &[Entry<Stamp>],
    notation: &Notation,
) -> Result<Vec<Entry<Moment>>, ImportError> {
    let under = |assumed: Option<DateOrder>| -> Result<Vec<_>, ImportError> {
        let moment = |stamp: &Stamp| match stamp {
            Stamp::Number(time) => Ok(Moment::Certain(*time)),
            Stamp::Date(date) => {
                let local = date.local(notation.date_order(date).or(assumed));
                local.map(|local| Moment::in_zone(local, date.zone()))
            }
        };
        let entries = rows.iter().zip(written).map(|(row, entry)| {
            Ok(Entry {
                line: entry.line,
                start: row
                    .cell(chosen.times.main.column)
                    .read(|_| moment(&entry.start))?,
                end: entry.end.as_ref().and_then(|end| moment(end).ok()),
                price: entry.price,
            })
        });
        entries.collect()
    };
    let is_open = |stamp: &Stamp| match stamp {
        Stamp::Date(date) => date.local(notation.date_order(date)).is_err(),
        Stamp::Number(_) => false,
    };
    if written.iter().flat_map(Entry::times).any(is_open) {
        let [days, months] =
            [DateOrder::DayFirst, DateOrder::MonthFirst].map(|order| under(Some(order)));
        let length = |entries: &Result<Vec<_>, _>| length_if_within_days(entries.as_ref().ok()?);
        match length(&days).zip(length(&months)) {
            Some((by_days, by_months)) if by_days < by_months => return days,
            Some((by_days, by_months)) if by_months < by_days => return months,
            _ => {}
        }
    }
    under(None)
}

/// How long the entries last if several share a day, and so must follow one another closely.
fn length_if_within_days(entries: &[Entry<Moment>]) -> Option<f64> {
    let is_close =
        |[a, b]: &[Entry<Moment>; 2]| (a.start.roughly() - b.start.roughly()).abs() < DAY;
    let times = || {
        entries
            .iter()
            .flat_map(Entry::times)
            .map(|time| time.roughly())
    };
    let length = times().reduce(f64::max)? - times().reduce(f64::min)?;
    entries.array_windows().any(is_close).then_some(length)
}
