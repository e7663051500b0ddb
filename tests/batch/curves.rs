//! Continuous curves get their best speed, against closed forms.

use slackwatt::Status;

use crate::support::case::{Case, Curve};
use crate::support::{assert_close, options};

#[test]
fn jobs_that_share_a_window_run_at_one_speed() {
    let gangs = [1.0, 2.5, 0.3, 3.2].map(|volume| (0.0, 10.0, volume, 1));
    let schedule = Case::new(1, Curve::CUBIC, &gangs)
        .solve(&options())
        .unwrap();
    assert_close(schedule.energy, 7.0 * 0.7 * 0.7);
    assert_eq!(schedule.status, Status::Optimal);
}

#[test]
fn gangs_that_must_take_turns_share_the_time_by_their_draw() {
    // The sum of width · volume³ ÷ time² is least with times in the ratio of volume · ∛width.
    let gangs = [(0.0, 9.0, 1.0, 3), (0.0, 9.0, 2.0, 4), (0.0, 9.0, 1.5, 5)];
    let weight: f64 = gangs
        .iter()
        .map(|gang| gang.2 * (gang.3 as f64).cbrt())
        .sum();
    let schedule = Case::new(5, Curve::CUBIC, &gangs)
        .solve(&options())
        .unwrap();
    assert_close(schedule.energy, weight.powi(3) / 81.0);
    assert_eq!(schedule.status, Status::Feasible);
}

#[test]
fn static_power_sets_the_critical_speed() {
    let curve = Curve::Cubic {
        base: 5.0,
        slowest: 0.0,
        fastest: 9.0,
    };
    let mut case = Case::new(2, curve, &[(0.0, 50.0, 3.0, 2)]);
    case.idle_power = 1.0;
    let schedule = case.solve(&options()).unwrap();
    assert_close(schedule.jobs[0].speed, 2_f64.cbrt());
    assert_eq!(schedule.status, Status::Optimal);
}

#[test]
fn a_block_reaches_into_a_dear_hour_as_far_as_that_pays() {
    // (1 + 2.5·(t − 1)) ÷ t³ would fall beyond t = 0.9, and (1 + 8·(t − 1)) ÷ t³ only beyond 21/16.
    for (dear, deadline, bill) in [(2.5, 2.0, 3.5 / 8.0), (8.0, 1.5, 1.0)] {
        let mut case = Case::new(1, Curve::CUBIC, &[(0.0, deadline, 1.0, 1)]);
        case.prices = vec![(0.0, 1.0, 1.0), (1.0, 2.0, dear)];
        assert_close(case.solve(&options()).unwrap().bill.unwrap(), bill);
    }
}

#[test]
fn the_best_speed_may_lie_between_all_edges() {
    // From 0, the bill is (1 + 2·(t − 1)) · (1 + 27 ÷ t³), found here by a fine scan.
    let curve = Curve::Cubic {
        base: 1.0,
        slowest: 0.1,
        fastest: 1.5,
    };
    let mut case = Case::new(1, curve, &[(0.0, 9.0, 3.0, 1)]);
    case.prices = vec![(0.0, 1.0, 1.0), (1.0, 9.0, 2.0)];
    let bill = |time: f64| (2.0 * time - 1.0) * (1.0 + 27.0 / time.powi(3));
    let least = (200_000..600_000)
        .map(|time| bill(f64::from(time) * 1e-5))
        .fold(f64::MAX, f64::min);
    assert_close(case.solve(&options()).unwrap().bill.unwrap(), least);
}

#[test]
fn a_negative_price_is_taken_at_top_speed_or_at_the_cap() {
    let curve = Curve::Cubic {
        base: 0.0,
        slowest: 0.1,
        fastest: 4.0,
    };
    let mut case = Case::new(1, curve, &[(0.0, 4.0, 2.0, 1)]);
    case.prices = vec![(0.0, 2.0, 1.0), (2.0, 4.0, -1.0)];
    assert_close(case.solve(&options()).unwrap().bill.unwrap(), -32.0);
    case.caps = vec![(0.0, 4.0, 8.0)];
    assert_close(case.solve(&options()).unwrap().bill.unwrap(), -8.0);
}

#[test]
fn mixed_curves_at_a_steady_price_are_proved_optimal() {
    let mut case = Case::new(2, Curve::CUBIC, &[(0.0, 4.0, 2.0, 1), (1.0, 9.0, 3.0, 1)]);
    case.curves.push(Curve::Table(vec![(1.0, 2.0), (2.0, 5.0)]));
    case.gangs[1].curve = 1;
    case.prices = vec![(0.0, 9.0, 3.0)];
    let schedule = case.solve(&options()).unwrap();
    assert_close(schedule.bill.unwrap(), 3.0 * (0.5 + 6.0));
    assert_eq!(schedule.status, Status::Optimal);
}
