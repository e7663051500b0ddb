//! Finds the rows of a series among whatever else its file holds.

use super::stamp::is_time;
use super::times;
use crate::import::error::ImportError;
use crate::import::text::names::has_any;
use crate::import::text::sheet::Sheet;
use crate::import::text::table::Table;
use crate::import::text::{json_sheets, table_around, with_unix_line_ends};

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
    let text = with_unix_line_ends(text);
    let table = table_around(&text, is_time)
        .or_else(|| Table::find(&text, |keys| has_any(keys, &times::PLAIN_STARTS)));
    table
        .into_iter()
        .map(|table| Sheet::of_table(table, &text))
        .collect()
}
