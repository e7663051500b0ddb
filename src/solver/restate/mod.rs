//! A problem in the solvers' own terms: an [`instance`] of intervals, jobs and demand [`curve`]s,
//! its [`outages`] as moments, and the refusal of what is out of the [`range`] of `f64`.

pub mod curve;
pub mod instance;
pub mod outages;
pub mod range;
