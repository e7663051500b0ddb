//! Finds the rows of a series among whatever else its file holds.

use super::amount::Amount;
use super::column_names::is_price;
use super::stamp::is_time;
use super::times;
use crate::import::error::ImportError;
use crate::import::text::names::has_any;
use crate::import::text::sheet::Sheet;
use crate::import::text::table::{DELIMITERS, Table};
use crate::import::text::{json_sheets, table_around, with_unix_line_ends};

/// The tables whose rows have a date, or else a plain number for a time.
pub fn sheets(text: &str) -> Result<Vec<Sheet>, ImportError> {
    sheets_by(text, |text| {
        table_around(text, is_time)
            .filter(|table| table.ragged_rows(true).nth(1).is_some())
            .or_else(|| table_around(&with_joined_dates(text), is_time))
            .or_else(|| Table::find(text, |keys| has_any(keys, &times::PLAIN_STARTS)))
    })
}

/// The tables whose rows have a price, and perhaps nothing like a date.
pub fn undated_sheets(text: &str) -> Result<Vec<Sheet>, ImportError> {
    sheets_by(text, |text| table_around(text, Amount::is_one))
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

/// `find` looks for the table in a text that is not JSON.
fn sheets_by(text: &str, find: fn(&str) -> Option<Table>) -> Result<Vec<Sheet>, ImportError> {
    match text.trim_start().chars().next() {
        None => Err(ImportError::new("the file is empty")),
        Some('{' | '[') => json_sheets(text, is_time),
        Some('<') => Err(ImportError::new(
            "this is XML or a web page; download the series as CSV or JSON",
        )),
        Some(_) => {
            let text = with_unix_line_ends(text);
            let sheet = find(&text).map(|table| Sheet::of_table(table, &text));
            Ok(Vec::from_iter(sheet.transpose()?))
        }
    }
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
