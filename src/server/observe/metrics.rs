//! Prometheus metrics. Every label comes from a fixed set, never from a request.

use std::io;
use std::sync::Arc;
use std::time::Duration;

use metrics::{counter, describe_counter, describe_gauge, describe_histogram, gauge, histogram};
use metrics_exporter_prometheus::{PrometheusBuilder, PrometheusHandle};

use crate::Schedule;
use crate::server::admission::{Budget, Lane};
use crate::wire::{self, Code};

const REQUESTS: &str = "slackwatt_requests_total";
const REQUEST_SECONDS: &str = "slackwatt_request_duration_seconds";
const REFUSALS: &str = "slackwatt_refusals_total";
const SOLVE_SECONDS: &str = "slackwatt_solve_duration_seconds";
const TAKEOVERS: &str = "slackwatt_engine_takeovers_total";
const UNPROVED: &str = "slackwatt_unproved_solves_total";
const STOPPED_EARLY: &str = "slackwatt_searches_stopped_early_total";
const QUEUE_DEPTH: &str = "slackwatt_queue_depth";
const RUNNING: &str = "slackwatt_running_solves";
const INFLIGHT_BYTES: &str = "slackwatt_inflight_bytes";

const BUCKETS: &[f64] = &[
    0.0001, 0.0005, 0.001, 0.005, 0.01, 0.05, 0.1, 0.25, 0.5, 1.0, 2.5, 5.0, 10.0, 30.0, 60.0,
];

pub struct Metrics(PrometheusHandle);

impl Metrics {
    /// Once in a process.
    pub fn install() -> io::Result<Self> {
        let builder = PrometheusBuilder::new().set_buckets(BUCKETS);
        let handle = builder.and_then(PrometheusBuilder::install_recorder);
        let handle = handle.map_err(io::Error::other)?;
        describe_counter!(
            REQUESTS,
            "Requests, by route and status; 499 is a client that hung up."
        );
        describe_histogram!(
            REQUEST_SECONDS,
            "Time from a request's headers to those of its answer."
        );
        describe_counter!(REFUSALS, "Error answers, by code.");
        describe_histogram!(SOLVE_SECONDS, "Time in the solver for each schedule found.");
        describe_counter!(
            TAKEOVERS,
            "Times the published algorithm took over from the fast engine."
        );
        describe_counter!(
            UNPROVED,
            "Exact solves that could not prove their schedule optimal."
        );
        describe_counter!(
            STOPPED_EARLY,
            "Searches that the time limit ended with a plan."
        );
        describe_gauge!(QUEUE_DEPTH, "Requests waiting for a solver.");
        describe_gauge!(RUNNING, "Requests that hold a solver.");
        describe_gauge!(INFLIGHT_BYTES, "Bytes of bodies and answers in memory.");
        for rare in [TAKEOVERS, UNPROVED, STOPPED_EARLY] {
            counter!(rare).increment(0);
        }
        Ok(Self(handle))
    }

    /// Histograms keep every sample until this folds them into their buckets.
    pub fn upkeep(&self) -> impl Future<Output = ()> + use<> {
        let handle = self.0.clone();
        async move {
            loop {
                tokio::time::sleep(Duration::from_secs(1)).await;
                handle.run_upkeep();
            }
        }
    }

    pub fn render(&self, lanes: &[Arc<Lane>], budget: &Budget) -> String {
        for lane in lanes {
            gauge!(QUEUE_DEPTH, "lane" => lane.class.name).set(lane.waiting() as f64);
            gauge!(RUNNING, "lane" => lane.class.name).set(lane.running() as f64);
        }
        gauge!(INFLIGHT_BYTES).set(budget.used() as f64);
        self.0.render()
    }
}

pub fn count_request(route: &str, status: u16, took: Duration) {
    counter!(REQUESTS, "route" => route.to_owned(), "status" => status.to_string()).increment(1);
    histogram!(REQUEST_SECONDS, "route" => route.to_owned()).record(took);
}

pub fn count_refusal(code: Code) {
    counter!(REFUSALS, "code" => wire::name_of(code)).increment(1);
}

pub fn count_solve(schedule: &Schedule, took: Duration) {
    let solver = wire::name_of(wire::schema::SolverUsed::from(schedule.solver));
    histogram!(SOLVE_SECONDS, "solver" => solver).record(took);
    counter!(TAKEOVERS).increment(schedule.engine_takeovers as u64);
    counter!(STOPPED_EARLY).increment(schedule.summary.stopped_early.into());
}

pub fn count_unproved() {
    counter!(UNPROVED).increment(1);
}
