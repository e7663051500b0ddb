//! The command line's files: those on disk, and standard input as `-`.

use std::io::{self, Read};
use std::path::Path;

use super::console;
use super::failure::{Exit, Failure};
use crate::import::{Files, ImportError};

pub(super) struct Disk;

impl Files for Disk {
    fn bytes(&self, path: &Path) -> io::Result<Vec<u8>> {
        if path != "-" {
            return std::fs::read(path);
        }
        let mut bytes = Vec::new();
        io::stdin().read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn name(&self, path: &Path) -> String {
        if path == "-" {
            "standard input".to_owned()
        } else {
            path.display().to_string()
        }
    }
}

/// Does some reading, and passes on the notes that it makes, even if it fails.
pub(super) fn reading<T>(
    read: impl FnOnce(&dyn Files, &mut Vec<String>) -> Result<T, ImportError>,
) -> Result<T, Failure> {
    let mut notes = Vec::new();
    let read = console::with_progress("Reading".to_owned(), || read(&Disk, &mut notes));
    notes.iter().for_each(|note| console::remark("note", note));
    read.map_err(|error| Failure::new(Exit::BadInput, error))
}
