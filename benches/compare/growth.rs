//! How time and memory grow with the number of jobs.

use std::path::Path;
use std::process::{Command, Stdio};

use slackwatt::{Engine, Options, Solver};

use crate::measure::{header, milliseconds, peak_memory, proved, timed_solve};
use crate::plot;
use crate::workloads::Family::{Deep, HeavyTail, Nested, Parallel, Slots, Stream, Tables, Wide};
use crate::workloads::Workload;

const ROWS: [Workload; 10] = [
    Workload(Wide, 1),
    Workload(Stream, 16),
    Workload(Stream, 256),
    Workload(Wide, 16),
    Workload(Wide, 256),
    Workload(Nested, 16),
    Workload(Slots, 1024),
    Workload(HeavyTail, 256),
    Workload(Parallel, 256),
    Workload(Tables, 256),
];

pub fn fast_engine(shrink: usize, plot: Option<&Path>) {
    let sizes = [10_000, 100_000, 1_000_000].map(|jobs| jobs / shrink);
    let [small, medium, large] = sizes.map(|jobs| format!("{jobs} jobs"));
    header(&[
        "workload × machines",
        &small,
        &medium,
        &large,
        "time grows",
        "memory grows",
    ]);
    let mut lines = Vec::new();
    for (row, workload) in ROWS.iter().enumerate() {
        let samples = sizes.map(|jobs| sample_in_child("--growth-sample", row, jobs));
        println!("| {workload} | {} |", cells(samples));
        let points = sizes
            .iter()
            .zip(samples)
            .map(|(&jobs, [seconds, _])| (jobs as f64, seconds));
        lines.push((workload.to_string(), points.collect()));
    }
    if let Some(path) = plot {
        plot::time_against_jobs(path, &lines).expect("the plot can be written");
    }
}

/// The time and memory at three sizes, and how each grows.
pub fn cells(samples: [[f64; 2]; 3]) -> String {
    let cells =
        samples.map(|[seconds, memory]| format!("{}, {memory:.0} MiB", milliseconds(seconds)));
    let steps = [0, 1].map(|figure| {
        let [small, medium, large] = samples.map(|sample| sample[figure]);
        format!("{:.1}×, {:.1}×", medium / small, large / medium)
    });
    format!("{} | {}", cells.join(" | "), steps.join(" | "))
}

/// Seconds and MiB. A process's peak memory never falls, so each sample needs its own.
pub fn sample_in_child(flag: &str, row: usize, jobs: usize) -> [f64; 2] {
    let output = Command::new(std::env::current_exe().expect("this program has a path"))
        .args([flag, &row.to_string(), &jobs.to_string()])
        .stderr(Stdio::inherit())
        .output()
        .expect("this program can start");
    let text = String::from_utf8_lossy(&output.stdout);
    let (seconds, memory) = text.trim().split_once(' ').expect("the sample succeeded");
    [seconds, memory].map(|number| number.parse().expect("samples are numbers"))
}

/// The memory is that of the problem, one solve and its answer, less what an empty run holds.
pub fn print_sample(row: usize, jobs: usize) {
    let at_start = peak_memory();
    let problem = ROWS[row].case(jobs).problem();
    proved(&problem, &Options::new());
    let memory = peak_memory() - at_start;
    let (seconds, _) = timed_solve(&problem, &Options::new());
    println!("{seconds} {memory}");
}

pub fn published_algorithms(shrink: usize) {
    header(&[
        "solver",
        "bound",
        "workload × machines",
        "jobs",
        "time",
        "exponent",
        "last doubling",
    ]);
    let solvers = [
        (Solver::SingleMachine, 2, 1),
        (Solver::ParallelJobDependent, 4, 8),
        (Solver::ParallelCommonCost, 3, 8),
    ];
    for (solver, bound, machines) in solvers {
        let options = Options::new()
            .with_solver(solver)
            .with_engine(Engine::Network);
        for family in [Stream, Wide, Nested, Deep] {
            let workload = Workload(family, machines);
            let sizes = [100, 400, 800].map(|jobs| jobs / shrink);
            let [first, half, last] =
                sizes.map(|jobs| timed_solve(&workload.case(jobs).problem(), &options).0);
            println!(
                "| {solver:?} | {bound} | {workload} | {} to {} | {} to {} | {:.2} | {:.2} |",
                sizes[0],
                sizes[2],
                milliseconds(first),
                milliseconds(last),
                (last / first).log(8.0),
                (last / half).log2(),
            );
        }
    }
}
