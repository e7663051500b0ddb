//! Schedules as pictures, tables and text.

pub(crate) mod csv;
mod gantt;
mod names;

pub(crate) use gantt::{ChartError, MOST_BLOCKS, View, gantt};
pub(crate) use names::Names;
