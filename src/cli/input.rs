//! From files and flags to a request, by the path that the service takes.

use std::path::{Path, PathBuf};
use std::time::Instant;

use super::console;
use super::failure::{Exit, Failure};
use super::files::{name, place, read_file, read_object};
use crate::Stop;
use crate::import::{self, Additions, Document, Imported, Overrides};
use crate::wire::{Code, Limits, Refusal, Request, read_problem};

#[derive(clap::Args)]
pub(super) struct Input {
    /// A JSON problem, a CSV job list, an SWF log or sacct --parsable2 output, perhaps gzipped;
    /// - for standard input
    file: PathBuf,
    #[command(flatten)]
    pub overrides: Overrides,
    #[command(flatten)]
    additions: Additions,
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
        let (settings, additions) = (&self.settings, &self.additions);
        let mut imported = read_file(&self.file, &settings.conventions, |text, notes| {
            import::read(text, fields, settings, additions, notes)
        })?;
        self.add_to(&mut imported)?;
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
        let failure = Failure::refused(refusal, &file, |pointer| {
            let field = pointer.split('/').nth(1).unwrap_or_default();
            if let Some(path) = self.file_of(field) {
                place(&name(path), &pointer[1 + field.len()..])
            } else if field == "power_caps" && self.additions.power_cap.is_some() {
                "--power-cap".to_owned()
            } else if field == "preemption" && flags.get(field).is_some() {
                "--no-preemption".to_owned()
            } else if flags.get(field).is_some() {
                format!("--{}", field.replace('_', "-"))
            } else {
                place(
                    &file,
                    imported.locate(pointer).as_deref().unwrap_or(pointer),
                )
            }
        });
        Failure {
            advice: advice(refusal, imported),
            ..failure
        }
    }

    /// Adds the prices, the power cap and the units.
    fn add_to(&self, imported: &mut Imported) -> Result<(), Failure> {
        let (conventions, flags) = (&self.settings.conventions, &self.additions.prices);
        let read = |path| {
            read_file(path, conventions, |text, notes| {
                import::read_prices(&text, flags, conventions, notes)
            })
        };
        let series = flags.prices.as_deref().map(read).transpose()?;
        let mut notes = Vec::new();
        let added = imported.add(&self.additions, series.as_ref(), &mut notes);
        notes.iter().for_each(|note| console::remark("note", note));
        added.map_err(|error| Failure::new(Exit::BadInput, error))
    }

    fn fields(&self) -> Result<Document, Failure> {
        let fields = self.overrides.fields();
        let mut fields = fields.map_err(|error| Failure::new(Exit::BadInput, error))?;
        let conventions = &self.settings.conventions;
        if let Some(path) = &self.overrides.cost {
            read_file(path, conventions, |text, notes| {
                import::read_cost(&text, &mut fields, conventions, notes)
            })?;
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
            "energy_prices" => self.additions.prices.prices.as_deref(),
            _ => None,
        }
    }
}

/// The flags that may help, since a refusal speaks of fields.
fn advice(refusal: &Refusal, imported: &Imported) -> Vec<String> {
    let flags = match refusal.code {
        Code::Infeasible => "--on-infeasible drop schedules the jobs that fit",
        Code::NoPlanFound => {
            "--effort 10 searches longer; --on-infeasible drop plans the other jobs"
        }
        Code::InvalidRequest if refusal.detail.contains("`preemption") => {
            "--no-preemption sets `preemption` to false"
        }
        _ => return Vec::new(),
    };
    let is_crowded = matches!(refusal.code, Code::Infeasible | Code::NoPlanFound);
    let machines = imported.basis.overfilled().filter(|_| is_crowded);
    machines.into_iter().chain([flags.to_owned()]).collect()
}
