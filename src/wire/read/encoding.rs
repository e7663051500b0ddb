//! JSON as editors and PowerShell save it.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

use super::syntax::malformed;
use crate::wire::Refusal;

/// The byte order, if `json` is UTF-16. Without a mark the zero byte gives it away, since JSON
/// begins with an ASCII character.
pub(crate) fn utf16_of(json: &[u8]) -> Option<&'static Encoding> {
    match json {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => Some(UTF_16BE),
        _ => None,
    }
}

/// The same text as UTF-8, without a byte-order mark.
pub(crate) fn to_utf8(json: &[u8]) -> Result<Cow<'_, [u8]>, Refusal> {
    let Some(encoding) = utf16_of(json) else {
        return Ok(json.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(json).into());
    };
    let (text, broken) = encoding.decode_with_bom_removal(json);
    if broken {
        let before = text.split(char::REPLACEMENT_CHARACTER).next();
        let before = before.unwrap_or_default().as_bytes();
        return Err(malformed(format!("invalid {}", encoding.name()), before));
    }
    Ok(text.into_owned().into_bytes().into())
}
