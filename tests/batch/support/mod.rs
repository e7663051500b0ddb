pub mod brute;
pub mod case;
pub mod check;
pub mod random;

use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use slackwatt::{OnInfeasible, Options};

use case::Case;

pub fn options() -> Options {
    Options::new().with_preemption(false)
}

/// For properties that hold however little the search does.
pub fn hasty() -> Options {
    options().with_effort(0.02)
}

pub fn dropping() -> Options {
    hasty().with_on_infeasible(OnInfeasible::Drop)
}

/// Runs a property on `seeds` random cases, and names the first that breaks it.
pub fn for_all(seeds: u64, generate: impl Fn(&mut Rng) -> Case, property: impl Fn(&Case)) {
    let asked = std::env::var("SOLVER_SEEDS").ok();
    for seed in 0..asked.map_or(seeds, |count| {
        count.parse().expect("SOLVER_SEEDS is a count")
    }) {
        let case = generate(&mut Rng::with_seed(seed));
        let outcome = catch_unwind(AssertUnwindSafe(|| property(&case)));
        assert!(outcome.is_ok(), "seed {seed} fails: {case:?}");
    }
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64) {
    let is_close = (found - expected).abs() <= 1e-9 * expected.abs().max(1.0);
    assert!(is_close, "{found} is not {expected}");
}
