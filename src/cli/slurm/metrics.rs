//! The Prometheus figures of `slackwatt slurm apply --every`.

use std::collections::HashMap;
use std::net::{SocketAddr, TcpListener};
use std::sync::LazyLock;
use std::time::SystemTime;
use std::{io, thread};

use axum::Router;
use axum::http::StatusCode;
use axum::routing::get;
use prometheus::{
    Gauge, GaugeVec, IntCounter, TextEncoder, register_gauge, register_gauge_vec,
    register_int_counter,
};

use crate::slurm::{Outcome, Report, Row};

static METRICS: LazyLock<Metrics> =
    LazyLock::new(|| Metrics::new().expect("the names are valid, and each is used once"));

struct Metrics {
    deferred: IntCounter,
    slowed: IntCounter,
    given_back: IntCounter,
    late: IntCounter,
    passes: IntCounter,
    failed_passes: IntCounter,
    last_success: GaugeVec,
    waiting: Gauge,
    backstops: Gauge,
    energy: GaugeVec,
    bill: GaugeVec,
}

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

/// Serves `/metrics` on a thread of its own, and returns the address.
pub(super) fn serve(address: SocketAddr) -> io::Result<SocketAddr> {
    let listener = TcpListener::bind(address)?;
    listener.set_nonblocking(true)?;
    let address = listener.local_addr()?;
    // The counters are there, at 0, before the first pass ends.
    LazyLock::force(&METRICS);

    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()?;
    let scrape = async || {
        let text = TextEncoder::new().encode_to_string(&prometheus::gather());
        text.map_err(|_| StatusCode::INTERNAL_SERVER_ERROR)
    };
    let routes = Router::new().route("/metrics", get(scrape));
    thread::spawn(move || {
        runtime.block_on(async {
            axum::serve(tokio::net::TcpListener::from_std(listener)?, routes).await
        })
    });
    Ok(address)
}

impl Metrics {
    fn new() -> prometheus::Result<Self> {
        let counter = |name, help| register_int_counter!(name, help);
        let gauge = |name, help| register_gauge!(name, help);
        let gauges = |name, labels: &[&str], help| register_gauge_vec!(name, help, labels);
        Ok(Self {
            deferred: counter(
                "slackwatt_slurm_jobs_deferred_total",
                "Jobs that were given a later start.",
            )?,
            slowed: counter(
                "slackwatt_slurm_jobs_slowed_total",
                "Jobs that were given a lower frequency.",
            )?,
            given_back: counter(
                "slackwatt_slurm_jobs_given_back_total",
                "Deferred or slowed jobs that were then left to Slurm, at top speed.",
            )?,
            late: counter(
                "slackwatt_slurm_jobs_late_total",
                "Deferred or slowed jobs that still waited when they could no longer end in time.",
            )?,
            passes: counter("slackwatt_slurm_passes_total", "Passes over the queue.")?,
            failed_passes: counter(
                "slackwatt_slurm_failed_passes_total",
                "Passes in which a file, the server or a call of Slurm failed.",
            )?,
            // Unlike a plain gauge, this one is absent until it is first set.
            last_success: gauges(
                "slackwatt_slurm_last_success_timestamp_seconds",
                &[],
                "When the last pass ended in which nothing failed.",
            )?,
            waiting: gauge(
                "slackwatt_slurm_deferred_jobs",
                "Jobs that wait for a start that Slackwatt set.",
            )?,
            backstops: gauge(
                "slackwatt_slurm_backstops",
                "Waiting jobs that hold a backstop.",
            )?,
            energy: gauges(
                "slackwatt_slurm_planned_energy_saving",
                &["unit"],
                "The energy that the last plans of all jobs so far were to save.",
            )?,
            bill: gauges(
                "slackwatt_slurm_planned_bill_saving",
                &["unit"],
                "The money or carbon that those plans were to save.",
            )?,
        })
    }
}

pub(super) fn count_pass(has_succeeded: bool) {
    METRICS.passes.inc();
    if has_succeeded {
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        let last_success = METRICS.last_success.with_label_values::<&str>(&[]);
        last_success.set(now.as_secs() as f64);
    } else {
        METRICS.failed_passes.inc();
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
        let waiting = in_force().filter(|row| row.is_deferred).count();
        let backstops = in_force().filter(|row| row.backstop.is_some()).count();
        METRICS.waiting.set(waiting as f64);
        METRICS.backstops.set(backstops as f64);
    }
}

/// Whether the job is as its row says: it was so already, or Slurm has taken the change.
fn is_in_force(row: &Row) -> bool {
    row.change.is_none() || row.is_applied
}

impl Counted {
    fn count_outcome(&mut self, row: &Row) {
        let count_once = |counter: &IntCounter, is_counted: &mut bool, applies: bool| {
            if applies && !*is_counted {
                counter.inc();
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
        count_once(&METRICS.deferred, &mut self.is_deferred, row.is_deferred);
        count_once(&METRICS.slowed, &mut self.is_slowed, is_slowed);
        if self.is_deferred || self.is_slowed {
            let is_free = matches!(row.outcome, Outcome::Left(_) | Outcome::GivenBack);
            count_once(&METRICS.given_back, &mut self.is_given_back, is_free);
            count_once(&METRICS.late, &mut self.is_late, row.is_late);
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
            let total = METRICS.energy.with_label_values(&[energy_scale.unit]);
            total.add(energy - self.energy);
        }
        if bill != self.bill {
            let total = METRICS.bill.with_label_values(&[bill_scale.unit]);
            total.add(bill - self.bill);
        }
        (self.energy, self.bill) = (energy, bill);
    }
}
