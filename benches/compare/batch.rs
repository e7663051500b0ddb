//! The planner for plans without preemption: its gap against effort, and how it grows.

use fastrand::Rng;
use slackwatt::{Cost, Hint, Job, Options, Problem, Schedule, solve};

use crate::growth::{self, sample_in_child};
use crate::measure::{fastest, header, milliseconds, peak_memory};

const HOUR: f64 = 3600.0;
const MACHINES: usize = 128;
const IDLE_POWER: f64 = 100.0;
const TOP_POWER: f64 = 200.0;

/// A name, and whether there are hourly prices and a power cap.
const ROWS: [(&str, bool, bool); 3] = [
    ("flat price", false, false),
    ("hourly prices", true, false),
    ("hourly prices, cap at 90%", true, true),
];

pub fn planner(shrink: usize) {
    let (jobs, efforts) = (3000 / shrink, [0.0625, 0.25, 1.0, 4.0]);
    let names = efforts.map(|effort| format!("effort {effort}"));
    header(&[
        &format!("gap on {jobs} jobs"),
        &names[0],
        &names[1],
        &names[2],
        &names[3],
    ]);
    for (row, (name, ..)) in ROWS.iter().enumerate() {
        let problem = problem(row, jobs);
        let cells = efforts.map(|effort| {
            let (seconds, schedule) = fastest(|| plan(&problem, effort));
            format!("{:.2}%, {}", 100.0 * schedule.gap, milliseconds(seconds))
        });
        println!("| {name} | {} |", cells.join(" | "));
    }

    println!();
    let sizes = [2_000, 20_000, 200_000].map(|jobs| jobs / shrink);
    let [small, medium, large] = sizes.map(|jobs| format!("{jobs} jobs"));
    header(&[
        "effort 1",
        &small,
        &medium,
        &large,
        "time grows",
        "memory grows",
    ]);
    for (row, (name, ..)) in ROWS.iter().enumerate() {
        let samples = sizes.map(|jobs| sample_in_child("--batch-sample", row, jobs));
        println!("| {name} | {} |", growth::cells(samples));
    }
}

/// The seconds and MiB of one plan, as [`sample_in_child`] reads them.
pub fn print_sample(row: usize, jobs: usize) {
    let at_start = peak_memory();
    let problem = problem(row, jobs);
    let (seconds, _) = fastest(|| plan(&problem, 1.0));
    println!("{seconds} {}", peak_memory() - at_start);
}

fn plan(problem: &Problem, effort: f64) -> Schedule {
    let options = Options::new().with_preemption(false).with_effort(effort);
    solve(problem, &options).expect("the hints are a plan")
}

/// The log of a first come, first served cluster at top speed, with its starts as hints. Run times
/// go from a minute to 17 hours, and each job is due twice its run time after its logged start.
fn problem(row: usize, jobs: usize) -> Problem {
    let (_, is_priced, is_capped) = ROWS[row];
    let (rng, mut problem) = (&mut Rng::with_seed(1), Problem::new());
    problem.add_machines(MACHINES);
    problem.set_idle_power(IDLE_POWER);
    let level = |speed: f64| (speed, 125.0 + (TOP_POWER - 125.0) * speed.powi(3));
    problem.set_default_cost(Cost::table(
        (4..=10).map(|tenths| level(f64::from(tenths) / 10.0)),
    ));

    let cap = 0.9 * TOP_POWER * MACHINES as f64;
    let under_cap = (cap - IDLE_POWER * MACHINES as f64) / (TOP_POWER - IDLE_POWER);
    let mut free_at = vec![
        0.0;
        if is_capped {
            under_cap as usize
        } else {
            MACHINES
        }
    ];
    let (mut submit, mut start, mut end) = (0.0, 0.0, 0.0);
    for job in 0..jobs {
        submit += (-0.7 * HOUR * (1.0 - rng.f64()).ln()).round();
        let (duration, width) = ((60.0 * 1024_f64.powf(rng.f64())).round(), 1 << rng.u8(..7));
        free_at.sort_by(f64::total_cmp);
        start = f64::max(start, submit).max(free_at[width - 1]);
        free_at[..width].fill(start + duration);
        let deadline = start + 2.0 * duration;
        end = deadline.max(end);
        problem.add_job(
            Job::new(submit, deadline, duration * width as f64).with_max_parallelism(width),
        );
        problem.set_hint(job, Hint::new(start));
    }
    if is_priced {
        let hours = (0..=(end / HOUR) as u32).map(f64::from);
        problem.set_energy_prices(hours.map(|hour| {
            let daily = (hour * std::f64::consts::TAU / 24.0).sin();
            (
                hour * HOUR,
                (hour + 1.0) * HOUR,
                70.0 + 40.0 * daily + 20.0 * rng.f64(),
            )
        }));
    }
    if is_capped {
        problem.add_power_cap(0.0, end, cap);
    }
    problem
}
