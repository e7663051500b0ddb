//! Values at the edges of what floats hold get a plan or a refusal, never a panic or a wrong plan.

use std::cell::Cell;

use fastrand::Rng;
use slackwatt::{Error, Schedule, solve};

use crate::support::case::{Case, Curve};
use crate::support::check::objective;
use crate::support::{dropping, for_all, hasty, options, random};

/// A planted case with a few of its values scaled by many orders of magnitude.
fn distorted(rng: &mut Rng) -> Case {
    let mut case = random::planted_of(6, rng.usize(1..4), rng);
    if rng.bool() && case.prices.is_empty() {
        case.curves[0] = Curve::CUBIC;
    }
    for _ in 0..rng.u8(1..4) {
        let factor = 10_f64.powi(rng.choice([-300, -150, -17, -9, 9, 17, 150, 300]).unwrap());
        let (gang, curve) = (rng.usize(..case.gangs.len()), rng.usize(..2));
        let gang = &mut case.gangs[gang];
        match (rng.u8(..8), &mut case.curves[curve]) {
            (0, _) => gang.volume *= factor,
            (1, _) => gang.deadline += factor,
            (2, _) => gang.release -= factor,
            (3, _) => case.idle_power = factor,
            (4, _) => case
                .prices
                .iter_mut()
                .step_by(2)
                .for_each(|step| step.2 *= factor),
            (5, _) => case.caps.push((gang.release, gang.deadline, factor)),
            (6, Curve::Table(levels)) => levels[0].0 *= factor,
            (_, Curve::Table(levels)) => levels[3].1 *= factor,
            (_, Curve::Cubic { fastest, .. }) => *fastest *= factor,
        }
    }
    case
}

/// The rules that hold at any scale. The full check sums costs, which these cases would overflow.
fn check_shape(case: &Case, schedule: &Schedule) {
    let mut seats = vec![0; case.gangs.len()];
    for segments in &schedule.machines {
        assert!(segments.windows(2).all(|two| two[0].end <= two[1].start));
        for segment in segments {
            let gang = &case.gangs[segment.job];
            assert!(gang.release <= segment.start && segment.start < segment.end);
            assert!(gang.running.is_some() || segment.end <= gang.deadline);
            seats[segment.job] += 1;
        }
    }
    for (job, gang) in case.gangs.iter().enumerate() {
        let is_dropped = schedule.unscheduled.iter().any(|left| left.job == job);
        assert_eq!(seats[job], if is_dropped { 0 } else { gang.width });
    }
    assert!(objective(schedule).is_finite() && schedule.lower_bound <= objective(schedule));
}

#[test]
fn no_scale_breaks_the_planner() {
    for options in [hasty(), dropping()] {
        let (cases, planned) = (Cell::new(0), Cell::new(0));
        for_all(150, distorted, |case| {
            cases.set(cases.get() + 1);
            match solve(&case.problem(), &options) {
                Ok(schedule) => {
                    check_shape(case, &schedule);
                    planned.set(planned.get() + usize::from(!schedule.jobs.is_empty()));
                }
                Err(error @ (Error::Unsound(_) | Error::Stopped)) => panic!("{error:?}"),
                Err(_) => {}
            }
        });
        // A planner that refused everything would break no rule.
        let (cases, planned) = (cases.get(), planned.get());
        assert!(3 * planned >= cases, "only {planned} of {cases} got a plan");
    }
}

#[test]
fn decimal_times_that_fit_exactly_do_so_at_any_origin() {
    for origin in [0.0, 1_790_000_000.0] {
        let gangs = [0.1, 0.2, 0.4].map(|volume| (origin, origin + 0.7, volume, 1));
        let case = Case::new(1, Curve::Table(vec![(1.0, 1.0)]), &gangs);
        assert_eq!(case.solve(&options()).unwrap().jobs.len(), 3);
    }
}

#[test]
fn a_top_speed_whose_draw_overflows_is_as_good_as_none() {
    let curve = Curve::Cubic {
        base: 0.0,
        slowest: 0.0,
        fastest: f64::MAX,
    };
    let mut case = Case::new(1, curve, &[(0.0, 4.0, 1.0, 1); 2]);
    case.caps = vec![(0.0, 1.0, 9.0)];
    crate::support::assert_close(case.solve(&options()).unwrap().energy, 0.5);
}

#[test]
fn a_far_deadline_costs_nothing() {
    let gangs = [(0.0, 1e18, 1.0, 1), (0.0, 1e18, 2.0, 1), (0.0, 1.0, 1.0, 1)];
    let case = Case::new(1, Curve::Table(vec![(0.5, 0.25), (1.0, 1.0)]), &gangs);
    assert_eq!(case.solve(&options()).unwrap().energy, 1.5 + 1.0);
}
