//! The published algorithms take over when the fast engine's budget is spent. No known problem
//! spends the real budget, so these tests cut it to one step an arc.

use super::exact::engine::Method;
use super::preemptive::plan_for_energy;
use super::restate::instance::Instance;
use crate::support::Meter;
use crate::{Cost, Engine, Job, OnInfeasible, Options, Problem, Schedule, Solver, solve};

/// Tight, short windows: few arcs, and a sweep that leaves work to mend.
fn crowded_stream(seed: u64, solver: Solver) -> Problem {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut problem = Problem::new();
    problem.add_machines(2);
    let quadratic = problem.add_cost(Cost::power_law(2.0, 2.0));
    for index in 0..80 {
        let release = f64::from(index / 2 + rng.u32(0..3));
        let job = Job::new(
            release,
            release + f64::from(rng.u32(1..5)),
            0.1 + 2.0 * rng.f64(),
        );
        let has_own_cost = solver == Solver::ParallelJobDependent && rng.bool();
        problem.add_job(if has_own_cost {
            job.with_cost(quadratic)
        } else {
            job
        });
    }
    problem
}

fn with_budget(problem: &Problem, solver: Solver, options: &Options, budget: u64) -> Schedule {
    let instance = Instance::new(problem, &mut Meter::new(&options.stop)).unwrap();
    let method = Method::new(solver, options).with_budget(budget);
    plan_for_energy(problem, instance, method, solver, options)
        .unwrap()
        .schedule
}

#[test]
fn a_takeover_reaches_the_same_optimum() {
    for solver in [Solver::ParallelJobDependent, Solver::ParallelCommonCost] {
        let mut takeovers = 0;
        for seed in 0..20 {
            let problem = crowded_stream(seed, solver);
            let taken_over = with_budget(&problem, solver, &Options::new(), 1);
            takeovers += taken_over.engine_takeovers;
            assert!(taken_over.gap <= 1e-9);
            let verdict = crate::verify(&problem, &taken_over.machines, &Options::new()).unwrap();
            assert!(verdict.is_valid());
            for engine in [Engine::Auto, Engine::Network] {
                let plain = solve(&problem, &Options::new().with_engine(engine)).unwrap();
                assert_eq!(plain.engine_takeovers, 0);
                for (a, b) in taken_over.jobs.iter().zip(&plain.jobs) {
                    assert!((a.speed - b.speed).abs() <= 1e-9 * b.speed, "seed {seed}");
                }
            }
        }
        assert!(takeovers >= 10, "only {takeovers} takeovers by {solver:?}");
    }
}

#[test]
fn takeovers_during_admission_are_counted() {
    // Only one job is kept, which takes no flow. So every takeover is admission's.
    let mut problem = Problem::new();
    problem.add_machines(2);
    let cost = problem.add_cost(Cost::power_law(1.0, 3.0).with_max_speed(1.0));
    for _ in 0..3 {
        problem.add_job(
            Job::new(0.0, 1.0, 1.5)
                .with_max_parallelism(2)
                .with_cost(cost),
        );
    }
    let options = Options::new().with_on_infeasible(OnInfeasible::Drop);
    let schedule = with_budget(&problem, Solver::ParallelCommonCost, &options, 1);
    assert_eq!((schedule.jobs.len(), schedule.engine_takeovers), (1, 1));
}

#[test]
fn the_fast_engine_goes_on_where_the_network_would_be_too_large() {
    let solver = Solver::ParallelCommonCost;
    let options = Options::new().with_max_network_arcs(0);
    for seed in 0..20 {
        let schedule = with_budget(&crowded_stream(seed, solver), solver, &options, 1);
        assert_eq!(schedule.engine_takeovers, 0);
        assert!(schedule.gap <= 1e-9);
    }
}
