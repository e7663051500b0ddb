//! The reading of text as people save it: encodings, tables, JSON objects and single values.

mod conventions;
mod document;
mod encoding;
pub(super) mod table;
pub(super) mod value;

pub(crate) use conventions::Conventions;
pub(crate) use document::Document;
pub(super) use document::is_json;
pub(crate) use encoding::decode;
pub(super) use encoding::with_unix_line_ends;
