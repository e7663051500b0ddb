//! Whatever files a user has, as a JSON problem.
//!
//! [`text`] reads bytes, tables and values without knowing what they mean, [`formats`] gives them
//! their meaning, and [`pipeline`] puts the pieces together. An import only writes JSON. Its values
//! are judged by [`wire`](crate::wire), like those of any request, and [`Flags::locate`] leads a
//! complaint back to its flag, or its line and column.

mod additions;
mod cluster;
mod deadline;
mod error;
mod files;
mod formats;
mod imported;
mod overrides;
mod per;
mod pipeline;
mod power_cap;
mod problem;
mod sensitivity;
mod settings;
#[cfg(test)]
mod tests;
mod text;
mod typical_server;

pub(crate) use cluster::{Cluster, import_cluster};
pub(crate) use error::ImportError;
pub(crate) use files::{Files, place};
pub(crate) use formats::cost::kilohertz;
pub(crate) use formats::jobs::sacct::COMMAND as SACCT_COMMAND;
pub(crate) use imported::{Basis, Imported};
pub(crate) use per::Per;
pub(crate) use pipeline::{Flags, import};
pub(crate) use text::{Conventions, Document, GZIP};
