//! The kinds of file: what their columns mean.

pub(super) mod cost;
pub(super) mod jobs;
pub(super) mod prices;
