//! Work that is refused or cut short.

use std::time::{Duration, Instant};

use fastrand::Rng;
use slackwatt::{Engine, Error, Limit, OnInfeasible, Options, Solver, Stop, Subject, solve};

use crate::support::case::Case;
use crate::support::curve::Curve;
use crate::support::{every_method, random, solved};

fn stream(jobs: usize, machines: usize) -> Case {
    random::stream(&mut Rng::with_seed(1), jobs, machines)
}

fn faults(case: &Case, options: &Options) -> Vec<(Subject, String)> {
    match solve(&case.problem(), options) {
        Err(Error::Invalid(faults)) => faults
            .into_iter()
            .map(|fault| (fault.subject, fault.field))
            .collect(),
        other => panic!("no faults in {other:?}"),
    }
}

#[test]
fn a_raised_signal_or_a_past_deadline_stops_every_method() {
    let raised = Stop::new();
    raised.raise();
    let case = stream(200, 1);
    for stop in [raised, Stop::new().with_deadline(Instant::now())] {
        for method in every_method(&case) {
            let options = method.with_stop(stop.clone());
            for policy in [OnInfeasible::Reject, OnInfeasible::Drop] {
                let options = options.clone().with_on_infeasible(policy);
                assert_eq!(solve(&case.problem(), &options), Err(Error::Stopped));
            }
        }
    }
}

#[test]
fn another_thread_can_stop_a_running_solve() {
    let case = stream(300_000, 64);
    let problem = case.problem();
    for method in every_method(&case) {
        let stop = Stop::new();
        let options = method.with_stop(stop.clone());
        std::thread::scope(|scope| {
            let solving = scope.spawn(|| solve(&problem, &options).err());
            std::thread::sleep(Duration::from_millis(5));
            stop.raise();
            assert_eq!(solving.join().unwrap(), Some(Error::Stopped));
        });
    }
}

#[test]
fn a_distant_deadline_changes_nothing() {
    let case = stream(50, 3);
    let stop = Stop::new().with_deadline(Instant::now() + Duration::from_secs(3600));
    assert_eq!(
        solved(&case, &Options::new().with_stop(stop)),
        solved(&case, &Options::new())
    );
}

#[test]
fn the_segment_limit_is_exact() {
    let case = stream(100, 4);
    for method in every_method(&case) {
        let needed = solved(&case, &method).summary.segments;
        solved(&case, &method.clone().with_max_segments(needed));
        let refusal = solve(&case.problem(), &method.with_max_segments(needed - 1));
        assert!(
            matches!(refusal, Err(Error::TooLarge { limit: Limit::Segments, allowed, .. }) if allowed == needed - 1),
            "{refusal:?}"
        );
    }
}

#[test]
fn the_arc_limit_binds_the_network_engine_alone() {
    let case = stream(100, 4);
    let limited = Options::new().with_max_network_arcs(20);
    solved(&case, &limited);
    for solver in [Solver::ParallelCommonCost, Solver::ParallelJobDependent] {
        let options = limited
            .clone()
            .with_solver(solver)
            .with_engine(Engine::Network);
        let refusal = solve(&case.problem(), &options);
        assert!(
            matches!(
                refusal,
                Err(Error::TooLarge {
                    limit: Limit::NetworkArcs,
                    allowed: 20,
                    ..
                })
            ),
            "{refusal:?}"
        );
    }
}

#[test]
fn a_solver_that_does_not_fit_is_refused() {
    let mut case = stream(5, 2);
    case.curves.push(Curve::power_law(1.0, 2.0));
    case.jobs[0].curve = 1;
    for solver in [Solver::SingleMachine, Solver::ParallelCommonCost] {
        let found = faults(&case, &Options::new().with_solver(solver));
        assert_eq!(found, [(Subject::Problem, "solver".into())]);
    }
}

#[test]
fn every_bad_value_is_reported_at_once() {
    let jobs = [(0.0, 0.0, 1.0), (0.0, 1.0, 1.0), (0.0, 1.0, f64::NAN)];
    let found = faults(&Case::new(1, Curve::cubic(), &jobs), &Options::new());
    assert_eq!(
        found,
        [
            (Subject::Job(0), "deadline".into()),
            (Subject::Job(2), "work".into())
        ]
    );
}
