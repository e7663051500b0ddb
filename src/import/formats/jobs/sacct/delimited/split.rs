//! The cells of one line, which a spreadsheet may have quoted.

use crate::import::formats::jobs::sacct::header::unquoted;
use crate::import::text::quotes::after_quote;

/// Up to `width` cells, and the rest of the line as one more unless it is empty cells. Quotes
/// count only if they give just that many: `sacct` writes none, so they may be a user's text.
pub fn split<'a>(line: &'a str, delimiter: &str, width: usize) -> Vec<&'a str> {
    let without_padding = |mut cells: Vec<&'a str>| {
        let is_padding = |rest: &str| rest.split(delimiter).all(|cell| unquoted(cell).is_empty());
        if cells.get(width).is_some_and(|rest| is_padding(rest)) {
            cells.pop();
        }
        cells
    };
    let plain = without_padding(line.splitn(width + 1, delimiter).collect());
    if !line.contains('"') {
        return plain;
    }
    let quoted = quoted_cells(line, delimiter, width).map(without_padding);
    quoted.filter(|cells| cells.len() == width).unwrap_or(plain)
}

/// `None` if a quote that opens a cell does not close it.
fn quoted_cells<'a>(mut rest: &'a str, delimiter: &str, width: usize) -> Option<Vec<&'a str>> {
    let mut cells = Vec::new();
    while cells.len() < width {
        let quoted = match rest.trim_start_matches(' ').strip_prefix('"') {
            Some(inside) if !rest.starts_with(delimiter) => rest.len() - after_quote(inside)?.len(),
            _ => 0,
        };
        let end = rest[quoted..]
            .find(delimiter)
            .map_or(rest.len(), |at| quoted + at);
        if quoted > 0 && !rest[quoted..end].trim().is_empty() {
            return None;
        }
        cells.push(&rest[..end]);
        match rest[end..].strip_prefix(delimiter) {
            Some(after) => rest = after,
            None => return Some(cells),
        }
    }
    cells.push(rest);
    Some(cells)
}
