//! Schedules as pictures, tables and text.

pub(crate) mod csv;
mod gantt;
mod names;
mod units;
pub(crate) mod words;

pub(crate) use gantt::{ChartError, MOST_BLOCKS, View, gantt};
pub(crate) use names::Names;
pub(crate) use units::Units;
