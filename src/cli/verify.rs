//! `slackwatt verify`.

use std::path::PathBuf;
use std::time::Instant;

use super::console;
use super::failure::{Exit, Failure};
use super::files::{name, place, read_file, read_object};
use crate::Stop;
use crate::import::{Conventions, Document};
use crate::render::words::{counted, figure, moment, printable};
use crate::wire::schema::Verdict;
use crate::wire::{self, Limits, read_verification};

const MOST_VIOLATIONS_LISTED: usize = 20;

#[derive(clap::Args)]
pub(super) struct Args {
    /// A JSON problem or, without SCHEDULE, a request for POST /v1/verify; - for standard input
    file: PathBuf,
    /// A JSON object whose `machines` hold the segments, such as an answer of solve
    schedule: Option<PathBuf>,
    /// What to print [default: summary on a terminal, else json]
    #[arg(short, long)]
    format: Option<Format>,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// What POST /v1/verify answers
    Json,
    /// The energy and the first violations
    Summary,
}

pub(super) fn verify(args: &Args) -> Result<(), Failure> {
    let default = if console::is_terminal() {
        Format::Summary
    } else {
        Format::Json
    };
    let format = args.format.unwrap_or(default);
    let verdict = args.verdict().map_err(|failure| match format {
        Format::Json => console::print_document(failure),
        Format::Summary => failure,
    })?;
    match format {
        Format::Json => console::print_line(wire::json(&verdict))?,
        Format::Summary => console::print_line(summary(&verdict))?,
    }
    if !verdict.valid {
        let violations = counted(verdict.violation_count, "violation");
        return Err(Failure::new(
            Exit::NotValid,
            format!("the schedule has {violations}"),
        ));
    }
    Ok(())
}

impl Args {
    fn verdict(&self) -> Result<Verdict, Failure> {
        let request = self.request()?;
        let verdict = console::with_progress("Verifying".to_owned(), || {
            read_verification(
                request.as_bytes(),
                &self.limits,
                &Stop::new(),
                Instant::now(),
            )?
            .verify()
        });
        let file = name(&self.file);
        let locate = |pointer: &str| match (&self.schedule, pointer.strip_prefix("/problem")) {
            (None, _) => place(&file, pointer),
            (Some(_), Some(within)) => place(&file, within),
            (Some(schedule), None) => place(&name(schedule), pointer),
        };
        verdict.map_err(|refusal| Failure::refused(&refusal, &file, locate))
    }

    fn request(&self) -> Result<String, Failure> {
        let conventions = Conventions::default();
        let Some(schedule) = &self.schedule else {
            return read_file(&self.file, &conventions, |text, _| Ok(text));
        };
        let object = |path| read_object(path, &conventions);
        let mut request = Document::default();
        request.set_json("problem", object(&self.file)?.to_string());
        if let Some(machines) = object(schedule)?.get("machines") {
            request.set_json("machines", machines.to_owned());
        }
        Ok(request.to_string())
    }
}

fn summary(verdict: &Verdict) -> String {
    let mut lines = vec![format!(
        "Valid   {}",
        if verdict.valid { "yes" } else { "no" }
    )];
    let energies = [
        ("Energy", verdict.energy, "unknown"),
        ("Least", verdict.optimal_energy, "none: solve says why"),
        ("Excess", verdict.excess, "unknown"),
    ];
    for (label, energy, absent) in energies {
        lines.push(format!(
            "{label:8}{}",
            energy.map_or(absent.to_owned(), figure)
        ));
    }
    if !verdict.unscheduled.is_empty() {
        lines.push(format!(
            "Dropped {}",
            counted(verdict.unscheduled.len(), "job")
        ));
    }
    for violation in verdict.violations.iter().take(MOST_VIOLATIONS_LISTED) {
        let machine = violation
            .machine
            .as_ref()
            .map(|id| format!(" on machine {id}"));
        let (time, amount) = (moment(violation.time), figure(violation.amount));
        let line = format!(
            "At {time}{}: {} (by {amount})",
            machine.unwrap_or_default(),
            violation.message
        );
        lines.push(printable(&line, 200));
    }
    lines.join("\n")
}
