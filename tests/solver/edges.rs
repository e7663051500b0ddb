//! Problems whose scale or shape strains the arithmetic or the bookkeeping.

use slackwatt::{Error, OnInfeasible, Options, solve};

use crate::support::case::Case;
use crate::support::curve::Curve;
use crate::support::{EXACT, assert_close, every_method, solved};

fn one_level(power: f64) -> Curve {
    Curve::table(&[(1.0, power)])
}

fn dropped(case: &Case) -> Vec<usize> {
    let options = Options::new().with_on_infeasible(OnInfeasible::Drop);
    let unscheduled = solved(case, &options).unscheduled;
    unscheduled.iter().map(|dropped| dropped.job).collect()
}

#[test]
fn jobs_with_time_to_spare_start_early_and_on_round_times() {
    let case = Case::new(1, one_level(1.0), &[(0.0, 100.0, 1.0), (0.5, 100.0, 1.0)]);
    let schedule = solved(&case, &Options::new());
    let times = Vec::from_iter(schedule.jobs.iter().map(|job| (job.start, job.finish)));
    assert_eq!(times, [(0.0, 1.0), (1.0, 2.0)]);
}

#[test]
fn an_outage_may_last_for_ever() {
    let mut case = Case::new(1, Curve::cubic(), &[(0.0, 2.0, 1.0)]);
    case.machines[0].extend([(-1e308, 0.0), (1.0, 1e308)]);
    let schedule = solve(&case.problem(), &Options::new()).unwrap();
    assert_eq!(schedule.energy, 1.0);
}

#[test]
fn an_idle_draw_that_dwarfs_the_energy_is_no_reason_to_refuse() {
    let jobs = [(0.0, 3600.0, 10.8), (0.0, 3000.0, 25.2)];
    for (curve, energy) in [
        (Curve::cubic(), 0.0036),
        (Curve::table(&[(0.01, 0.0)]), 0.0),
    ] {
        let mut case = Case::new(1, curve, &jobs);
        case.idle_power = 95.0;
        let schedule = solve(&case.problem(), &Options::new()).unwrap();
        assert_close(
            "the jobs' energy",
            schedule.energy - schedule.idle_energy,
            energy,
            EXACT,
        );
        assert!(schedule.idle_energy < 1e-9 && schedule.gap <= EXACT);
    }
}

#[test]
fn long_jobs_run_unbroken_through_many_short_ones() {
    let count = 40;
    let long = (0..count).map(|_| (0.0, 80.0, 80.0));
    let short = (0..count).map(|index| (2.0 * index as f64, 2.0 * index as f64 + 1.0, 0.5));
    let case = Case::new(
        count + 1,
        Curve::cubic(),
        &Vec::from_iter(long.chain(short)),
    );
    for options in every_method(&case) {
        assert_eq!(solved(&case, &options).summary.segments, 2 * count);
    }
}

#[test]
fn one_wide_job_can_pass_the_segment_limit() {
    let mut case = Case::new(50, Curve::cubic(), &[(0.0, 200.0, 1000.0)]);
    case.jobs[0].width = 50;
    for outages in &mut case.machines {
        outages.extend((0..100).map(|hour| (2.0 * f64::from(hour), 2.0 * f64::from(hour) + 1.0)));
    }
    let refusal = solve(&case.problem(), &Options::new().with_max_segments(100));
    assert!(matches!(refusal, Err(Error::TooLarge { .. })));
}

#[test]
fn a_starved_job_costs_no_other_job_its_place() {
    let jobs = [
        (100.0, 1e7 + 100.0, 1e7),
        (200.0, 1e6, 1.0),
        (0.0, 1.0, 0.001),
        (0.0, 1.0, 0.995),
    ];
    let mut case = Case::new(1, Curve::cubic().at_most(1.0), &jobs);
    case.curves.push(Curve::cubic());
    (case.jobs[1].curve, case.jobs[2].curve) = (1, 1);
    case.jobs[0].priority = 1;
    assert_eq!(dropped(&case), [1]);
    case.jobs[0].priority = -1;
    assert_eq!(dropped(&case), [0]);
}

/// Equal intervals all round to ticks in the same direction, so the jobs are granted some parts in
/// 10¹¹ more time than there is, and undercut the bound by as much.
#[test]
fn the_rounding_of_many_equal_intervals_is_no_fault() {
    let machines = 100_000;
    for step in [0.1, 0.3, 0.7] {
        let jobs = (0..1000).map(|job| (f64::from(job) * step, 2000.0 * step, 1e4));
        let mut case = Case::new(machines, Curve::cubic(), &Vec::from_iter(jobs));
        case.jobs.iter_mut().for_each(|job| job.width = machines);
        let schedule = solve(&case.problem(), &Options::new().with_segments(false)).unwrap();
        let speed = 1e7 / (2000.0 * step * machines as f64);
        assert_close("energy", schedule.energy, 1e7 * speed * speed, EXACT);
        assert!(schedule.gap <= EXACT);
    }
}
