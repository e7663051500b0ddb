//! Plans without preemption through the public API, against truths that share no code with them.
//!
//! `SOLVER_SEEDS=10000 cargo test --release --test batch` tries more random cases than the default.

mod support;

mod caps;
mod curves;
mod dropping;
mod effort;
mod extremes;
mod hints;
mod optimum;
mod refusals;
mod repeatability;
mod stopping;
