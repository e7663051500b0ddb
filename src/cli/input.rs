//! From files and flags to a request, by the path that the service takes.

use std::path::PathBuf;

use super::console::Manner;
use super::failure::Failure;
use super::files::{Disk, reading};
use super::output::Output;
use crate::Stop;
use crate::baseline::Basis;
use crate::import::{Files, Flags, Sources, import};
use crate::wire::{Code, Limits, Refusal, Request};

#[derive(clap::Args)]
pub(super) struct Input {
    /// A JSON problem, a job list, or an SWF or sacct log; - for stdin
    file: PathBuf,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub flags: Flags,
    #[command(flatten)]
    manner: Manner,
    #[command(flatten)]
    limits: Limits,
}

/// A valid problem, and what is known of where it came from.
pub(super) struct Loaded {
    pub request: Request,
    pub sources: Sources,
    pub basis: Basis,
}

impl Input {
    pub fn load(&self) -> Result<Loaded, Failure> {
        self.manner.apply()?;
        self.output.check(self.flags.files().chain([&*self.file]))?;
        let imported =
            reading(|files, notes| import(&self.file, &self.flags, files, &self.limits, notes))?;
        let (sources, basis) = (imported.sources, imported.basis);
        match imported.draft.judge(&Stop::new()) {
            Ok(request) => Ok(Loaded {
                request,
                sources,
                basis,
            }),
            Err(refusal) => Err(self.failure(&refusal, &sources, &basis)),
        }
    }

    /// A refusal in terms of the user's own files and flags.
    pub fn failure(&self, refusal: &Refusal, sources: &Sources, basis: &Basis) -> Failure {
        let file = Disk.name(&self.file);
        Failure {
            advice: advice(refusal, basis),
            ..Failure::refused(refusal, &file, |pointer| sources.locate(pointer))
        }
    }
}

/// The flags that may help, since a refusal speaks of fields.
fn advice(refusal: &Refusal, basis: &Basis) -> Vec<String> {
    let flags = match refusal.code {
        Code::Infeasible => {
            "--on-infeasible drop schedules the jobs that fit; late lets the others end late"
        }
        Code::NoPlanFound => {
            "--effort 10 searches longer; --on-infeasible drop plans the other jobs"
        }
        Code::InvalidRequest if refusal.detail.contains("`preemption") => {
            "--no-preemption sets `preemption` to false"
        }
        _ => return Vec::new(),
    };
    let is_crowded = matches!(refusal.code, Code::Infeasible | Code::NoPlanFound);
    let machines = basis.overfilled().filter(|_| is_crowded);
    machines.into_iter().chain([flags.to_owned()]).collect()
}
