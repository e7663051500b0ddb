//! Batches against one flow for each claim, and the steps that batches take.

use fastrand::Rng;

use super::{Claim, admit};
use crate::solver::exact::engine::Method;
use crate::solver::exact::flow::{Outcome, network};
use crate::solver::exact::part::Part;
use crate::solver::exact::ticks::Grid;
use crate::solver::restate::instance::Instance;
use crate::support::Meter;
use crate::{Engine, Job, Options, Problem, Solver, Stop};

/// Each job claims its work, in the order given.
fn claims(machines: usize, jobs: &[Job]) -> (Part, Vec<Claim>) {
    let mut problem = Problem::new();
    problem.add_machines(machines);
    for &job in jobs {
        problem.add_job(job);
    }
    let instance = Instance::new(&problem, &mut Meter::new(&Stop::default())).unwrap();
    let claims = instance.jobs.iter().enumerate();
    let mut claims: Vec<Claim> = claims
        .map(|(index, job)| Claim {
            job: index,
            time: job.work,
        })
        .collect();
    claims.sort_by_key(|claim| instance.jobs[claim.job].position);
    (Part::whole(&instance), claims)
}

/// Also returns the steps taken.
fn in_batches(whole: &Part, claims: &[Claim], engine: Engine) -> (Vec<bool>, u64) {
    let options = Options::new().with_engine(engine);
    let (method, meter) = (
        Method::new(Solver::ParallelJobDependent, &options),
        &mut Meter::new(&options.stop),
    );
    let admitted = admit(whole, &mut vec![0.0; claims.len()], claims, &method, meter).unwrap();
    (admitted.granted, meter.steps())
}

fn one_by_one(whole: &Part, claims: &[Claim]) -> Vec<bool> {
    let (mut grid, stop) = (Grid::new(whole), Stop::default());
    let decide = |claim: &Claim| {
        grid.flow.jobs[claim.job].amount = grid.ticks(claim.time);
        let outcome = network::max_flow(&grid.flow, &mut Meter::new(&stop)).unwrap();
        let fits = matches!(outcome, Outcome::Fits(_));
        grid.flow.jobs[claim.job].amount *= i64::from(fits);
        fits
    };
    claims.iter().map(decide).collect()
}

#[test]
fn batches_decide_as_one_flow_for_each_claim_would() {
    for seed in 0..40 {
        let rng = &mut Rng::with_seed(seed);
        let jobs = (0..50).map(|_| {
            let (release, length) = (rng.u32(0..20), rng.u32(1..12));
            let work = f64::from(rng.u32(1..=4 * length)) / f64::from(1 << rng.u32(2..5));
            Job::new(release.into(), (release + length).into(), work)
                .with_max_parallelism(rng.usize(1..3))
        });
        let (whole, claims) = claims(2, &jobs.collect::<Vec<_>>());
        let truth = one_by_one(&whole, &claims);
        for engine in [Engine::Auto, Engine::Network] {
            assert_eq!(in_batches(&whole, &claims, engine).0, truth, "seed {seed}");
        }
    }
}

/// Each large job would just have fitted but for the tiny one before it. With `has_trap`, the last
/// two jobs fit the total but not their own window, which spoils every batch that reaches them.
fn alternating_steps(pairs: u32, has_trap: bool) -> u64 {
    let end = f64::from(4 * pairs);
    let wide = |work| Job::new(0.0, end, work).with_max_parallelism(2);
    let pair = |taken: u32| [wide(1.0), wide(2.0 * end - f64::from(taken) - 0.5)];
    let mut jobs: Vec<Job> = (0..pairs).flat_map(pair).collect();
    let mut truth = [true, false].repeat(pairs as usize);
    if has_trap {
        jobs.extend([Job::new(0.0, 1.0, 1.5).with_max_parallelism(2); 2]);
        truth.extend([true, false]);
    }
    let (whole, claims) = claims(2, &jobs);
    let (granted, steps) = in_batches(&whole, &claims, Engine::Auto);
    assert_eq!(granted, truth);
    steps
}

#[test]
fn alternating_claims_take_far_less_than_a_flow_for_each_pair() {
    for has_trap in [false, true] {
        let [few, many] = [100, 800].map(|pairs| alternating_steps(pairs, has_trap));
        // A flow for each pair would make it 64 times as many.
        assert!(many < 24 * few, "{few} steps, then {many}");
    }
}
