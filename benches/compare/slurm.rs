//! `slackwatt slurm plan` on long queues: the whole command, with Slurm's output played back.

use std::f64::consts::TAU;
use std::time::SystemTime;

use fastrand::Rng;
use serde_json::Value;

use crate::canned::{Canned, Waiting};
use crate::measure::{fastest, header, milliseconds};

/// A name, the share of jobs that are marked, the nodes for 10,000 jobs, and further flags.
const ROWS: [(&str, f64, usize, &str); 4] = [
    ("all marked", 1.0, 16_384, ""),
    ("all marked, cap at 80%", 1.0, 16_384, " --power-cap 80%"),
    ("a fifth marked", 0.2, 16_384, ""),
    ("all marked, more than fit", 1.0, 8192, ""),
];
const DELAYS: [&str; 4] = [
    "slackwatt=8h",
    "slackwatt=12h",
    "slackwatt=1d",
    "slackwatt=2d",
];

pub fn queues(shrink: usize) {
    let jobs = 10_000 / shrink;
    header(&[
        &format!("{jobs} pending jobs"),
        "nodes",
        "deferred or slowed",
        "time",
    ]);
    for (name, marked, nodes, flags) in ROWS {
        let nodes = (nodes / shrink).max(32);
        let cluster = cluster(jobs, marked, nodes);
        let args = format!("plan --cost power.csv --prices prices.csv --format json{flags}");
        let (seconds, output) = fastest(|| cluster.client(&args).output().expect("it is built"));
        let report: Value = serde_json::from_slice(&output.stdout).expect("a plan is printed");
        let rows = report["jobs"].as_array().expect("it lists jobs");
        let is_changed = |row: &&Value| {
            let is_deferred = row["calls"].to_string().contains("StartTime=");
            is_deferred || !row["khz"].is_null()
        };
        let changed = rows.iter().filter(is_changed).count();
        let time = milliseconds(seconds);
        println!(
            "| {name} | {nodes} | {changed} of {} | {time} |",
            rows.len()
        );
    }
}

/// Jobs of 1 to 16 nodes and 10 minutes to 10 hours, seven frequencies, and three days of prices
/// by the quarter of an hour.
fn cluster(jobs: usize, marked: f64, nodes: usize) -> Canned {
    let now = SystemTime::UNIX_EPOCH
        .elapsed()
        .unwrap_or_default()
        .as_secs();
    let (rng, cluster) = (&mut Rng::with_seed(1), Canned::new(nodes));
    let job = |_| Waiting {
        nodes: 1 << rng.u8(..5),
        minutes: (10.0 * 60_f64.powf(rng.f64())) as u32,
        submit: now - rng.u64(..3600),
        comment: (rng.f64() < marked).then(|| DELAYS[rng.usize(..DELAYS.len())]),
        name: "job",
    };
    cluster.set_queue(&(0..jobs).map(job).collect::<Vec<_>>());

    let levels = (1200..=2400).step_by(200).map(|megahertz| {
        let watts = 250.0 + 250.0 * (f64::from(megahertz) / 2400.0).powi(3);
        format!("{megahertz},{watts:.0}\n")
    });
    let levels: String = levels.collect();
    cluster.write(
        "power.csv",
        &format!("frequency (MHz),power (W)\nidle,200\n{levels}"),
    );
    let prices = (0..3 * 96).map(|quarter| {
        let price = 70.0 + 40.0 * (quarter as f64 * TAU / 96.0).sin() + 20.0 * rng.f64();
        format!("{},{price:.2}\n", now + 900 * quarter)
    });
    let prices: String = prices.collect();
    cluster.write("prices.csv", &format!("start,price (EUR/MWh)\n{prices}"));
    cluster
}
