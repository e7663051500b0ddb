//! The exact decomposition, for schedules with preemption.
//!
//! [`decompose`] splits the jobs into ever smaller [`part`]s. For each, the [`time_market`] (or
//! with energy prices, the one in [`priced`]) finds the price at which demand meets supply, and the
//! [`engine`] picks the [`flow`] algorithm that tests those demands in integer [`ticks`].
//! [`layout`] then turns what each job holds into spans.

pub mod bands;
pub mod decompose;
pub mod engine;
pub mod flow;
pub mod layout;
pub mod part;
pub mod priced;
pub mod ticks;
pub mod time_market;
