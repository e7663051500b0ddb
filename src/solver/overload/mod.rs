//! When not all demand can be met: the [`conflict`] that shows it, and the [`admission`] of one
//! claim after another that serves both [`dropping`] jobs and rounding to [`one_speed`].

mod admission;
pub mod conflict;
pub mod dropping;
pub mod one_speed;
