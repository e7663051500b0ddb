//! Runs a property on seeded random cases, and shrinks the first case that breaks it.

use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;

use super::case::Case;

const DEFAULT_SEEDS: u64 = 150;

pub fn for_all(generate: impl Fn(&mut Rng) -> Case, property: impl Fn(&Case)) {
    let seeds = std::env::var("SOLVER_SEEDS").map_or(DEFAULT_SEEDS, |count| {
        count.parse().expect("SOLVER_SEEDS is a count")
    });
    let failure = |case: &Case| {
        let panic = catch_unwind(AssertUnwindSafe(|| property(case))).err()?;
        let fixed = panic.downcast_ref::<&str>().map(|text| text.to_string());
        Some(fixed.or(panic.downcast_ref().cloned()).unwrap_or_default())
    };
    for seed in 0..seeds {
        let mut case = generate(&mut Rng::with_seed(seed));
        let Some(mut message) = failure(&case) else {
            continue;
        };
        while let Some(found) = simpler(&case).find_map(|less| Some((failure(&less)?, less))) {
            (message, case) = found;
        }
        panic!("seed {seed} fails: {message}\nshrunk to {}", case.json());
    }
}

/// The case less one job or one machine.
fn simpler(case: &Case) -> impl Iterator<Item = Case> + use<> {
    let mut candidates = Vec::new();
    for job in (0..case.jobs.len()).filter(|_| case.jobs.len() > 1) {
        let mut less = case.clone();
        less.jobs.remove(job);
        candidates.push(less);
    }
    for machine in (0..case.machines.len()).filter(|_| case.machines.len() > 1) {
        let mut less = case.clone();
        less.machines.remove(machine);
        candidates.push(less);
    }
    candidates.into_iter()
}
