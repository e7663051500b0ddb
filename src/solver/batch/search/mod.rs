//! Changes a plan for the better.
//!
//! All work is done on a [`draft`], of all time or of one [`stretch`]. [`anneal`] tries [`moves`]
//! that lift some gangs, or [`push`] them aside with one that is sent to one of its [`targets`], and
//! [`place`] them anew, in [`order`]. [`polish`] and [`handovers`] then take what is left to gain
//! nearby, and [`close_up`] spares sleeping machines some waking.

pub mod anneal;
pub mod close_up;
pub mod draft;
pub mod handovers;
mod linked;
mod moves;
mod order;
mod place;
pub mod polish;
pub mod push;
pub mod stretch;
mod targets;
