//! Prometheus metrics. Every label comes from a fixed set, never from a request.

use std::sync::{Arc, LazyLock};
use std::time::Duration;

use prometheus::{
    HistogramVec, IntCounter, IntCounterVec, IntGauge, IntGaugeVec, TextEncoder,
    register_histogram_vec, register_int_counter, register_int_counter_vec, register_int_gauge,
    register_int_gauge_vec,
};

use crate::Schedule;
use crate::server::admission::{Budget, Lane};
use crate::wire::{self, Code};

const BUCKETS: &[f64] = &[
    0.0001, 0.0005, 0.001, 0.005, 0.01, 0.05, 0.1, 0.25, 0.5, 1.0, 2.5, 5.0, 10.0, 30.0, 60.0,
];

static METRICS: LazyLock<Metrics> =
    LazyLock::new(|| Metrics::new().expect("the names are valid, and each is used once"));

struct Metrics {
    requests: IntCounterVec,
    request_seconds: HistogramVec,
    refusals: IntCounterVec,
    solve_seconds: HistogramVec,
    takeovers: IntCounter,
    unproved: IntCounter,
    stopped_early: IntCounter,
    queue_depth: IntGaugeVec,
    running: IntGaugeVec,
    inflight_bytes: IntGauge,
}

impl Metrics {
    fn new() -> prometheus::Result<Self> {
        let counter = |name, help| register_int_counter!(name, help);
        let counters = |name, labels, help| register_int_counter_vec!(name, help, labels);
        let histograms =
            |name, label, help| register_histogram_vec!(name, help, &[label], BUCKETS.to_vec());
        let gauge = |name, help| register_int_gauge!(name, help);
        let lane_gauges = |name, help| register_int_gauge_vec!(name, help, &["lane"]);
        Ok(Self {
            requests: counters(
                "slackwatt_requests_total",
                &["route", "status"],
                "Requests, by route and status; 499 is a client that hung up.",
            )?,
            request_seconds: histograms(
                "slackwatt_request_duration_seconds",
                "route",
                "Time from a request's headers to those of its answer.",
            )?,
            refusals: counters(
                "slackwatt_refusals_total",
                &["code"],
                "Error answers, by code.",
            )?,
            solve_seconds: histograms(
                "slackwatt_solve_duration_seconds",
                "solver",
                "Time in the solver for each schedule found.",
            )?,
            takeovers: counter(
                "slackwatt_engine_takeovers_total",
                "Times the published algorithm took over from the fast engine.",
            )?,
            unproved: counter(
                "slackwatt_unproved_solves_total",
                "Exact solves that could not prove their schedule optimal.",
            )?,
            stopped_early: counter(
                "slackwatt_searches_stopped_early_total",
                "Searches that the time limit ended with a plan.",
            )?,
            queue_depth: lane_gauges("slackwatt_queue_depth", "Requests waiting for a solver.")?,
            running: lane_gauges("slackwatt_running_solves", "Requests that hold a solver.")?,
            inflight_bytes: gauge(
                "slackwatt_inflight_bytes",
                "Bytes of bodies and answers in memory.",
            )?,
        })
    }
}

/// In Prometheus's text format.
pub fn render_metrics(lanes: &[Arc<Lane>], budget: &Budget) -> String {
    for lane in lanes {
        let name = [lane.class.name];
        let (waiting, running) = (lane.waiting() as i64, lane.running() as i64);
        METRICS.queue_depth.with_label_values(&name).set(waiting);
        METRICS.running.with_label_values(&name).set(running);
    }
    METRICS.inflight_bytes.set(budget.used() as i64);
    let text = TextEncoder::new().encode_to_string(&prometheus::gather());
    text.expect("a registry gathers no family without a name or a metric")
}

pub fn count_request(route: &str, status: u16, took: Duration) {
    let labels = [route, &status.to_string()];
    METRICS.requests.with_label_values(&labels).inc();
    let durations = METRICS.request_seconds.with_label_values(&[route]);
    durations.observe(took.as_secs_f64());
}

pub fn count_refusal(code: Code) {
    let labels = [wire::name_of(code)];
    METRICS.refusals.with_label_values(&labels).inc();
}

pub fn count_solve(schedule: &Schedule, took: Duration) {
    let solver = wire::name_of(wire::schema::SolverUsed::from(schedule.solver));
    let durations = METRICS.solve_seconds.with_label_values(&[solver]);
    durations.observe(took.as_secs_f64());
    METRICS.takeovers.inc_by(schedule.engine_takeovers as u64);
    if schedule.summary.stopped_early {
        METRICS.stopped_early.inc();
    }
}

pub fn count_unproved() {
    METRICS.unproved.inc();
}
