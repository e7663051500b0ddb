//! Changes to a problem that must change only what they should.

use fastrand::Rng;
use slackwatt::{JobPlan, OnInfeasible, Options, solve};

use crate::support::case::Case;
use crate::support::seeds::for_all;
use crate::support::{EXACT, assert_close, outcome, random};

fn assert_energy_scales(case: &Case, changed: &Case, factor: f64) {
    let [before, after] = [case, changed].map(|case| outcome(case, &Options::new()));
    assert_eq!(before.is_some(), after.is_some(), "feasibility changed");
    let Some((before, after)) = before.zip(after) else {
        return;
    };
    assert_close("energy", after.energy, factor * before.energy, EXACT);
}

#[test]
fn shifting_time_changes_no_energy() {
    // Whole numbers shift without rounding.
    let generate = |rng: &mut Rng| {
        let case = random::with_curves(random::on_grid(rng, 20, 1.0), rng, random::any_curve);
        random::on_a_cluster(case, rng)
    };
    for_all(generate, |case| {
        for shift in [-7.0, -1e6, random::UNIX_NOW] {
            assert_energy_scales(case, &random::retimed(case, |time| time + shift), 1.0);
        }
    });
}

#[test]
fn reversing_time_changes_no_energy() {
    for_all(
        |rng| random::anything(rng, 20),
        |case| {
            let mut mirrored = case.clone();
            for job in &mut mirrored.jobs {
                (job.release, job.deadline) = (-job.deadline, -job.release);
            }
            for outage in mirrored.machines.iter_mut().flatten() {
                *outage = (-outage.1, -outage.0);
            }
            assert_energy_scales(case, &mirrored, 1.0);
        },
    );
}

#[test]
fn another_unit_of_time_scales_the_energy() {
    for_all(
        |rng| random::anything(rng, 20),
        |case| {
            for unit in [1e-30, 1.0 / 3600.0, 1e40] {
                let mut scaled = random::retimed(case, |time| time * unit);
                scaled.jobs.iter_mut().for_each(|job| job.work *= unit);
                assert_energy_scales(case, &scaled, unit);
            }
        },
    );
}

#[test]
fn more_work_costs_its_cube() {
    for_all(
        |rng| random::plain(rng, 20),
        |case| {
            for factor in [1e-40, 3.0, 1e40] {
                let mut scaled = case.clone();
                scaled.jobs.iter_mut().for_each(|job| job.work *= factor);
                assert_energy_scales(case, &scaled, factor.powi(3));
            }
        },
    );
}

#[test]
fn a_wide_job_costs_what_its_serial_shares_do() {
    let generate = |rng: &mut Rng| random::anything(rng, 10);
    for_all(generate, |case| {
        let mut split = Case {
            jobs: Vec::new(),
            ..case.clone()
        };
        for mut job in case.jobs.iter().copied() {
            let shares = std::mem::replace(&mut job.width, 1);
            job.work /= shares as f64;
            split.jobs.extend(std::iter::repeat_n(job, shares));
        }
        assert_energy_scales(case, &split, 1.0);
    });
}

fn plans_by_name(case: &Case, options: &Options) -> Vec<(u64, [f64; 6])> {
    let schedule = solve(&case.problem(), options).expect("dropping always gives a schedule");
    let entry = |plan: &JobPlan| {
        let JobPlan {
            speed,
            processing_time,
            energy,
            start,
            finish,
            time_price,
            ..
        } = *plan;
        (
            case.jobs[plan.job].name,
            [speed, processing_time, energy, start, finish, time_price],
        )
    };
    let mut plans = Vec::from_iter(schedule.jobs.iter().map(entry));
    plans.sort_by_key(|plan| plan.0);
    plans
}

#[test]
fn the_order_of_jobs_and_curves_changes_no_job() {
    let generate = |rng: &mut Rng| {
        let mut case = random::anything(rng, 12);
        case.jobs = case.jobs.repeat(rng.usize(1..3));
        case.jobs.iter_mut().for_each(|job| job.name = rng.u64(..));
        case
    };
    for_all(generate, |case| {
        let mut shuffled = case.clone();
        Rng::with_seed(1).shuffle(&mut shuffled.jobs);
        // A reader numbers the jobs' own curves in the order it meets them.
        shuffled.curves.reverse();
        for job in &mut shuffled.jobs {
            job.curve = case.curves.len() - 1 - job.curve;
        }
        for one_speed in [false, true] {
            let options = Options::new()
                .with_on_infeasible(OnInfeasible::Drop)
                .with_one_speed_per_job(one_speed);
            assert_eq!(
                plans_by_name(case, &options),
                plans_by_name(&shuffled, &options)
            );
        }
    });
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let rng = &mut Rng::with_seed(7);
    let plain = random::stream(rng, 20_000, 16);
    let mut mixed = random::with_wide_jobs(random::stream(rng, 10_000, 16), rng);
    mixed
        .curves
        .extend([random::table(rng), random::polynomial(rng)]);
    mixed
        .jobs
        .iter_mut()
        .for_each(|job| job.curve = rng.usize(..3));
    for problem in [plain.problem(), mixed.problem()] {
        let [one, four] = [1, 4].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap();
            pool.install(|| solve(&problem, &Options::new())).unwrap()
        });
        assert!(one.gap <= EXACT);
        assert!(one == four, "the schedules differ");
    }
}
