//! Schedules as pictures, tables and text.

pub(crate) mod csv;
mod gantt;
mod units;
pub(crate) mod words;

pub(crate) use gantt::gantt;
pub(crate) use units::Units;
