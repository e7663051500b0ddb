//! Jobs that are left out.

use fastrand::Rng;
use slackwatt::{DropReason, Schedule, Status};

use crate::support::case::{Case, Curve, Gang};
use crate::support::{brute, dropping, for_all, random};

fn reasons(schedule: &Schedule) -> Vec<(usize, DropReason)> {
    schedule
        .unscheduled
        .iter()
        .map(|dropped| (dropped.job, dropped.reason))
        .collect()
}

#[test]
fn each_job_is_dropped_with_its_reason_and_the_bound_is_for_the_rest() {
    let gangs = [
        (0.0, 9.0, 1.0, 3),
        (5.0, 5.0, 1.0, 1),
        (0.0, 1.0, 2.0, 1),
        (10.0, 11.0, 1.0, 1),
        (12.0, 15.0, 2.0, 2),
        (20.0, 22.0, 1.0, 2),
        (30.0, 33.0, 2.0, 2),
        (31.0, 32.0, 1.0, 1),
    ];
    let mut case = Case::new(2, Curve::Table(vec![(1.0, 3.0)]), &gangs);
    case.machines = vec![vec![(10.0, 11.0), (13.0, 14.0)], vec![(10.0, 11.0)]];
    case.caps = vec![(20.0, 22.0, 5.0)];
    case.gangs[6].priority = 1.0;
    let schedule = case.solve(&dropping()).unwrap();
    let expected = [
        (0, DropReason::TooWide),
        (1, DropReason::EmptyWindow),
        (2, DropReason::WindowTooShort),
        (3, DropReason::NoMachine),
        (4, DropReason::TooFewMachines),
        (5, DropReason::PowerCap),
        (7, DropReason::NoRoomFound),
    ];
    assert_eq!(reasons(&schedule), expected);
    assert_eq!(
        (schedule.lower_bound, schedule.status),
        (12.0, Status::Optimal)
    );
}

#[test]
fn one_job_outweighs_any_number_of_a_lower_priority() {
    let gangs = [(0.0, 1.0, 1.0, 1), (1.0, 2.0, 1.0, 1), (0.0, 2.0, 2.0, 1)];
    let mut case = Case::new(1, Curve::Table(vec![(1.0, 1.0)]), &gangs);
    assert_eq!(
        reasons(&case.solve(&dropping()).unwrap()),
        [(2, DropReason::NoRoomFound)]
    );
    case.gangs[2].priority = 0.5;
    assert_eq!(case.solve(&dropping()).unwrap().jobs[0].job, 2);
    // But a job that has begun gives way to none.
    case.gangs[0].running = Some((None, None));
    assert_eq!(
        reasons(&case.solve(&dropping()).unwrap()),
        [(2, DropReason::NoRoomFound)]
    );
}

#[test]
fn no_dropped_job_fits_beside_the_kept_ones_of_its_priority_or_higher() {
    let ranked = |rng: &mut Rng| {
        let mut case = random::tiny(rng);
        case.caps.clear();
        // Running jobs that do not fit change the problem, which the tests of live queues cover.
        let mut running = case.clone();
        running.gangs.retain(|gang| gang.running.is_some());
        if brute::optimum(&running).is_none() {
            case.gangs.iter_mut().for_each(|gang| gang.running = None);
        }
        case.gangs
            .iter_mut()
            .for_each(|gang| gang.priority = f64::from(rng.u8(..3)));
        case
    };
    let rank = |gang: &Gang| {
        if gang.running.is_some() {
            f64::INFINITY
        } else {
            gang.priority
        }
    };
    for_all(40, ranked, |case| {
        let schedule = case.solve(&dropping()).unwrap();
        for dropped in schedule
            .unscheduled
            .iter()
            .map(|dropped| &case.gangs[dropped.job])
        {
            let kept = schedule.jobs.iter().map(|job| &case.gangs[job.job]);
            let gangs = kept
                .filter(|kept| rank(kept) >= rank(dropped))
                .chain([dropped]);
            let gangs = gangs.cloned().collect();
            assert_eq!(
                brute::optimum(&Case {
                    gangs,
                    ..case.clone()
                }),
                None
            );
        }
    });
}

#[test]
fn nothing_need_be_left() {
    let case = Case::new(1, Curve::CUBIC, &[(0.0, 1.0, 1.0, 2)]);
    assert!(case.solve(&dropping()).unwrap().jobs.is_empty());
    let empty = Case::new(1, Curve::CUBIC, &[]).solve(&dropping()).unwrap();
    assert_eq!((empty.energy, empty.status), (0.0, Status::Optimal));
}
