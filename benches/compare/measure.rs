//! Timing, memory, and the Markdown tables that show them.

use std::time::{Duration, Instant};

use slackwatt::{Options, Problem, Schedule, solve};

const ENOUGH_TIME: Duration = Duration::from_secs(1);
const ENOUGH_RUNS: usize = 25;

/// The least seconds over repeated runs, and the last result.
pub fn fastest<T>(mut run: impl FnMut() -> T) -> (f64, T) {
    let began = Instant::now();
    let (mut best, mut runs) = (f64::INFINITY, 0);
    loop {
        let (seconds, result) = timed(&mut run);
        best = best.min(seconds);
        runs += 1;
        if runs == ENOUGH_RUNS || began.elapsed() >= ENOUGH_TIME {
            return (best, result);
        }
    }
}

/// As [`fastest`] for two things, run by turns so that a busy spell of the machine hits both.
pub fn fastest_by_turns<A, B>(
    mut a: impl FnMut() -> A,
    mut b: impl FnMut() -> B,
) -> ((f64, A), (f64, B)) {
    const TURNS: usize = 5;
    let (mut best_a, mut best_b) = (timed(&mut a), timed(&mut b));
    for _ in 1..TURNS {
        best_a.0 = best_a.0.min(timed(&mut a).0);
        best_b.0 = best_b.0.min(timed(&mut b).0);
    }
    (best_a, best_b)
}

fn timed<T>(run: impl FnOnce() -> T) -> (f64, T) {
    let start = Instant::now();
    let result = run();
    (start.elapsed().as_secs_f64(), result)
}

/// Only an answer that carries its proof counts.
pub fn proved(problem: &Problem, options: &Options) -> Schedule {
    let schedule = solve(problem, options).expect("benchmarks are solvable");
    assert!(schedule.gap <= 1e-9, "the gap is {}", schedule.gap);
    schedule
}

pub fn timed_solve(problem: &Problem, options: &Options) -> (f64, Schedule) {
    fastest(|| proved(problem, options))
}

/// The most memory this process has held, in MiB; NaN outside Linux.
pub fn peak_memory() -> f64 {
    let read = || {
        let status = std::fs::read_to_string("/proc/self/status").ok()?;
        let value = status.split_once("VmHWM:")?.1.split_whitespace().next()?;
        value.parse::<f64>().ok()
    };
    read().map_or(f64::NAN, |kibibytes| kibibytes / 1024.0)
}

pub fn header(columns: &[&str]) {
    println!(
        "| {} |\n|{}",
        columns.join(" | "),
        "---|".repeat(columns.len())
    );
}

pub fn milliseconds(seconds: f64) -> String {
    let decimals = if seconds < 0.01 {
        2
    } else {
        usize::from(seconds < 0.1)
    };
    format!("{:.decimals$} ms", seconds * 1e3)
}
