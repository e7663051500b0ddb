//! Machines that sleep, through the public API, against truths that share no code with it.
//!
//! `SOLVER_SEEDS=10000 cargo test --release --test sleep` tries more random cases than the default.

mod brute;
mod case;
mod check;
mod known;
mod properties;
mod refusals;
mod seating;

use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use slackwatt::Options;

use case::Case;

fn batch() -> Options {
    Options::new().with_preemption(false).with_effort(0.02)
}

/// Runs a property on random cases. It says whether it had anything to check, and at least a
/// third of the cases must.
fn for_all(seeds: u64, generate: impl Fn(&mut Rng) -> Case, property: impl Fn(&Case) -> bool) {
    let seeds = std::env::var("SOLVER_SEEDS").map_or(seeds, |count| count.parse().unwrap());
    let mut checked = 0;
    for seed in 0..seeds {
        let case = generate(&mut Rng::with_seed(seed));
        match catch_unwind(AssertUnwindSafe(|| property(&case))) {
            Ok(was_checked) => checked += u64::from(was_checked),
            Err(_) => panic!("seed {seed} fails: {case:?}"),
        }
    }
    assert!(3 * checked >= seeds, "{checked} of {seeds} were checked");
}

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    let is_close = (found - expected).abs() <= 1e-9 * expected.abs().max(1.0);
    assert!(is_close, "{found} is not {expected}");
}
