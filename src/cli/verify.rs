//! `slackwatt verify`.

use std::path::PathBuf;
use std::time::Instant;

use serde_json::value::RawValue;

use super::console::{self, Manner};
use super::failure::{Exit, Failure};
use super::files::{Disk, reading};
use super::output::Output;
use super::style::{BAD, GOOD, label};
use super::summary::bill_label;
use crate::Stop;
use crate::import::{Conventions, Files, ImportError, place};
use crate::units::Units;
use crate::wire::schema::{Relaxation, Verdict};
use crate::wire::{self, Limits, read_verification};
use crate::words::{counted, figure, printable};

const MOST_VIOLATIONS_LISTED: usize = 20;

#[derive(clap::Args)]
pub(super) struct Args {
    /// A JSON problem or, alone, a request for /v1/verify; - for stdin
    file: PathBuf,
    /// An answer of solve, or any JSON with its machines and segments
    schedule: Option<PathBuf>,
    /// What to print [default: summary on a terminal, else json]
    #[arg(short, long)]
    format: Option<Format>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    conventions: Conventions,
    #[command(flatten)]
    manner: Manner,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// What POST /v1/verify answers
    Json,
    /// The energy, the bill and the first violations
    Summary,
}

/// All of an answer that is checked.
#[derive(serde::Deserialize)]
#[serde(expecting = "a JSON object")]
struct Answer {
    machines: Option<Box<RawValue>>,
}

pub(super) fn verify(args: &Args) -> Result<(), Failure> {
    let output = &args.output;
    args.manner.apply()?;
    output.check(
        [Some(&*args.file), args.schedule.as_deref()]
            .into_iter()
            .flatten(),
    )?;
    let format = (args.format).unwrap_or_else(|| output.format(Format::Summary, Format::Json));
    let (verdict, mut units) = args.verdict().map_err(|failure| match format {
        Format::Json => output.print_document(failure),
        Format::Summary => failure,
    })?;
    units.time_zone = args.conventions.time_zone.clone().or(units.time_zone);
    match format {
        Format::Json => output.open()?.line(wire::json(&verdict))?,
        Format::Summary => output.open()?.styled(&summary(&verdict, &units))?,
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
    fn verdict(&self) -> Result<(Verdict, Units), Failure> {
        let request = self.request()?;
        let verdict = console::with_progress("Verifying".to_owned(), || {
            let verification = read_verification(
                request.as_bytes(),
                &self.limits,
                &Stop::new(),
                Instant::now(),
            )?;
            Ok((verification.verify()?, verification.request.units))
        });
        let file = Disk.name(&self.file);
        let locate = |pointer: &str| match (&self.schedule, pointer.strip_prefix("/problem")) {
            (None, _) => place(&file, pointer),
            (Some(_), Some(within)) => place(&file, within),
            (Some(schedule), None) => place(&Disk.name(schedule), pointer),
        };
        verdict.map_err(|refusal| Failure::refused(&refusal, &file, locate))
    }

    fn request(&self) -> Result<String, Failure> {
        let conventions = &self.conventions;
        reading(|files, notes| {
            let Some(schedule) = &self.schedule else {
                return files.read(&self.file, conventions, notes, |text, _| Ok(text));
            };
            // Each file is parsed alone, so that broken syntax is reported with its own line.
            let problem = files.read(&self.file, conventions, notes, |text, _| {
                RawValue::from_string(text).map_err(ImportError::from)
            })?;
            let answer: Answer = files.read(schedule, conventions, notes, |text, _| {
                Ok(serde_json::from_str(&text)?)
            })?;
            Ok(match answer.machines {
                Some(machines) => format!(r#"{{"problem": {problem}, "machines": {machines}}}"#),
                None => format!(r#"{{"problem": {problem}}}"#),
            })
        })
    }
}

fn summary(verdict: &Verdict, units: &Units) -> String {
    let (style, answer) = if verdict.valid {
        (GOOD, "yes")
    } else {
        (BAD, "no")
    };
    let mut lines = vec![format!("{}{style}{answer}{style:#}", label("Valid"))];
    let is_priced = verdict.bill.or(verdict.optimal_bill).is_some();
    let total = |amount| {
        if is_priced {
            units.bill(amount)
        } else {
            units.energy(amount)
        }
    };
    let mut add = |name: &str, text: Option<String>, absent: &str| {
        lines.push(label(name) + text.as_deref().unwrap_or(absent));
    };
    add(
        "Energy",
        verdict.energy.map(|energy| units.energy(energy)),
        "unknown",
    );
    if is_priced {
        add(bill_label(units), verdict.bill.map(total), "unknown");
    }
    let (at_most, easier) = match verdict.relaxation {
        None => ("", ""),
        Some(Relaxation::Preemption) => ("at most ", ", with free preemption"),
        Some(Relaxation::CostsApart) => ("at most ", ", if each cost function had all machines"),
        Some(Relaxation::FreeSleep) => ("at most ", ", if sleep began and ended for free"),
    };
    let least = verdict.optimal_bill.or(verdict.optimal_energy);
    add(
        "Least",
        least.map(|least| total(least) + easier),
        "none: solve says why",
    );
    add(
        "Excess",
        verdict
            .excess
            .map(|excess| format!("{at_most}{}", total(excess))),
        "unknown",
    );
    if !verdict.unscheduled.is_empty() {
        lines.push(format!(
            "{}{}",
            label("Dropped"),
            counted(verdict.unscheduled.len(), "job")
        ));
    }
    for violation in verdict.violations.iter().take(MOST_VIOLATIONS_LISTED) {
        let machine = violation
            .machine
            .as_ref()
            .map(|id| format!(" on machine {id}"));
        let (time, amount) = (
            units.moment_with_zone(violation.time),
            figure(violation.amount),
        );
        let line = format!(
            "At {time}{}: {} (by {amount})",
            machine.unwrap_or_default(),
            violation.message
        );
        lines.push(printable(&line, 200));
    }
    lines.join("\n")
}
