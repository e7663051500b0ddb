//! The decomposition under energy prices that change, for jobs that share one cost function.
//!
//! Work is priced instead of time. At a work price θ, a machine runs at s(θ, c) whichever job it
//! has, so an interval holds its length times that speed in work. The [`market`] finds the θ at
//! which a part's machines do its work, in [`rounds`] of [`clearing`], and hands the same flows the stretched
//! intervals. [`layout`] then gives each job its speeds on the time it has won.

mod clearing;
mod held;
pub mod layout;
pub mod market;
pub mod one_speed;
mod owned;
mod rounds;
mod supply;
