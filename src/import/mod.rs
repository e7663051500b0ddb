//! Whatever files a user has, as a JSON problem.
//!
//! [`text`] reads bytes, tables and values without knowing what they mean, [`formats`] gives them
//! their meaning, and [`problem`] and [`additions`] put the pieces together. An import only writes JSON. Its values
//! are judged by [`wire`](crate::wire), like those of any request, and [`Imported::locate`] leads
//! a complaint back to its line and column.

mod additions;
mod deadline;
mod error;
mod formats;
mod imported;
mod overrides;
mod power_cap;
mod problem;
mod settings;
#[cfg(test)]
mod tests;
mod text;
mod typical_server;

pub(crate) use additions::Additions;
pub(crate) use error::ImportError;
pub(crate) use formats::cost::read_cost;
pub(crate) use formats::prices::read_prices;
pub(crate) use imported::{Basis, Imported};
pub(crate) use overrides::Overrides;
pub(crate) use problem::read;
pub(crate) use settings::Settings;
pub(crate) use text::{Conventions, Document, decode};
