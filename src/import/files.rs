//! Where an import gets its bytes, and how messages name their source.

use std::io;
use std::path::Path;

use super::error::ImportError;
use super::formats::jobs::is_schedulers_log;
use super::text::{Conventions, decode};

/// The files that flags may name. An import opens none but through this.
pub(crate) trait Files {
    fn bytes(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// What messages call the file.
    fn name(&self, path: &Path) -> String {
        path.display().to_string()
    }
}

impl dyn Files + '_ {
    /// Hands a file's text to `parse`, and puts its name before any error.
    pub fn read<T>(
        &self,
        path: &Path,
        conventions: &Conventions,
        notes: &mut Vec<String>,
        parse: impl FnOnce(String, &mut Vec<String>) -> Result<T, ImportError>,
    ) -> Result<T, ImportError> {
        let bytes = self.bytes(path);
        (bytes.map_err(|error| ImportError::new(error.to_string())))
            .and_then(|bytes| decode(bytes, conventions.encoding, is_schedulers_log, notes))
            .and_then(|text| parse(text, notes))
            .map_err(|error| error.in_file(&self.name(path)))
    }
}
