//! Schedules as pictures, tables and text.

mod gantt;
mod words;

pub(crate) use gantt::gantt;
