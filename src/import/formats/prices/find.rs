//! Finds the rows of a series among whatever else its file holds.

use super::amount::Amount;
use super::column_names::is_price;
use super::hours_across::with_a_row_for_each_step;
use super::stamp::is_time;
use super::tariff::is_time_of_day;
use super::times;
use crate::import::error::ImportError;
use crate::import::text::names::has_any;
use crate::import::text::sheet::Sheet;
use crate::import::text::table::{DELIMITERS, Table};
use crate::import::text::{json_sheets, table_around, with_unix_line_ends};

/// The tables whose rows have a date, or else a plain number for a time.
pub fn sheets(text: &str) -> Result<Vec<Sheet>, ImportError> {
    match text.trim_start().chars().next() {
        None => return Err(ImportError::new("the file is empty")),
        Some('{' | '[') => return json_sheets(text, is_time),
        Some('<') => {
            let message = "this is XML or a web page; download the series as CSV or JSON";
            return Err(ImportError::new(message));
        }
        Some(_) => {}
    }
    let text = &with_unix_line_ends(text);
    // A lone dated line may be a remark above rows whose dates are in three columns.
    let table = table_around(text, is_time)
        .filter(|table| table.ragged_rows(true).nth(1).is_some())
        .or_else(|| table_around(&with_joined_dates(text), is_time))
        .or_else(|| Table::find(text, |keys| has_any(keys, &times::PLAIN_STARTS)));
    let sheet = table
        .map(|table| Sheet::of_table(table, text))
        .transpose()?;
    Ok(Vec::from_iter(sheet.map(with_a_row_for_each_step)))
}

/// The tables that may be a tariff: their rows have a price or a time of day.
pub fn undated_sheets(text: &str) -> Result<Vec<Sheet>, ImportError> {
    if text.trim_start().starts_with(['{', '[']) {
        return json_sheets(text, is_time);
    }
    let marks_row = |cell: &str| Amount::is_one(cell) || is_time_of_day(cell);
    let text = with_unix_line_ends(text);
    let mut sheets = Vec::new();
    if let Some(table) = table_around(&text, marks_row) {
        sheets.push(Sheet::of_table(table, &text)?);
    }
    let spaced = String::from_iter(text.lines().map(|line| with_tab_before_price(line) + "\n"));
    if let Some(table) = table_around(&spaced, marks_row).filter(|it| it.delimiter == b'\t') {
        sheets.extend(Sheet::of_table(table, &spaced).ok());
    }
    Ok(sheets)
}

/// Whether some table has a column that is named like a price.
pub fn has_price_column(text: &str) -> bool {
    let found = [sheets(text), undated_sheets(text)];
    let mut sheets = found.iter().flatten().flatten();
    sheets.any(|sheet| sheet.columns.iter().any(is_price))
}

/// Whether some value is a date. The text may be JSON that is cut short.
pub fn has_times(text: &str) -> bool {
    let mut values = text.split([',', ';', '\t', '\n', '"', '[', ']', '{', '}']);
    values.any(|value| is_time(value.trim_matches([' ', ':'])))
}

/// Parts `Mon-Fri 07:00-19:00  0.30 EUR/kWh`. A price and its unit are three words at most.
fn with_tab_before_price(line: &str) -> String {
    let words: Vec<&str> = line.split_whitespace().collect();
    for count in (1..words.len()).take(3) {
        let (when, price) = words.split_at(words.len() - count);
        if Amount::is_one(&price.join(" ")) {
            return format!("{}\t{}", when.join(" "), price.join(" "));
        }
    }
    words.join(" ")
}

/// Turns lines that begin `2026;7;16;` into `2026-07-16;;;`, so that no column changes its place.
fn with_joined_dates(text: &str) -> String {
    let joined = |line: &str| {
        let delimiter = char::from(
            *line
                .as_bytes()
                .get(4)
                .filter(|it| DELIMITERS.contains(it))?,
        );
        let [year, month, day, rest] = line.splitn(4, delimiter).collect::<Vec<_>>()[..] else {
            return None;
        };
        let date = format!("{year}-{month:0>2}-{day:0>2}");
        is_time(&date).then(|| format!("{date}{delimiter}{delimiter}{delimiter}{rest}"))
    };
    let lines = text.split_inclusive('\n');
    lines
        .map(|line| joined(line).unwrap_or_else(|| line.to_owned()))
        .collect()
}
