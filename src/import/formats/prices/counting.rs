//! Columns of numbers that stand still or count, as versions, ids and hours do.

use std::collections::BTreeMap;

use crate::import::error::Column;
use crate::import::text::row::{Row, has_digit};

pub fn is_constant_or_counts(rows: &[&Row], column: &Column) -> bool {
    let texts = rows.iter().map(|row| row.cell(column).text);
    let figures: Vec<&str> = texts.filter(|text| has_digit(text)).collect();
    if figures.iter().all(|text| *text == figures[0]) {
        return true;
    }
    let numbers: Option<Vec<u32>> = figures.iter().map(|text| text.parse().ok()).collect();
    numbers.is_some_and(|numbers| counts(&numbers))
}

/// Whether the numbers run through a range one by one, in the file's order or in any other.
pub fn counts(numbers: &[u32]) -> bool {
    let mut occurrences = BTreeMap::<u32, usize>::new();
    for &number in numbers {
        *occurrences.entry(number).or_default() += 1;
    }
    let distinct: Vec<u32> = occurrences.keys().copied().collect();
    // Two neighbouring numbers may well be prices.
    let [lowest, _, .., highest] = distinct[..] else {
        return false;
    };
    let steps_or_wraps = |&[before, after]: &[u32; 2]| {
        after.checked_sub(before).is_some_and(|step| step <= 1)
            || (before, after) == (highest, lowest)
    };
    // Whole-number prices can fill a range too, but some of them are then far commoner than others.
    let fills_range = (highest - lowest) as usize == distinct.len() - 1;
    let is_even = |&times: &usize| times * distinct.len() <= 2 * numbers.len();
    numbers.array_windows().all(steps_or_wraps) || fills_range && occurrences.values().all(is_even)
}
