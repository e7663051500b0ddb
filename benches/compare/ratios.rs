//! Two ways to do one thing, side by side.

use rayon::ThreadPoolBuilder;
use slackwatt::{Engine, OnInfeasible, Options, solve_json};

use crate::convex::{Opinion, Program};
use crate::measure::{fastest, fastest_by_turns, header, milliseconds, proved, timed_solve};
use crate::workloads::Family::{HeavyTail, Mixed, Nested, Parallel, Slots, Stream, Tables, Wide};
use crate::workloads::Workload;

const LARGE_JOBS: usize = 100_000;
const LARGE: [Workload; 9] = [
    Workload(Stream, 16),
    Workload(Stream, 256),
    Workload(Wide, 256),
    Workload(Nested, 16),
    Workload(Slots, 1024),
    Workload(HeavyTail, 256),
    Workload(Parallel, 256),
    Workload(Mixed, 256),
    Workload(Tables, 256),
];

fn ratio_header(slow: &str, fast: &str, note: &str) {
    header(&["workload × machines", "jobs", slow, fast, "ratio", note]);
}

fn ratio_row(workload: Workload, jobs: usize, slow: f64, fast: f64, note: String) {
    let ratio = slow / fast;
    let [slow, fast] = [slow, fast].map(milliseconds);
    println!("| {workload} | {jobs} | {slow} | {fast} | {ratio:.2} | {note} |");
}

/// Neither side's time includes stating the problem.
pub fn clarabel(shrink: usize) {
    let (workload, jobs) = (Workload(Stream, 16), 1000 / shrink);
    let case = workload.case(jobs);
    let program = Program::of(&case);
    let (theirs, opinion) = fastest(|| program.solve());
    let (ours, schedule) = timed_solve(&case.problem(), &Options::new());
    let difference = match opinion {
        Opinion::Least(energy) | Opinion::Roughly(energy) => {
            format!("{:.0e}", (energy / schedule.energy - 1.0).abs())
        }
        other => format!("Clarabel is {other:?}"),
    };
    ratio_header("Clarabel", "Slackwatt", "energies differ by");
    ratio_row(workload, jobs, theirs, ours, difference);
}

pub fn engines(shrink: usize) {
    let jobs = 2000 / shrink;
    ratio_header("published algorithm", "fast engine", "segments a job");
    for family in [Stream, Wide, Nested, Mixed, Tables] {
        let workload = Workload(family, 16);
        let problem = workload.case(jobs).problem();
        let [(slow, before), (fast, after)] = [Engine::Network, Engine::Auto].map(|engine| {
            let (seconds, schedule) = timed_solve(&problem, &Options::new().with_engine(engine));
            (seconds, schedule.summary.segments as f64 / jobs as f64)
        });
        ratio_row(
            workload,
            jobs,
            slow,
            fast,
            format!("{before:.1} against {after:.1}"),
        );
    }
}

pub fn threads(shrink: usize) {
    let jobs = LARGE_JOBS / shrink;
    ratio_header("one thread", "two threads", "same schedule");
    for workload in LARGE {
        let problem = workload.case(jobs).problem();
        let [single, double] = [1, 2].map(|threads| {
            let pool = ThreadPoolBuilder::new().num_threads(threads).build();
            pool.expect("threads can start")
        });
        let run = || proved(&problem, &Options::new());
        let ((one, alone), (two, shared)) =
            fastest_by_turns(|| single.install(run), || double.install(run));
        ratio_row(workload, jobs, one, two, (alone == shared).to_string());
    }
}

pub fn json(shrink: usize) {
    let jobs = LARGE_JOBS / shrink;
    ratio_header("bytes to bytes", "solving alone", "share of JSON");
    for workload in LARGE {
        let case = workload.case(jobs);
        let request = case.json().to_string();
        let problem = case.problem();
        let ((whole, status), (solving, _)) = fastest_by_turns(
            || solve_json(request.as_bytes(), &mut std::io::sink()),
            || proved(&problem, &Options::new()),
        );
        assert_eq!(status.ok(), Some(200));
        let share = format!("{:.0}%", 100.0 * (1.0 - solving / whole));
        ratio_row(workload, jobs, whole, solving, share);
    }
}

pub fn dropping(shrink: usize) {
    let jobs = 10_000 / shrink;
    ratio_header("a tenth too much work", "no top speed", "dropped");
    let options = Options::new().with_on_infeasible(OnInfeasible::Drop);
    for workload in [
        (Stream, 1),
        (Stream, 16),
        (Stream, 256),
        (Wide, 16),
        (Slots, 16),
    ] {
        let workload = Workload(workload.0, workload.1);
        let mut case = workload.case(jobs);
        for (job, priority) in case.jobs.iter_mut().zip((0..4).cycle()) {
            job.priority = priority;
        }
        let (unbounded, free) = timed_solve(&case.problem(), &options);

        // With no top speed the jobs take all the machine time that their windows hold.
        let available: f64 = free.jobs.iter().map(|job| job.processing_time).sum();
        let work: f64 = case.jobs.iter().map(|job| job.work).sum();
        let top_speed = work / (1.1 * available);
        case.curves[0] = case.curves[0].clone().at_most(top_speed);
        let (bounded, schedule) = timed_solve(&case.problem(), &options);
        ratio_row(
            workload,
            jobs,
            bounded,
            unbounded,
            schedule.unscheduled.len().to_string(),
        );
    }
}
