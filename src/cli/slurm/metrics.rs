//! The Prometheus figures of `slackwatt slurm apply --every`.

use std::collections::HashMap;
use std::net::{SocketAddr, TcpListener};
use std::time::SystemTime;
use std::{io, thread};

use axum::Router;
use axum::routing::get;
use metrics::{counter, describe_counter, describe_gauge, gauge};
use metrics_exporter_prometheus::PrometheusBuilder;

use crate::slurm::{Outcome, Report, Row};

const DEFERRED: &str = "slackwatt_slurm_jobs_deferred_total";
const SLOWED: &str = "slackwatt_slurm_jobs_slowed_total";
const GIVEN_BACK: &str = "slackwatt_slurm_jobs_given_back_total";
const LATE: &str = "slackwatt_slurm_jobs_late_total";
const PASSES: &str = "slackwatt_slurm_passes_total";
const FAILED_PASSES: &str = "slackwatt_slurm_failed_passes_total";
const LAST_SUCCESS: &str = "slackwatt_slurm_last_success_timestamp_seconds";
const WAITING: &str = "slackwatt_slurm_deferred_jobs";
const BACKSTOPS: &str = "slackwatt_slurm_backstops";
const ENERGY: &str = "slackwatt_slurm_planned_energy_saving";
const BILL: &str = "slackwatt_slurm_planned_bill_saving";

/// Counts each job once, however many passes see it.
#[derive(Default)]
pub(super) struct Tally {
    /// By the id of each marked job that waits.
    jobs: HashMap<String, Counted>,
}

#[derive(Default)]
struct Counted {
    is_deferred: bool,
    is_slowed: bool,
    is_given_back: bool,
    is_late: bool,
    /// The savings of its latest plan, which the gauges hold.
    energy: f64,
    bill: f64,
}

/// Serves `/metrics` on a thread of its own, and returns the address. Call it once in a process.
pub(super) fn serve(address: SocketAddr) -> io::Result<SocketAddr> {
    let listener = TcpListener::bind(address)?;
    listener.set_nonblocking(true)?;
    let address = listener.local_addr()?;
    let figures = PrometheusBuilder::new().install_recorder();
    let figures = figures.map_err(io::Error::other)?;
    describe();

    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()?;
    let routes = Router::new().route("/metrics", get(move || async move { figures.render() }));
    thread::spawn(move || {
        runtime.block_on(async {
            axum::serve(tokio::net::TcpListener::from_std(listener)?, routes).await
        })
    });
    Ok(address)
}

fn describe() {
    for (name, text) in [
        (DEFERRED, "Jobs that were given a later start."),
        (SLOWED, "Jobs that were given a lower frequency."),
        (
            GIVEN_BACK,
            "Deferred or slowed jobs that were then left to Slurm, at top speed.",
        ),
        (
            LATE,
            "Deferred or slowed jobs that still waited when they could no longer end in time.",
        ),
        (PASSES, "Passes over the queue."),
        (
            FAILED_PASSES,
            "Passes in which a file, the server or a call of Slurm failed.",
        ),
    ] {
        describe_counter!(name, text);
        counter!(name).increment(0);
    }
    describe_gauge!(
        LAST_SUCCESS,
        "When the last pass ended in which nothing failed."
    );
    describe_gauge!(WAITING, "Jobs that wait for a start that Slackwatt set.");
    describe_gauge!(BACKSTOPS, "Waiting jobs that hold a backstop.");
    describe_gauge!(
        ENERGY,
        "The energy that the last plans of all jobs so far were to save."
    );
    describe_gauge!(BILL, "The money or carbon that those plans were to save.");
}

pub(super) fn count_pass(has_succeeded: bool) {
    counter!(PASSES).increment(1);
    if has_succeeded {
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        gauge!(LAST_SUCCESS).set(now.as_secs() as f64);
    } else {
        counter!(FAILED_PASSES).increment(1);
    }
}

impl Tally {
    /// A job that has left the queue keeps its share of the savings.
    pub fn count(&mut self, report: &Report) {
        let mut before = std::mem::take(&mut self.jobs);
        for row in &report.rows {
            let mut counted = before.remove(&row.id).unwrap_or_default();
            if is_in_force(row) {
                counted.count_outcome(row);
                counted.count_saving(row, report);
            }
            self.jobs.insert(row.id.clone(), counted);
        }
        let in_force = || report.rows.iter().filter(|row| is_in_force(row));
        gauge!(WAITING).set(in_force().filter(|row| row.is_deferred).count() as f64);
        gauge!(BACKSTOPS).set(in_force().filter(|row| row.backstop.is_some()).count() as f64);
    }
}

/// Whether the job is as its row says: it was so already, or Slurm has taken the change.
fn is_in_force(row: &Row) -> bool {
    row.change.is_none() || row.is_applied
}

impl Counted {
    fn count_outcome(&mut self, row: &Row) {
        let count_once = |name: &'static str, is_counted: &mut bool, applies: bool| {
            if applies && !*is_counted {
                counter!(name).increment(1);
                *is_counted = true;
            }
        };
        let is_slowed = matches!(
            row.outcome,
            Outcome::Planned {
                kilohertz: Some(_),
                ..
            }
        );
        count_once(DEFERRED, &mut self.is_deferred, row.is_deferred);
        count_once(SLOWED, &mut self.is_slowed, is_slowed);
        if self.is_deferred || self.is_slowed {
            let is_free = matches!(row.outcome, Outcome::Left(_) | Outcome::GivenBack);
            count_once(GIVEN_BACK, &mut self.is_given_back, is_free);
            count_once(LATE, &mut self.is_late, row.is_late);
        }
    }

    fn count_saving(&mut self, row: &Row, report: &Report) {
        let energy_scale = report.units.energy_scale(f64::MAX);
        let bill_scale = report.units.bill_scale();
        let (energy, bill) = match (row.outcome, row.saving) {
            (_, Some(saving)) => (saving.energy, saving.bill.unwrap_or(0.0)),
            (Outcome::Left(_) | Outcome::GivenBack, None) => (0.0, 0.0),
            // The plan stands, though this pass could not price it.
            _ => return,
        };
        let (energy, bill) = (energy * energy_scale.factor, bill * bill_scale.factor);
        if energy != self.energy {
            gauge!(ENERGY, "unit" => energy_scale.unit).increment(energy - self.energy);
        }
        if bill != self.bill {
            gauge!(BILL, "unit" => bill_scale.unit).increment(bill - self.bill);
        }
        (self.energy, self.bill) = (energy, bill);
    }
}
