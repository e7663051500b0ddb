//! Checking plans without preemption.

use fastrand::Rng;
use slackwatt::ViolationKind::*;
use slackwatt::{Cost, Job, MachineGroup, Options, Problem, Relaxation, Running, Verdict};

use crate::support::{EXACT, assert_close};
use crate::verify::{Found, Placed, listed, verdict_on};

/// A job of work 8 for two of three machines, between times 1 and 9. Speed 1 draws 2, speed 2
/// draws 6, and an idle machine 1.
fn gang() -> Problem {
    let mut problem = Problem::new();
    problem.add_machines(3);
    problem.set_idle_power(1.0);
    problem.set_default_cost(Cost::table([(1.0, 2.0), (2.0, 6.0)]));
    problem.add_job(Job::new(1.0, 9.0, 8.0).with_max_parallelism(2));
    problem
}

fn verdict(problem: &Problem, segments: &[Placed]) -> Verdict {
    verdict_on(problem, segments, &Options::new().with_preemption(false)).unwrap()
}

/// Job 0 on two machines.
fn block(machines: [usize; 2], start: f64, end: f64, speed: f64) -> Vec<Placed> {
    (machines.map(|machine| (machine, 0, start, end, speed))).to_vec()
}

#[test]
fn a_block_is_compared_with_the_optimum_with_preemption() {
    let found = verdict(&gang(), &block([0, 2], 2.0, 4.0, 2.0));
    assert_eq!(listed(&found), []);
    assert_eq!(found.relaxation, Some(Relaxation::Preemption));
    assert_close("energy", found.energy.unwrap(), 24.0 + 20.0, EXACT);
    assert_close("optimum", found.optimal_energy.unwrap(), 16.0 + 16.0, EXACT);
    assert_close("excess", found.excess.unwrap(), 12.0, EXACT);
}

#[test]
fn what_preemption_allows_is_a_violation_without_it() {
    let mut problem = gang();
    let free = problem.clone();
    let paused = [block([0, 1], 1.0, 2.0, 1.0), block([0, 1], 3.0, 6.0, 1.0)];
    let examples: [(Vec<Placed>, Found); 4] = [
        (paused.concat(), (NotOneBlock, 0, Some(0), 3.0, 4.0)),
        (
            vec![(0, 0, 1.0, 5.0, 1.0), (1, 0, 1.5, 5.5, 1.0)],
            (NotOneBlock, 0, Some(1), 1.5, 0.5),
        ),
        (
            vec![(0, 0, 1.0, 9.0, 1.0)],
            (TooFewMachines, 0, None, 1.0, 1.0),
        ),
        (
            vec![(0, 0, 1.0, 11.0 / 3.0, 1.0), (1, 0, 1.0, 11.0 / 3.0, 2.0)],
            (SpeedChanges, 0, Some(1), 1.0, 1.0),
        ),
    ];
    for (segments, expected) in examples {
        assert_eq!(listed(&verdict(&free, &segments)), [expected]);
        assert!(
            verdict_on(&free, &segments, &Options::new())
                .unwrap()
                .is_valid()
        );
    }

    problem.set_running(0, Running::new().with_speed(1.0).with_machines([2, 0]));
    assert_eq!(
        listed(&verdict(&problem, &block([0, 2], 1.0, 5.0, 1.0))),
        []
    );
    for (segments, expected) in [
        (
            block([0, 2], 1.5, 5.5, 1.0),
            (RunningJobPaused, 0, Some(0), 1.0, 0.5),
        ),
        (
            block([0, 2], 1.0, 3.0, 2.0),
            (RunningJobChangesSpeed, 0, Some(0), 1.0, 1.0),
        ),
        (
            block([0, 1], 1.0, 5.0, 1.0),
            (RunningJobMoved, 0, Some(1), 1.0, 1.0),
        ),
    ] {
        assert_eq!(listed(&verdict(&problem, &segments)), [expected]);
        assert!(
            verdict_on(&problem, &segments, &Options::new())
                .unwrap()
                .is_valid()
        );
    }
}

#[test]
fn the_lowest_cap_counts_and_idle_machines_draw_too() {
    // The draw is 5 from time 2 to 6, and 3 before and after.
    let segments = block([0, 1], 2.0, 6.0, 1.0);
    let breaches = |caps: &[(f64, f64, f64)]| {
        let mut problem = gang();
        for &(start, end, power) in caps {
            problem.add_power_cap(start, end, power);
        }
        listed(&verdict(&problem, &segments))
    };
    assert_eq!(
        breaches(&[(0.0, 6.0, 5.0), (6.0, 9.0, 3.0), (9.0, 20.0, 0.0)]),
        []
    );
    assert_eq!(
        breaches(&[(0.0, 9.0, 4.5), (3.0, 4.0, 4.0), (7.0, 8.0, 2.0)]),
        [
            (OverPowerCap, 0, None, 2.0, 1.0),
            (IdleOverPowerCap, 0, None, 7.0, 1.0)
        ]
    );
}

#[test]
fn a_huge_draw_hides_no_later_breach() {
    let mut problem = Problem::new();
    problem.add_machines(2);
    problem.add_job(Job::new(0.0, 1.0, 1e100));
    problem.add_job(Job::new(0.0, 2.0, 2.0));
    problem.add_power_cap(1.0, 2.0, 0.5);
    let found = verdict(&problem, &[(0, 0, 0.0, 1.0, 1e100), (1, 1, 0.0, 2.0, 1.0)]);
    assert_eq!(listed(&found), [(OverPowerCap, 1, None, 1.0, 0.5)]);
}

#[test]
fn breaches_are_those_of_adding_up_the_draw_hour_by_hour() {
    const HOURS: u32 = 12;
    let stretch = |rng: &mut Rng| {
        let start = rng.u32(..HOURS);
        (f64::from(start), f64::from(rng.u32(start + 1..=HOURS)))
    };
    let mut breached = 0;
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let mut problem = Problem::new();
        problem.set_idle_power(1.0);
        let segments = Vec::from_iter((0..rng.usize(1..6)).map(|job| {
            let ((start, end), speed) = (stretch(rng), f64::from(rng.u8(1..3)));
            problem.add_machines(1);
            problem.add_job(Job::new(0.0, HOURS.into(), speed * (end - start)));
            (job, job, start, end, speed)
        }));
        let outage = stretch(rng);
        problem.add_machines(MachineGroup::new(2).with_outage(outage.0, outage.1));
        let caps = [(); 3].map(|()| (stretch(rng), f64::from(rng.u8(..24))));
        for ((start, end), power) in caps {
            problem.add_power_cap(start, end, power);
        }

        let over = Vec::from_iter((0..HOURS).map(f64::from).map(|hour| {
            let holds = |(start, end)| start <= hour && hour < end;
            let draws = (segments.iter()).map(|&(_, _, start, end, speed)| {
                if holds((start, end)) {
                    speed.powi(3)
                } else {
                    1.0
                }
            });
            let draw = draws.sum::<f64>() + if holds(outage) { 0.0 } else { 2.0 };
            let caps = caps.iter().filter(|cap| holds(cap.0));
            (hour, caps.map(|cap| draw - cap.1).fold(0.0, f64::max))
        }));
        let stretches = over.chunk_by(|a, b| (a.1 > 0.0) == (b.1 > 0.0));
        let expected = stretches
            .map(|hours| {
                (
                    hours[0].0,
                    hours.iter().map(|hour| hour.1).fold(0.0, f64::max),
                )
            })
            .filter(|&(_, amount)| amount > 0.0);
        let found = verdict(&problem, &segments).violations;
        let found = Vec::from_iter(found.iter().map(|breach| (breach.time, breach.amount)));
        assert_eq!(found, Vec::from_iter(expected), "seed {seed}");
        breached += usize::from(!found.is_empty());
    }
    assert!((50..280).contains(&breached), "{breached}");
}
