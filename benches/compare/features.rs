//! What each feature costs, against as many jobs without it.

use std::f64::consts::TAU;

use fastrand::Rng;
use slackwatt::{OnInfeasible, Options, solve};

use crate::case::Case;
use crate::curve::Curve;
use crate::measure::{fastest_by_turns, header, milliseconds, proved};
use crate::workloads::Family::{Parallel, Stream, Tables};
use crate::workloads::{DAY, HOUR, Workload, between};

const MACHINES: usize = 256;

pub fn against_plain(shrink: usize) {
    let jobs = 100_000 / shrink;
    let [stream, tables, parallel] =
        [Stream, Tables, Parallel].map(|family| Workload(family, MACHINES).case(jobs));
    let plain = Options::new;
    let one_speed = || plain().with_one_speed_per_job(true);
    let dropping = || plain().with_on_infeasible(OnInfeasible::Drop);
    let own_tables = with_own(&stream, table);

    header(&[
        "feature", "jobs", "with it", "plain", "ratio", "gap", "dropped",
    ]);
    row(
        "own curves",
        &with_own(&stream, power_law),
        plain(),
        &stream,
    );
    row("own tables", &own_tables, plain(), &stream);
    row("one speed", &tables, one_speed(), &stream);
    row("own tables, one speed", &own_tables, one_speed(), &stream);
    row(
        "drop, all priorities different",
        &overloaded(&stream),
        dropping(),
        &stream,
    );
    row(
        "drop, alternating priorities",
        &alternating(jobs),
        dropping(),
        &stream,
    );
    row(
        "1,000 times as wide, no segments",
        &widened(&parallel),
        plain().with_segments(false),
        &parallel,
    );
    row("energy prices", &priced(&stream), plain(), &stream);
}

fn row(feature: &str, case: &Case, options: Options, plain: &Case) {
    let (problem, plain) = (case.problem(), plain.problem());
    let ((with_it, schedule), (without, _)) = fastest_by_turns(
        || solve(&problem, &options).expect("benchmarks are solvable"),
        || proved(&plain, &Options::new()),
    );
    println!(
        "| {feature} | {} | {} | {} | {:.2} | {:.0e} | {} |",
        case.jobs.len(),
        milliseconds(with_it),
        milliseconds(without),
        with_it / without,
        schedule.gap,
        schedule.unscheduled.len(),
    );
}

fn power_law(rng: &mut Rng) -> Curve {
    Curve {
        static_power: between(rng, 0.0, 0.2),
        ..Curve::power_law(between(rng, 0.5, 2.0), between(rng, 2.0, 3.0))
    }
}

fn table(rng: &mut Rng) -> Curve {
    let level = |speed: f64| {
        let power = (0.1 + speed.powi(3)) * between(rng, 0.8, 1.2);
        (speed * between(rng, 0.95, 1.05), power)
    };
    Curve::table(&[0.4, 0.8, 1.2, 1.8, 2.5].map(level))
}

fn with_own(case: &Case, curve: fn(&mut Rng) -> Curve) -> Case {
    let (mut case, rng) = (case.clone(), &mut Rng::with_seed(2));
    case.curves = case.jobs.iter().map(|_| curve(rng)).collect();
    (case.jobs.iter_mut().zip(0..)).for_each(|(job, index)| job.curve = index);
    case
}

/// The stream keeps its machines busy at speed 1 on average.
fn overloaded(case: &Case) -> Case {
    let (mut case, rng) = (case.clone(), &mut Rng::with_seed(2));
    case.curves[0].max_speed = 0.9;
    (case.jobs.iter_mut()).for_each(|job| job.priority = rng.i32(..));
    case
}

/// By falling priority: a tiny job, then one that would just have fitted without it, and so on.
fn alternating(jobs: usize) -> Case {
    let (end, machines) = (jobs as f64, MACHINES as f64);
    let pair =
        |taken: usize| [1.0, machines * end - taken as f64 - 0.5].map(|work| (0.0, end, work));
    let windows: Vec<_> = (0..jobs / 2).flat_map(pair).collect();
    let mut case = Case::new(MACHINES, Curve::cubic().at_most(1.0), &windows);
    for (job, turn) in case.jobs.iter_mut().zip(0..) {
        (job.width, job.priority) = (MACHINES, -turn);
    }
    case
}

fn widened(case: &Case) -> Case {
    const FACTOR: usize = 1000;
    let mut case = case.clone();
    case.machines = vec![Vec::new(); FACTOR * case.machines.len()];
    for job in &mut case.jobs {
        (job.width, job.work) = (FACTOR * job.width, FACTOR as f64 * job.work);
    }
    case
}

/// Quarter-hour prices on a daily cycle.
fn priced(case: &Case) -> Case {
    const STEP: f64 = HOUR / 4.0;
    let (mut case, rng) = (case.clone(), &mut Rng::with_seed(2));
    let end = case.jobs.iter().map(|job| job.deadline).fold(0.0, f64::max);
    let starts = (0..)
        .map(|step| f64::from(step) * STEP)
        .take_while(|&start| start < end);
    let step = |start: f64| {
        (
            start,
            start + STEP,
            1.0 + 0.5 * f64::sin(TAU * start / DAY) + between(rng, -0.2, 0.2),
        )
    };
    case.prices = starts.map(step).collect();
    case
}
