//! Says where and why a document is not JSON.

use jiter::{JiterError, JiterErrorType, JsonErrorType};

use crate::wire::{Code, Refusal};

/// The refusal for an `error` of a parser that began at `offset` in `text`.
pub(super) fn syntax_error(error: &JiterError, text: &[u8], offset: usize) -> Refusal {
    let (before, rest) = text.split_at(text.len().min(offset + error.index));
    let cause = match &error.error_type {
        _ if text.trim_ascii().is_empty() => Some("the document is empty"),
        JiterErrorType::JsonError(JsonErrorType::InvalidUnicodeCodePoint) => {
            Some("text that is not UTF-8 (save the file as UTF-8 or UTF-16)")
        }
        _ => not_in_json(rest),
    };
    match cause {
        Some(cause) => malformed(cause, before),
        None => malformed(&error.error_type, before),
    }
}

/// Names what other languages allow and JSON does not, if `rest` begins with it.
fn not_in_json(rest: &[u8]) -> Option<&'static str> {
    match rest {
        [b'N', b'a', b'N', ..] | [b'I', b'n', b'f', ..] => Some("a number that is not finite"),
        [b'/', b'/' | b'*', ..] | [b'#', ..] => Some("a comment"),
        [b'\'', ..] => Some("a single quote"),
        _ => None,
    }
}

/// The refusal of a document that goes wrong right after the text `before`.
pub(crate) fn malformed(cause: impl std::fmt::Display, before: &[u8]) -> Refusal {
    let line = memchr::memchr_iter(b'\n', before).count() + 1;
    let line_start = memchr::memrchr(b'\n', before).map_or(0, |newline| newline + 1);
    // Editors count characters, so the continuation bytes of UTF-8 are left out.
    let characters = before[line_start..]
        .iter()
        .filter(|&byte| byte & 0xC0 != 0x80);
    let column = characters.count() + 1;
    let detail = format!("Not valid JSON: {cause} at line {line}, column {column}.");
    Refusal::new(Code::MalformedJson, detail)
}
