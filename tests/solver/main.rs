//! The solver through its public API, against truths that share no code with it.
//!
//! `SOLVER_SEEDS=10000 cargo test --test solver` tries more random cases than the default.

mod support;

mod agreement;
mod closed_forms;
mod compression;
mod conflicts;
mod dropping;
mod edges;
mod even_load;
mod extremes;
mod invariance;
mod limits;
mod one_speed;
mod oracles;
mod prices;
mod proof;
mod runnable;
mod verify;
mod verify_bills;
mod verify_blocks;
