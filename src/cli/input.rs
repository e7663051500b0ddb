//! From files and flags to a request, by the path that the service takes.

use std::fmt::Display;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::Instant;

use super::{Exit, Failure, console};
use crate::Stop;
use crate::import::{self, Document, ImportError, Imported, Overrides};
use crate::wire::{Limits, Refusal, Request, read_problem};

#[derive(clap::Args)]
pub(super) struct Input {
    /// A JSON problem, a CSV job list, an SWF log or sacct --parsable2 output, perhaps gzipped;
    /// - for standard input
    file: PathBuf,
    #[command(flatten)]
    pub overrides: Overrides,
    #[command(flatten)]
    settings: import::Settings,
    #[command(flatten)]
    limits: Limits,
}

pub(super) struct Loaded {
    pub imported: Imported,
    pub request: Request,
}

impl Input {
    pub fn load(&self) -> Result<Loaded, Failure> {
        let fields = self.fields()?;
        let imported = read_file(&self.file, &self.settings, |text, notes| {
            import::read(text, fields, &self.settings, notes)
        })?;
        let request = read_problem(
            imported.json.as_bytes(),
            &self.limits,
            &Stop::new(),
            Instant::now(),
        );
        let request = request.map_err(|refusal| self.failure(&refusal, &imported))?;
        Ok(Loaded { imported, request })
    }

    /// A refusal in terms of the user's own files and flags.
    pub fn failure(&self, refusal: &Refusal, imported: &Imported) -> Failure {
        let file = name(&self.file);
        let flags = self.overrides.fields().unwrap_or_default();
        Failure::refused(refusal, &file, |pointer| {
            let field = pointer.split('/').nth(1).unwrap_or_default();
            if let Some(path) = self.file_of(field) {
                place(&name(path), &pointer[1 + field.len()..])
            } else if flags.get(field).is_some() {
                format!("--{}", field.replace('_', "-"))
            } else {
                place(
                    &file,
                    imported.locate(pointer).as_deref().unwrap_or(pointer),
                )
            }
        })
    }

    fn fields(&self) -> Result<Document, Failure> {
        let fields = self.overrides.fields();
        let mut fields = fields.map_err(|error| Failure::new(Exit::BadInput, error))?;
        let settings = &self.settings;
        if let Some(path) = &self.overrides.cost {
            let cost = read_file(path, settings, |text, _| import::read_cost(&text, settings))?;
            fields.set_json("cost", cost);
        }
        if let Some(path) = &self.overrides.cost_profiles {
            fields.set_json("cost_profiles", read_object(path, settings)?.to_string());
        }
        Ok(fields)
    }

    /// The file that a field of the problem came from, if it has one of its own.
    fn file_of(&self, field: &str) -> Option<&Path> {
        match field {
            "cost" => self.overrides.cost.as_deref(),
            "cost_profiles" => self.overrides.cost_profiles.as_deref(),
            _ => None,
        }
    }
}

pub(super) fn read_object(path: &Path, settings: &import::Settings) -> Result<Document, Failure> {
    read_file(path, settings, |text, _| Document::parse(&text))
}

/// Hands a file's text to `parse`, and passes on the notes that it makes, even if it fails.
pub(super) fn read_file<T>(
    path: &Path,
    settings: &import::Settings,
    parse: impl FnOnce(String, &mut Vec<String>) -> Result<T, ImportError>,
) -> Result<T, Failure> {
    let bad_input =
        |cause: &dyn Display| Failure::new(Exit::BadInput, format!("{}: {cause}", name(path)));
    let bytes = read_bytes(path).map_err(|error| bad_input(&error))?;
    let mut notes = Vec::new();
    let parsed = console::with_progress("Reading".to_owned(), || {
        let text = import::decode(bytes, settings.encoding, &mut notes)?;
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
