//! Reads files or standard input, and names them in messages.

use std::fmt::Display;
use std::io::{self, Read};
use std::path::Path;

use super::console;
use super::failure::{Exit, Failure};
use crate::import::{self, Conventions, Document, ImportError};

pub(super) fn read_object(path: &Path, conventions: &Conventions) -> Result<Document, Failure> {
    read_file(path, conventions, |text, _| Document::parse(&text))
}

/// Hands a file's text to `parse`, and passes on the notes that it makes, even if it fails.
pub(super) fn read_file<T>(
    path: &Path,
    conventions: &Conventions,
    parse: impl FnOnce(String, &mut Vec<String>) -> Result<T, ImportError>,
) -> Result<T, Failure> {
    let bad_input =
        |cause: &dyn Display| Failure::new(Exit::BadInput, format!("{}: {cause}", name(path)));
    let bytes = read_bytes(path).map_err(|error| bad_input(&error))?;
    let mut notes = Vec::new();
    let parsed = console::with_progress("Reading".to_owned(), || {
        let text = import::decode(bytes, conventions.encoding, &mut notes)?;
        parse(text, &mut notes)
    });
    notes.iter().for_each(|note| console::remark("note", note));
    parsed.map_err(|error| bad_input(&error))
}

fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    if path != "-" {
        return std::fs::read(path);
    }
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub(super) fn name(path: &Path) -> String {
    if path == "-" {
        "standard input".to_owned()
    } else {
        path.display().to_string()
    }
}

/// A file's name, and the place within it if that is not the whole.
pub(super) fn place(file: &str, within: &str) -> String {
    if within.is_empty() {
        file.to_owned()
    } else {
        format!("{file}: {within}")
    }
}
