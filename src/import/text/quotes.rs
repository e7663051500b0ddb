//! Mends the quotes that the `csv` crate would misread in silence.
//!
//! It takes a quote after a space for text, drops those of `"big" run`, and lets a stray one
//! swallow rows. Here a quote opens a cell only if another one ends it; any other is text.

/// `body` with every cell that begins with a quote properly quoted. Rows have `width` cells.
pub fn mended(body: &str, delimiter: u8, width: usize) -> String {
    let ends = [char::from(delimiter), '\n'];
    let mut mended = String::with_capacity(body.len());
    let mut rest = body;
    while !rest.is_empty() {
        let cell = rest.trim_start_matches(' ');
        let start = body.len() - cell.len();
        let quoted = quoted_length(cell, ends)
            .filter(|length| !joins_rows(body, start..start + length, delimiter, width));
        let after = &cell[quoted.unwrap_or(0)..];
        let (cell, after) =
            cell.split_at(cell.len() - after.trim_start_matches(|c| !ends.contains(&c)).len());
        if quoted.is_some() {
            mended.push_str(cell);
        } else if cell.starts_with('"') {
            mended.extend(["\"", &cell.replace('"', "\"\""), "\""]);
        } else {
            mended.push_str(&rest[..rest.len() - after.len()]);
        }
        let (end, next) = after.split_at(after.len().min(1));
        mended.push_str(end);
        rest = next;
    }
    mended
}

/// The length of the quoted cell that `text` begins with, if its closing quote ends a cell.
fn quoted_length(text: &str, ends: [char; 2]) -> Option<usize> {
    let rest = after_quote(text.strip_prefix('"')?)?;
    let next = rest.trim_start_matches(|c: char| c.is_whitespace() && !ends.contains(&c));
    (next.is_empty() || next.starts_with(ends)).then_some(text.len() - rest.len())
}

/// What follows the closing quote. Two in a row stand for one within the text.
pub fn after_quote(mut inside: &str) -> Option<&str> {
    loop {
        let (_, after) = inside.split_once('"')?;
        match after.strip_prefix('"') {
            Some(more) => inside = more,
            None => return Some(after),
        }
    }
}

/// Whether the quotes around `span` stand in different lines, each of which is a whole row.
fn joins_rows(body: &str, span: std::ops::Range<usize>, delimiter: u8, width: usize) -> bool {
    if !body[span.clone()].contains('\n') {
        return false;
    }
    let start = body[..span.start].rfind('\n').map_or(0, |at| at + 1);
    let end = body[span.end..]
        .find('\n')
        .map_or(body.len(), |at| span.end + at);
    let mut lines = body[start..end]
        .lines()
        .filter(|line| !line.trim().is_empty());
    lines.all(|line| line.bytes().filter(|&byte| byte == delimiter).count() + 1 == width)
}
