//! Schedules that a cluster can run: few pieces, few moves, few changes of speed.

use fastrand::Rng;
use slackwatt::{Options, Schedule};

use crate::support::case::Case;
use crate::support::curve::Curve;
use crate::support::seeds::for_all;
use crate::support::{check, every_method, outcome, random, solved, solved_every_way};

fn ladder() -> Curve {
    Curve::table(&[(0.5, 0.2), (1.0, 1.0), (2.0, 8.0)])
}

#[test]
fn rounding_leaves_no_slivers() {
    let generate = |rng: &mut Rng| {
        let grid = random::pick(rng, &[1.0, 10.0]);
        let case = random::with_curves(random::on_grid(rng, 25, grid), rng, random::any_curve);
        random::on_a_cluster(case, rng)
    };
    for_all(generate, |case| {
        let methods = every_method(case);
        for schedule in methods.iter().filter_map(|method| outcome(case, method)) {
            for segment in schedule.machines.concat() {
                assert!(
                    segment.end - segment.start > 1e-10,
                    "{segment:?} is a sliver"
                );
            }
        }
    });
}

/// Where machines never go down, a job has no reason to move while it runs, nor to resume
/// elsewhere when the machine it left would have been free for the whole of that run.
fn assert_no_needless_move(case: &Case, schedule: &Schedule) {
    for runs in check::runs_by_job(case, schedule) {
        for [(left, before), (resumed_on, after)] in runs.array_windows() {
            let mut others = schedule.machines[*left].iter();
            let taken = others.any(|other| other.start < after.end && after.start < other.end);
            let needed = taken && before.end < after.start;
            assert!(
                left == resumed_on || needed,
                "{after:?} left machine {left} for nothing"
            );
        }
    }
}

#[test]
fn a_job_goes_back_to_the_machine_it_left() {
    for_all(
        |rng| random::with_curves(random::plain(rng, 30), rng, random::power_law),
        |case| {
            for schedule in solved_every_way(case) {
                assert_no_needless_move(case, &schedule);
            }
        },
    );
}

#[test]
fn one_machine_needs_fewer_than_two_segments_a_job() {
    let generate = |rng: &mut Rng| Case {
        machines: vec![Vec::new()],
        ..random::with_curves(random::plain(rng, 40), rng, random::power_law)
    };
    for_all(generate, |case| {
        let segments = solved(case, &Options::new()).summary.segments;
        assert!(segments < 2 * case.jobs.len(), "{segments} segments");
    });
}

#[test]
fn a_stream_needs_at_most_two_segments_a_job() {
    let case = random::stream(&mut Rng::with_seed(5), 1000, 16);
    let segments = solved(&case, &Options::new()).summary.segments;
    assert!(segments <= 2000, "{segments} segments");
}

#[test]
fn of_jobs_that_share_a_window_one_at_most_mixes_levels() {
    for machines in [1, 3] {
        let window = 20.3 / machines as f64;
        let jobs = Vec::from_iter((0..20).map(|job| (0.0, window, 1.0 + f64::from(job) / 20.0)));
        let case = Case::new(machines, ladder(), &jobs);
        for schedule in solved_every_way(&case) {
            let mixing = check::mixing_jobs(&case, &schedule);
            assert!(mixing <= 1, "{mixing} jobs mix in {:?}", schedule.solver);
        }
    }
}

#[test]
fn few_jobs_of_a_stream_mix_levels() {
    let case = Case {
        curves: vec![ladder()],
        ..random::stream(&mut Rng::with_seed(6), 500, 8)
    };
    let mixing = check::mixing_jobs(&case, &solved(&case, &Options::new()));
    assert!(mixing <= 500 / 5, "{mixing} jobs mix");
}
