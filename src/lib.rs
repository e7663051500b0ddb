#![doc = include_str!("../docs/library.md")]

mod error;
mod options;
mod problem;
mod schedule;
mod solver;
mod stop;
mod support;
mod tariff;
mod verify;

#[cfg(feature = "server")]
mod baseline;
#[cfg(feature = "server")]
pub mod cli;
#[cfg(feature = "server")]
mod import;
#[cfg(feature = "server")]
mod page;
#[cfg(feature = "server")]
mod policy;
#[cfg(feature = "server")]
mod render;
#[cfg(feature = "server")]
mod replay;
#[cfg(feature = "server")]
mod server;
#[cfg(feature = "server")]
mod slurm;
#[cfg(feature = "server")]
mod token;
#[cfg(feature = "server")]
mod units;
#[cfg(feature = "server")]
mod wire;
#[cfg(feature = "server")]
mod words;

pub use error::{Conflict, Error, Fault, Limit, Subject};
pub use options::{Engine, OnInfeasible, Options, Solver};
pub use problem::{Cost, CostId, Hint, Job, MachineGroup, Problem, Running, Sleep};
pub use schedule::{
    DropReason, Dropped, JobPlan, Schedule, Segment, ShadowPrice, SleepPeriod, Status, Summary,
};
pub use solver::solve;
pub use stop::Stop;
pub use verify::{Relaxation, Verdict, Violation, ViolationKind, verify, verify_with_sleeps};
#[cfg(feature = "server")]
pub use wire::solve_json;
