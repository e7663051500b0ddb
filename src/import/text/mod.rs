//! The reading of text as people save it: encodings, tables, JSON objects and single values.

pub(super) mod conventions;
mod encoding;
mod json_sheets;
pub(super) mod names;
pub mod quotes;
pub(super) mod row;
pub(super) mod sheet;
pub(super) mod table;
mod unknown_header;
pub(super) mod value;

pub(crate) use conventions::Conventions;
pub(super) use encoding::with_unix_line_ends;
pub(crate) use encoding::{GZIP, decode};
pub(super) use json_sheets::json_sheets;
pub(super) use unknown_header::table_around;

/// Whether `text` begins as a JSON object does.
pub(super) fn is_json(text: &str) -> bool {
    text.trim_start().starts_with('{')
}
