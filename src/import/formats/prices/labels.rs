//! Series that share a column, such as the prices of several areas with a row for each.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use super::amount::Amount;
use super::column_names::is_code;
use crate::import::error::Column;
use crate::import::text::names::has_word;
use crate::import::text::row::Row;
use crate::import::text::sheet::Sheet;

/// Markets name an area by a few columns at most, and each column tried costs a pass over the rows.
const MOST_TRIED: usize = 32;
const MOST_USED: usize = 3;
/// A column with one of these marks the repeated autumn hour, and no series of its own.
const CLOCK_CHANGE_WORDS: [&str; 3] = ["dst", "dstflag", "repeated"];

/// The rows of one series.
pub struct LabelledRows<'a> {
    /// It is empty if the sheet has only one series.
    pub label: String,
    pub rows: Vec<&'a Row>,
}

/// Parts the rows by the texts in those of `columns` that tell apart rows of the same time.
pub fn split<'a, T: Hash + Eq>(
    sheet: &'a Sheet,
    columns: &[&'a Column],
    time_of: impl Fn(&'a Row) -> T,
) -> Vec<LabelledRows<'a>> {
    let mut tried = columns.to_vec();
    tried.retain(|column| {
        !has_word(&column.name, &CLOCK_CHANGE_WORDS)
            && (is_code(column) || !sheet.holds(column, Amount::is_one))
    });
    // Of two columns that tell as much, a name is easier to ask for than a number.
    tried.sort_by_key(|column| sheet.holds(column, Amount::is_one));
    tried.truncate(MOST_TRIED);

    let mut used = Vec::new();
    // Rows have the same class as long as their time and the columns used do not tell them apart.
    let mut classes = numbered(sheet.rows.iter().map(time_of));
    while used.len() < MOST_USED
        && let Some((column, finer)) = most_telling(sheet, &tried, &classes)
    {
        used.push(column);
        classes = finer;
    }
    used.sort_by_key(|column| column.index);

    let texts = |row: &'a Row| Vec::from_iter(used.iter().map(|column| row.cell(column).text));
    let series_of_rows = numbered(sheet.rows.iter().map(texts));
    let mut series: Vec<LabelledRows> = Vec::new();
    for (row, &number) in sheet.rows.iter().zip(&series_of_rows.of_row) {
        if number == series.len() {
            series.push(LabelledRows {
                label: texts(row).join(" "),
                rows: Vec::new(),
            });
        }
        series[number].rows.push(row);
    }
    series
}

/// A number for each row, counted from 0 in the order of first appearance.
struct Classes {
    of_row: Vec<usize>,
    count: usize,
}

fn numbered<T: Hash + Eq>(keys: impl Iterator<Item = T>) -> Classes {
    let mut numbers = HashMap::new();
    let mut of_row = Vec::new();
    for key in keys {
        let next = numbers.len();
        of_row.push(*numbers.entry(key).or_insert(next));
    }
    Classes {
        of_row,
        count: numbers.len(),
    }
}

/// The column that parts `classes` most finely, if any parts them as series side by side do.
fn most_telling<'a>(
    sheet: &Sheet,
    columns: &[&'a Column],
    classes: &Classes,
) -> Option<(&'a Column, Classes)> {
    if classes.count == sheet.rows.len() {
        return None;
    }
    let mut best: Option<(&Column, Classes)> = None;
    for &column in columns {
        let texts = || sheet.rows.iter().map(|row| row.cell(column).text);
        let finer = numbered(classes.of_row.iter().zip(texts()));
        let told_apart = finer.count - classes.count;
        // The repeated autumn hour may differ in some text too, but it explains few of the rows.
        // A text that is new in each row, such as an id, names no series.
        let is_side_by_side = told_apart > 0 && 10 * told_apart >= classes.count;
        let is_shared =
            || classes.count == 1 || texts().collect::<HashSet<_>>().len() < sheet.rows.len();
        let is_better = best.as_ref().is_none_or(|(_, it)| finer.count > it.count);
        if is_side_by_side && is_better && is_shared() {
            best = Some((column, finer));
        }
    }
    best
}
