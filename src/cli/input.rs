//! From files and flags to a request, by the path that the service takes.

use std::path::{Path, PathBuf};
use std::time::Instant;

use super::failure::{Exit, Failure};
use super::files::{name, place, read_file, read_object};
use crate::Stop;
use crate::import::{self, Document, Imported, Overrides};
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
        let imported = read_file(&self.file, &self.settings.conventions, |text, notes| {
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
        let conventions = &self.settings.conventions;
        if let Some(path) = &self.overrides.cost {
            let cost = read_file(path, conventions, |text, _| {
                import::read_cost(&text, conventions)
            })?;
            fields.set_json("cost", cost);
        }
        if let Some(path) = &self.overrides.cost_profiles {
            fields.set_json("cost_profiles", read_object(path, conventions)?.to_string());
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
