//! Schedules as pictures, tables and text.

mod csv;
mod gantt;
mod names;
mod sleeps;

pub(crate) use csv::Csv;
pub(crate) use gantt::{ChartError, MOST_BLOCKS, View, gantt};
pub(crate) use names::Names;
