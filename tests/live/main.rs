//! Plans for a cluster that is running, through the public API.
//!
//! `SOLVER_SEEDS=10000 cargo test --release --test live` tries more random cases than the default.

mod brute;
mod queue;

mod closed_loop;
mod lateness;
mod order;
mod preemption;
mod refusals;
mod running;
mod steadiness;
