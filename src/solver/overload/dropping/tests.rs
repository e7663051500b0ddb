//! Vetoes come of rounding and are rare, so this test has the jobs claim too little.

use fastrand::Rng;

use super::{claims_in_turn, keep};
use crate::solver::exact::engine::Method;
use crate::solver::restate::instance::Instance;
use crate::support::Meter;
use crate::{Cost, Dropped, Job, Options, Problem, Solver};

fn dropped_if_claiming(share: f64, problem: &Problem) -> Vec<Dropped> {
    let options = Options::new();
    let mut instance = Instance::new(problem, &mut Meter::new(&options.stop)).unwrap();
    let mut claims = claims_in_turn(problem, &instance);
    claims.iter_mut().for_each(|claim| claim.time *= share);
    let method = Method::new(Solver::ParallelCommonCost, &options);
    keep(claims, &mut instance, &method, &options.stop)
        .unwrap()
        .1
}

#[test]
fn vetoes_drop_the_same_jobs_as_admission() {
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let mut problem = Problem::new();
        problem.add_machines(rng.usize(1..3));
        let cost = problem.add_cost(Cost::power_law(1.0, 3.0).with_max_speed(1.0));
        for priority in 0..12 {
            let (release, length) = (8.0 * rng.f64(), 1.0 + 3.0 * rng.f64());
            let job = Job::new(release, release + length, length * rng.f64());
            problem.add_job(job.with_cost(cost).with_priority(f64::from(priority)));
        }
        let truth = dropped_if_claiming(1.0, &problem);
        for share in [0.1, 0.8] {
            assert_eq!(dropped_if_claiming(share, &problem), truth, "seed {seed}");
        }
    }
}
