//! How long each row's price holds.

use super::clock::Entry;
use crate::import::error::{Column, ImportError};
use crate::problem::Step;

/// An end written as 00:59 or 00:59:59 leaves no hole before 01:00.
const LAST_MINUTE: f64 = 60.0;
/// An end in local time may be off by the hour that the clocks change.
const CLOCK_CHANGE: f64 = 3600.0;
/// Days and months differ in length by less than this factor, and a missing row by more.
const SAME_LENGTH: f64 = 1.5;

/// The steps of the entries that have a price. The entries are in time order.
pub fn of_dated(entries: &[Entry<f64>], column: &Column) -> Result<Vec<Step>, ImportError> {
    let gaps: Vec<f64> = entries
        .array_windows()
        .map(|[a, b]| b.start - a.start)
        .collect();
    let stated = entries
        .iter()
        .find_map(|entry| Some(entry.end? - entry.start));
    let mut usual = stated
        .or_else(|| first_length(&gaps))
        .ok_or_else(lone_row)?;
    let mut steps = Vec::with_capacity(entries.len());
    for (position, entry) in entries.iter().enumerate() {
        let next = entries.get(position + 1);
        let room = next.map_or(f64::INFINITY, |next| next.start - entry.start);
        let length = match entry.end.map(|end| end - entry.start) {
            Some(length) if length > room && length - room != CLOCK_CHANGE => {
                let (place, next) = (column.place(entry.line), next.map_or(0, |next| next.line));
                let cause = format!("{place}: this row ends after {} starts", column.row(next));
                return Err(ImportError::new(cause));
            }
            Some(length) if room - length <= LAST_MINUTE && room < 2.0 * length => room,
            Some(length) => length,
            None if room < SAME_LENGTH * usual || is_new_length(&gaps[position..]) => room,
            None => usual,
        };
        usual = length.min(room);
        let end = next
            .filter(|_| usual == room)
            .map_or(entry.start + usual, |next| next.start);
        steps.extend(
            entry
                .price
                .map(|price| Step::from((entry.start, end, price))),
        );
    }
    Ok(steps)
}

/// As [`of_dated`], for entries whose only time is their end.
pub fn of_ends(entries: &[Entry<f64>], column: &Column) -> Result<Vec<Step>, ImportError> {
    let mirrored = entries.iter().rev().map(|entry| Entry {
        start: -entry.start,
        end: None,
        ..*entry
    });
    let steps = of_dated(&mirrored.collect::<Vec<_>>(), column)?
        .into_iter()
        .rev();
    Ok(steps
        .map(|step| (-step.end, -step.start, step.value).into())
        .collect())
}

/// Plain numbers keep no rhythm: a price holds until its end, or else the next row.
pub fn of_plain(entries: &[Entry<f64>], column: &Column) -> Result<Vec<Step>, ImportError> {
    let mut steps = Vec::with_capacity(entries.len());
    for (position, entry) in entries.iter().enumerate() {
        let next = entries.get(position + 1).map(|next| next.start);
        let like_the_last = || Some(2.0 * entry.start - entries[position.checked_sub(1)?].start);
        let end = entry
            .end
            .or(next)
            .or_else(like_the_last)
            .ok_or_else(lone_row)?;
        if next.is_some_and(|next| next < end) {
            let place = column.place(entry.line);
            return Err(ImportError::new(format!(
                "{place}: this row ends after the next starts"
            )));
        }
        steps.extend(
            entry
                .price
                .map(|price| Step::from((entry.start, end, price))),
        );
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
