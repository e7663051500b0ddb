//! From files and flags to a request, by the path that the service takes.

use std::path::PathBuf;
use std::time::Instant;

use super::console::Manner;
use super::failure::Failure;
use super::files::{Disk, reading};
use super::output::Output;
use crate::Stop;
use crate::import::{Files, Flags, Imported, import};
use crate::wire::{Code, Limits, Refusal, Request, read_problem};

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

pub(super) struct Loaded {
    pub imported: Imported,
    pub request: Request,
}

impl Input {
    pub fn load(&self) -> Result<Loaded, Failure> {
        self.manner.apply()?;
        self.output.check(self.flags.files().chain([&*self.file]))?;
        let imported = reading(|files, notes| import(&self.file, &self.flags, files, notes))?;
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
        let failure = Failure::refused(refusal, &Disk.name(&self.file), |pointer| {
            self.flags.locate(pointer, &self.file, &Disk, imported)
        });
        Failure {
            advice: advice(refusal, imported),
            ..failure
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
