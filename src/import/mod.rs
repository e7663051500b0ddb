//! Whatever files a user has, as a [`Draft`](crate::wire::Draft) of a problem.
//!
//! [`text`] reads bytes, tables and values without knowing what they mean, [`formats`] gives them
//! their meaning, and [`pipeline`] puts the pieces together. The draft's values are judged by
//! [`wire`](crate::wire), like those of any request, and [`Sources::locate`] leads a complaint
//! back to its flag, or its line and column.

mod additions;
mod deadline;
mod error;
mod files;
mod formats;
mod imported;
mod jobs_file;
mod kind;
mod machine_files;
mod overrides;
mod per;
mod pipeline;
mod policy_site;
mod power_cap;
mod sensitivity;
mod settings;
mod site;
mod sleep;
mod sources;
#[cfg(test)]
mod tests;
mod text;
mod typical_server;

pub(crate) use error::{ImportError, place};
pub(crate) use files::Files;
pub(crate) use formats::jobs::log::LoggedJob;
pub(crate) use formats::jobs::sacct::COMMAND as SACCT_COMMAND;
pub(crate) use kind::FileKind;
pub(crate) use per::Per;
pub(crate) use pipeline::{Flags, import};
pub(crate) use site::{Cluster, SiteFiles, import_log, import_site};
pub(crate) use sources::Sources;
pub(crate) use text::{Conventions, GZIP};
