//! A power table whose columns are parted by spaces, as scripts print it and plotters read it.

use super::header;
use crate::import::text::sheet::has_digit;
use crate::import::text::table::Table;

/// `None` unless every row has a cell for each name, since a name of two words shifts the rest.
pub fn table(text: &str) -> Option<Table> {
    let text = with_tabs(text);
    let table = header::table(&text)?;
    let mut rows = text.lines().skip(table.header_line());
    let is_whole = |row: &str| row.is_empty() || row.split('\t').count() == table.columns().len();
    rows.all(is_whole).then_some(table)
}

/// The same lines with a tab between cells. A unit stays with the name or number before it.
fn with_tabs(text: &str) -> String {
    let line = |line: &str| {
        let mut cells = String::new();
        let mut follows_number = false;
        for word in line.trim_start_matches(['#', ' ']).split_whitespace() {
            let is_unit = word.starts_with(['(', '[', '/']) || follows_number && !has_digit(word);
            if !cells.is_empty() {
                cells.push(if is_unit { ' ' } else { '\t' });
            }
            cells.push_str(word);
            follows_number = word.starts_with(|c: char| c.is_ascii_digit())
                && word.ends_with(|c: char| c.is_ascii_digit());
        }
        cells + "\n"
    };
    text.lines().map(line).collect()
}
