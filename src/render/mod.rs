//! Schedules as pictures, tables and text.

pub(crate) mod csv;
mod gantt;
pub(crate) mod words;

pub(crate) use gantt::gantt;
