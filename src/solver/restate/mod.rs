//! A problem in the solvers' own terms: an [`instance`] of intervals, jobs and demand [`curve`]s,
//! its [`outages`] as moments, and each cost's [`response`] to energy [`prices`]. What is out of the
//! [`range`] of `f64` is refused.

mod costs;
pub mod curve;
pub mod instance;
pub mod outages;
pub mod prices;
pub mod range;
pub mod response;
