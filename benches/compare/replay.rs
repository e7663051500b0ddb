//! `slackwatt replay` on a generated log of about the size and load of KTH's SP2: 100 machines,
//! 85 jobs a day, and time limits that are mostly far too long.

use std::f64::consts::TAU;
use std::fs;
use std::process::Command;

use fastrand::Rng;
use serde_json::Value;

use crate::measure::{fastest, header};

const DAY: u64 = 86_400;
/// A Monday in 2024.
const FIRST: u64 = 1_704_067_200;
const JOBS_A_DAY: u64 = 85;

/// A name, the days of the log, and further flags.
const ROWS: [(&str, u64, &str); 4] = [
    ("four weeks", 28, ""),
    (
        "four weeks, half with deadlines",
        28,
        "--opt-in 50% --as-deadline",
    ),
    ("four weeks, following the service", 28, "--follow"),
    ("a year", 365, ""),
];

pub fn logs(shrink: usize) {
    header(&["log", "jobs", "busy", "saving", "time"]);
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let write = |name, text| fs::write(folder.path().join(name), text).expect("it is writable");
    write(
        "power.csv",
        include_str!("../../examples/power.csv").to_owned(),
    );
    for (name, days, flags) in ROWS {
        let days = days.div_ceil(shrink as u64);
        write("log.swf", log(days));
        write("prices.csv", prices(days + 14));
        let mut command = Command::new(env!("CARGO_BIN_EXE_slackwatt"));
        let args = format!("replay log.swf -c power.csv -p prices.csv -f json {flags}");
        command.args(args.split_whitespace()).current_dir(&folder);
        let (seconds, output) = fastest(|| command.output().expect("it is built"));
        let report: Value = serde_json::from_slice(&output.stdout).expect("a report is printed");
        let percent = |share: &Value| 100.0 * share.as_f64().expect("it is a number");
        let (jobs, row) = (&report["jobs"], &report["rows"][0]);
        let (busy, saving) = (percent(&row["busy"]), percent(&row["saving"]["share"]));
        println!("| {name} | {jobs} | {busy:.0}% | {saving:.1}% | {seconds:.1} s |");
    }
}

fn log(days: u64) -> String {
    let rng = &mut Rng::with_seed(1);
    let mut submits: Vec<_> = (0..days * JOBS_A_DAY)
        .map(|_| rng.u64(..days * DAY))
        .collect();
    submits.sort_unstable();
    let mut log = format!("; MaxProcs: 100\n; UnixStartTime: {FIRST}\n");
    for (id, submit) in submits.into_iter().enumerate() {
        let width = 1 << rng.u8(..7).min(rng.u8(..7));
        let run = (60.0 * 1200_f64.powf(rng.f64())) as u64;
        let limit = (run as f64 * 4_f64.powf(rng.f64().powi(2))) as u64;
        log +=
            &format!("{id} {submit} 0 {run} {width} -1 -1 {width} {limit} -1 1 1 1 -1 1 1 -1 -1\n");
    }
    log
}

fn prices(days: u64) -> String {
    let rng = &mut Rng::with_seed(2);
    let mut prices = "start,price (EUR/MWh)\n".to_owned();
    for hour in 0..24 * days {
        let price = 70.0 + 40.0 * (hour as f64 * TAU / 24.0).sin() + 20.0 * rng.f64();
        prices += &format!("{},{price:.2}\n", FIRST + 3600 * hour);
    }
    prices
}
