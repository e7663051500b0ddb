//! Schedules as pictures, tables and text.

mod bars;
mod csv;
mod gantt;
mod names;
mod panel;
mod sleeps;
mod svg;
mod text;
mod ticks;

pub(crate) use bars::{Bar, BarChart};
pub(crate) use csv::Csv;
pub(crate) use gantt::{ChartError, MOST_BLOCKS, Overview, View, gantt};
pub(crate) use names::Names;
