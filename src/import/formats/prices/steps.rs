//! How long each row's price holds.

use super::clock::PriceRow;
use crate::import::error::{Column, ImportError};
use crate::problem::Step;

/// An end written as 00:59 or 00:59:59 leaves no hole before 01:00.
const LAST_MINUTE: f64 = 60.0;
/// An end in local time may be off by the hour that the clocks change.
const CLOCK_CHANGE: f64 = 3600.0;
/// Days and months differ in length by less than this factor, and a missing row by more.
const SAME_LENGTH: f64 = 1.5;

/// The steps of the rows that have a price. The rows are in time order.
pub fn of_dated(rows: &[PriceRow<f64>], column: &Column) -> Result<Vec<Step>, ImportError> {
    let gaps: Vec<f64> = rows
        .array_windows()
        .map(|[a, b]| b.start - a.start)
        .collect();
    let stated = rows.iter().find_map(|row| Some(row.end? - row.start));
    let mut usual = stated
        .or_else(|| first_length(&gaps))
        .ok_or_else(lone_row)?;
    let mut steps = Vec::with_capacity(rows.len());
    for (position, row) in rows.iter().enumerate() {
        let next = rows.get(position + 1);
        let room = next.map_or(f64::INFINITY, |next| next.start - row.start);
        let length = match row.end.map(|end| end - row.start) {
            Some(length) if length > room && length - room != CLOCK_CHANGE => {
                let (place, next) = (column.place(row.line), next.map_or(0, |next| next.line));
                let cause = format!("{place}: this row ends after {} starts", column.row(next));
                return Err(ImportError::new(cause));
            }
            // The stated end falls just short of the next start.
            Some(length) if room - length <= LAST_MINUTE && room < 2.0 * length => room,
            Some(length) => length,
            None if room < SAME_LENGTH * usual || is_new_length(&gaps[position..]) => room,
            // The gap to the next row has a hole in it.
            None => usual,
        };
        usual = length.min(room);
        let end = next
            .filter(|_| usual == room)
            .map_or(row.start + usual, |next| next.start);
        if let Some(price) = row.price {
            steps.push(Step::from((row.start, end, price)));
        }
    }
    Ok(steps)
}

/// As [`of_dated`], for rows whose only time is their end.
pub fn of_ends(rows: &[PriceRow<f64>], column: &Column) -> Result<Vec<Step>, ImportError> {
    let mirrored = rows.iter().rev().map(|row| PriceRow {
        start: -row.start,
        end: None,
        ..*row
    });
    let steps = of_dated(&mirrored.collect::<Vec<_>>(), column)?
        .into_iter()
        .rev();
    Ok(steps
        .map(|step| (-step.end, -step.start, step.value).into())
        .collect())
}

/// Plain numbers keep no rhythm: a price holds until its end, or else the next row.
pub fn of_plain(rows: &[PriceRow<f64>], column: &Column) -> Result<Vec<Step>, ImportError> {
    let mut steps = Vec::with_capacity(rows.len());
    for (position, row) in rows.iter().enumerate() {
        let next = rows.get(position + 1).map(|next| next.start);
        let like_the_last = || Some(2.0 * row.start - rows[position.checked_sub(1)?].start);
        let end = row
            .end
            .or(next)
            .or_else(like_the_last)
            .ok_or_else(lone_row)?;
        if next.is_some_and(|next| next < end) {
            let place = column.place(row.line);
            return Err(ImportError::new(format!(
                "{place}: this row ends after the next starts"
            )));
        }
        if let Some(price) = row.price {
            steps.push(Step::from((row.start, end, price)));
        }
    }
    Ok(steps)
}

/// The first gap that the next repeats, or else the shortest.
fn first_length(gaps: &[f64]) -> Option<f64> {
    let repeated = gaps.array_windows().find(|[a, b]| a == b).map(|[a, _]| *a);
    let shortest = || gaps.iter().copied().reduce(f64::min);
    repeated.or_else(shortest)
}

/// Whether the series goes on at the first of `gaps`, which is then no hole but a longer step.
fn is_new_length(gaps: &[f64]) -> bool {
    gaps.len() >= 2 && gaps.iter().take(3).all(|gap| *gap == gaps[0])
}

fn lone_row() -> ImportError {
    ImportError::new("one row without an end does not say how long its price holds")
}
