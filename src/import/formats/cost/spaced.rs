//! A power table whose columns are parted by spaces, as scripts print it and plotters read it.

use super::header;
use crate::import::text::row::has_digit;
use crate::import::text::table::Table;

/// Gives `None` unless every row has a cell for each name, since a name of two words shifts the
/// rest. Below turbostat's totals, which begin with `-`, rows may be shorter.
pub fn table(text: &str) -> Option<Table> {
    let text = String::from_iter(text.lines().map(|line| with_tabs(line) + "\n"));
    let table = header::table(&text)?;
    let mut rows = text.lines().skip(table.header_line());
    let is_whole = |row: &str| row.split('\t').count() == table.columns().len();
    let has_totals = rows
        .clone()
        .any(|row| row.starts_with("-\t") && is_whole(row));
    (has_totals || rows.all(|row| row.is_empty() || is_whole(row))).then_some(table)
}

/// The same line with a tab between cells. A unit stays with the name or number before it.
fn with_tabs(line: &str) -> String {
    let mut cells = String::new();
    let mut follows_number = false;
    for word in line.trim_start_matches(['#', ' ']).split_whitespace() {
        let may_be_unit = !has_digit(word) && !["-", "N/A"].contains(&word);
        let is_unit = word.starts_with(['(', '[', '/']) || follows_number && may_be_unit;
        if !cells.is_empty() {
            cells.push(if is_unit { ' ' } else { '\t' });
        }
        cells.push_str(word);
        follows_number = word.starts_with(|c: char| c.is_ascii_digit())
            && word.ends_with(|c: char| c.is_ascii_digit());
    }
    cells
}
