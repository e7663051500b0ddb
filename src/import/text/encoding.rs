//! From a file's bytes to its text.

use std::io::Read;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::read::MultiGzDecoder;

use crate::import::error::ImportError;

/// How a file begins that [`decode`] unpacks.
pub(crate) const GZIP: &[u8] = b"\x1f\x8b";
/// A small gzip file can unpack to more than the memory holds.
const MOST_UNPACKED_BYTES: u64 = 2 << 30;

/// How files that we cannot read begin, and what to do about each.
const UNREADABLE: [(&[u8], &str); 7] = [
    (
        b"PK\x03\x04",
        "a workbook or a zip archive; save the sheet as CSV, or unpack it",
    ),
    (
        b"\xd0\xcf\x11\xe0",
        "an Excel workbook; save the sheet as CSV",
    ),
    (b"BZh9", "compressed with bzip2; unpack it first"),
    (b"\xfd7zXZ", "compressed with xz; unpack it first"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd; unpack it first"),
    (b"\xff\xfe\0\0", "in UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "in UTF-32; save it as UTF-8"),
];

/// Unpacks and decodes a file. A byte-order mark outranks `chosen`, which outranks detection.
/// `ignores_names` knows the texts of which only the ASCII matters, so that other bytes may be bad.
pub(crate) fn decode(
    mut bytes: Vec<u8>,
    chosen: Option<&'static Encoding>,
    ignores_names: fn(&str) -> bool,
    notes: &mut Vec<String>,
) -> Result<String, ImportError> {
    if bytes.starts_with(GZIP) {
        bytes = gunzip(&bytes)?;
    }
    if let Some((_, what)) = UNREADABLE
        .iter()
        .find(|(magic, _)| bytes.starts_with(magic))
    {
        return Err(ImportError::new(format!("the file is {what}")));
    }
    let (encoding, mark_length) = Encoding::for_bom(&bytes)
        .unwrap_or_else(|| (chosen.unwrap_or_else(|| detect(&bytes, notes)), 0));
    let (mut text, mut malformed) = encoding.decode_without_bom_handling(&bytes[mark_length..]);
    if malformed && encoding == UTF_8 && ignores_names(&text) {
        (text, malformed) = (with_bad_bytes_masked(&bytes[mark_length..]).into(), false);
    }
    let line_of = |c| text.split(c).next().unwrap_or_default().split('\n').count();
    if malformed {
        let name = encoding.name();
        let cause = format!("this is not {name} text; name the file's encoding with --encoding");
        return Err(ImportError::on_line(
            line_of(char::REPLACEMENT_CHARACTER),
            cause,
        ));
    }
    if text.contains('\0') {
        let cause = "a zero byte; the file is damaged, or is not text";
        return Err(ImportError::on_line(line_of('\0'), cause));
    }
    // A tool that adds a mark to a file that has one leaves two.
    Ok(text.trim_start_matches('\u{feff}').to_owned())
}

/// The same text with Windows and old Mac line ends as `\n`, and no end-of-file mark from DOS.
pub fn with_unix_line_ends(text: &str) -> String {
    let text = text.trim_end_matches('\u{1a}').replace("\r\r\n", "\n");
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// Each becomes one `?`, so that columns of fixed width stay in place.
fn with_bad_bytes_masked(bytes: &[u8]) -> String {
    let chunks = bytes.utf8_chunks();
    let pieces = chunks.flat_map(|chunk| [chunk.valid(), &"???"[..chunk.invalid().len()]]);
    pieces.collect()
}

fn gunzip(packed: &[u8]) -> Result<Vec<u8>, ImportError> {
    let mut bytes = Vec::new();
    let mut reader = MultiGzDecoder::new(packed).take(MOST_UNPACKED_BYTES + 1);
    let cause = match reader.read_to_end(&mut bytes) {
        Ok(_) if reader.limit() > 0 => return Ok(bytes),
        Ok(_) => "it holds more than 2 GiB; unpack it first".to_owned(),
        Err(error) => format!("it is damaged or cut short ({error})"),
    };
    Err(ImportError::new(format!(
        "cannot unpack the gzip file: {cause}"
    )))
}

fn detect(bytes: &[u8], notes: &mut Vec<String>) -> &'static Encoding {
    // In UTF-16, every other byte of digits and punctuation is zero.
    let head = &bytes[..bytes.len().min(1024)];
    let mostly_zero = |first| {
        let zeros = head
            .iter()
            .skip(first)
            .step_by(2)
            .filter(|&&byte| byte == 0);
        zeros.count() > head.len() / 4
    };
    // Western text has its accented letters a few at a time, and none that is valid UTF-8.
    let looks_western = || {
        let foreign_word = |four: &[u8]| !four.iter().any(u8::is_ascii);
        !bytes.windows(4).any(foreign_word)
            && bytes.utf8_chunks().all(|chunk| chunk.valid().is_ascii())
    };
    if mostly_zero(1) {
        UTF_16LE
    } else if mostly_zero(0) {
        UTF_16BE
    } else if str::from_utf8(bytes).is_ok() || !looks_western() {
        UTF_8
    } else {
        // The code page decides only how names are spelt, so it is not worth stopping for.
        notes.push("not UTF-8, so read as Windows-1252 (--encoding)".to_owned());
        WINDOWS_1252
    }
}
