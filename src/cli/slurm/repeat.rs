//! `slackwatt slurm apply --every`.

use std::net::SocketAddr;
use std::thread;
use std::time::{Duration, Instant};

use super::Client;
use super::metrics::{self, Tally};
use super::show::{self, Shown};
use crate::cli::console;
use crate::cli::failure::{Exit, Failure};
use crate::slurm::Error;

/// A file that is being written or a server that restarts is back by then.
const SECOND_TRY: Duration = Duration::from_secs(30);

/// Prints what changes, and each remark when it first applies. No failure of a pass ends it.
pub(super) fn repeat(
    client: &Client,
    every: Duration,
    metrics_address: Option<SocketAddr>,
) -> Result<(), Failure> {
    if client.args.flags.files().any(|file| file == "-") {
        let message = "--every reads its files anew, so none can be standard input";
        return Err(Failure::new(Exit::BadInput, message));
    }
    if let Some(address) = metrics_address {
        let address = metrics::serve(address)
            .map_err(|error| Failure::new(Exit::Failed, format!("--metrics {address}: {error}")))?;
        console::remark("note", &format!("figures are at http://{address}/metrics"));
    }
    let mut tally = Tally::default();
    let (mut told, mut has_failed) = (Vec::new(), false);
    loop {
        let began = Instant::now();
        let mut remarks = Remarks::default();
        let passed = pass(client, has_failed, &mut tally, &mut remarks);
        let is_first_failure = passed.is_err() && !has_failed;
        has_failed = passed.is_err();
        remarks
            .errors
            .extend(passed.err().map(|error| error.to_string()));
        metrics::count_pass(remarks.errors.is_empty());

        let notes = remarks.notes.into_iter().map(|note| ("note", note));
        let errors = remarks.errors.into_iter().map(|error| ("error", error));
        let remarks: Vec<_> = notes.chain(errors).collect();
        for (label, text) in remarks.iter().filter(|&remark| !told.contains(remark)) {
            console::remark(label, text);
        }
        told = remarks;
        let pause = if is_first_failure {
            SECOND_TRY.min(every)
        } else {
            every
        };
        thread::sleep(pause.saturating_sub(began.elapsed()));
    }
}

#[derive(Default)]
struct Remarks {
    notes: Vec<String>,
    errors: Vec<String>,
}

/// If planning fails for the second time in a row, the jobs that wait for it get to run.
fn pass(
    client: &Client,
    has_failed: bool,
    tally: &mut Tally,
    remarks: &mut Remarks,
) -> Result<(), Error> {
    let pass = client.read()?;
    let (mut report, planned) = match client.plan(&pass, &mut remarks.notes) {
        Ok(report) => (report, Ok(())),
        Err(error) if has_failed => (pass.without_plan(), Err(error)),
        Err(error) => return Err(error),
    };
    let refusals = client.apply(&mut report);
    tally.count(&report);
    remarks.notes.extend(show::notes(&report));
    if report.rows.iter().any(|row| row.is_applied)
        && let Err(failure) = client.print(&report, Shown::Changes)
    {
        remarks.errors.extend(failure.messages);
    }
    remarks.errors.extend(refusals?);
    planned
}
