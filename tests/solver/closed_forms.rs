//! Problems small enough to solve on paper.

use crate::support::case::Case;
use crate::support::curve::Curve;
use crate::support::{EXACT, assert_close, solved_every_way};

#[track_caller]
fn assert_optimum(case: &Case, energy: f64, speeds: &[f64]) {
    for schedule in solved_every_way(case) {
        assert_close("energy", schedule.energy, energy, EXACT);
        assert_eq!(schedule.jobs.len(), speeds.len());
        for (plan, &speed) in schedule.jobs.iter().zip(speeds) {
            assert_close("speed", plan.speed, speed, EXACT);
        }
    }
}

fn lone_job(curve: Curve, window: f64, work: f64) -> Case {
    Case::new(1, curve, &[(0.0, window, work)])
}

fn leaky(static_power: f64) -> Curve {
    Curve {
        static_power,
        ..Curve::cubic()
    }
}

#[test]
fn no_jobs_cost_nothing() {
    assert_optimum(&Case::new(3, Curve::cubic(), &[]), 0.0, &[]);
}

#[test]
fn a_lone_job_fills_its_window() {
    assert_optimum(
        &Case::new(1, Curve::cubic(), &[(-3.0, 5.0, 4.0)]),
        1.0,
        &[0.5],
    );
}

#[test]
fn an_urgent_job_keeps_its_window_to_itself() {
    let case = Case::new(1, Curve::cubic(), &[(0.0, 9.0, 4.0), (2.0, 3.0, 3.0)]);
    assert_optimum(&case, 1.0 + 27.0, &[0.5, 3.0]);
}

#[test]
fn equal_jobs_share_the_machines_evenly() {
    let case = Case::new(3, Curve::cubic(), &[(0.0, 7.0, 6.0); 7]);
    assert_optimum(&case, 21.0 * 8.0, &[2.0; 7]);
}

#[test]
fn a_large_job_cannot_use_two_machines() {
    let jobs = [(0.0, 3.0, 15.0), (0.0, 3.0, 2.0), (0.0, 3.0, 1.0)];
    assert_optimum(
        &Case::new(2, Curve::cubic(), &jobs),
        375.0 + 3.0,
        &[5.0, 1.0, 1.0],
    );
}

#[test]
fn spare_machines_leave_each_job_its_window() {
    let case = Case::new(9, Curve::cubic(), &[(0.0, 1.0, 2.0), (0.0, 4.0, 2.0)]);
    assert_optimum(&case, 8.0 + 0.5, &[2.0, 0.5]);
}

#[test]
fn jobs_with_different_exponents_meet_at_one_price() {
    // s·f′(s) − f(s) is 16 for the cube at speed 2 and for the square at speed 4.
    let mut case = Case::new(1, Curve::cubic(), &[(0.0, 3.0, 2.0), (0.0, 3.0, 8.0)]);
    case.curves.push(Curve::power_law(1.0, 2.0));
    case.jobs[1].curve = 1;
    assert_optimum(&case, 8.0 + 32.0, &[2.0, 4.0]);
    for plan in solved_every_way(&case)
        .iter()
        .flat_map(|schedule| &schedule.jobs)
    {
        assert_close("time_price", plan.time_price, 16.0, EXACT);
    }
}

#[test]
fn a_polynomial_sums_its_terms() {
    let curve = Curve::polynomial(&[(3.0, 1.0), (0.0, 7.0), (2.0, 2.0), (1.0, 3.0)]);
    assert_optimum(&lone_job(curve, 5.0, 10.0), 5.0 * 22.0, &[2.0]);
}

#[test]
fn static_power_sets_a_critical_speed() {
    assert_optimum(&lone_job(leaky(16.0), 50.0, 6.0), 3.0 * 24.0, &[2.0]);
}

#[test]
fn idle_power_lowers_the_critical_speed() {
    let case = Case {
        idle_power: 14.0,
        ..lone_job(leaky(16.0), 50.0, 6.0)
    };
    assert_optimum(&case, 6.0 * 17.0 + 44.0 * 14.0, &[1.0]);
}

#[test]
fn a_top_speed_below_the_critical_speed_binds() {
    assert_optimum(
        &lone_job(leaky(16.0).at_most(1.0), 50.0, 6.0),
        6.0 * 17.0,
        &[1.0],
    );
}

#[test]
fn a_minimum_speed_leaves_the_machine_idle() {
    let curve = Curve {
        min_speed: 2.0,
        ..Curve::cubic()
    };
    assert_optimum(&lone_job(curve, 50.0, 6.0), 24.0, &[2.0]);
}

#[test]
fn a_capped_job_pushes_its_neighbour_faster() {
    let mut case = Case::new(1, Curve::cubic(), &[(0.0, 4.0, 3.0), (0.0, 4.0, 3.0)]);
    case.curves.push(Curve::cubic().at_most(1.0));
    case.jobs[0].curve = 1;
    assert_optimum(&case, 3.0 + 27.0, &[1.0, 3.0]);
}

#[test]
fn a_table_mixes_the_levels_around_a_wasteful_one() {
    let curve = Curve::table(&[(4.0, 20.0), (2.0, 3.0), (3.0, 15.0), (2.0, 2.0)]);
    assert_optimum(&lone_job(curve, 2.0, 6.0), 2.0 + 20.0, &[3.0]);
}

#[test]
fn a_flat_table_races_to_idle() {
    let curve = Curve::table(&[(1.0, 90.0), (2.0, 100.0), (4.0, 120.0)]);
    assert_optimum(&lone_job(curve, 100.0, 8.0), 240.0, &[4.0]);
}

#[test]
fn bounds_hide_table_levels() {
    let table = Curve::table(&[(1.0, 1.0), (2.0, 8.0), (4.0, 9.0)]);
    let curve = Curve {
        min_speed: 1.5,
        ..table.at_most(3.0)
    };
    assert_optimum(&lone_job(curve, 100.0, 8.0), 32.0, &[2.0]);
}

#[test]
fn a_free_level_costs_nothing() {
    let curve = Curve::table(&[(1.0, 0.0), (2.0, 5.0)]);
    assert_optimum(&lone_job(curve, 9.0, 4.0), 0.0, &[1.0]);
}

#[test]
fn overlapping_outages_count_once() {
    let mut case = lone_job(Curve::cubic(), 8.0, 6.0);
    case.machines[0] = vec![(3.0, 6.0), (2.0, 4.0), (-5.0, 1.0)];
    assert_optimum(&case, 3.0 * 8.0, &[2.0]);
}

#[test]
fn a_job_steps_around_outages_on_other_machines() {
    let mut case = lone_job(Curve::cubic(), 8.0, 8.0);
    case.machines = vec![vec![(0.0, 4.0)], vec![(4.0, 8.0)]];
    assert_optimum(&case, 8.0, &[1.0]);
}

#[test]
fn a_wide_job_uses_no_more_machines_than_there_are() {
    let mut case = Case::new(3, Curve::cubic(), &[(0.0, 2.0, 12.0)]);
    case.jobs[0].width = 2;
    assert_optimum(&case, 4.0 * 27.0, &[3.0]);
    case.jobs[0].width = usize::MAX;
    assert_optimum(&case, 6.0 * 8.0, &[2.0]);
}
