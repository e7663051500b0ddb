//! Room for requests: a [`Budget`] of memory, and a queue and threads in the [`Lane`] of their
//! [`Class`].

mod budget;
mod class;
mod lane;

pub use budget::{Budget, Lease};
pub use class::{Class, Load, TINY};
pub use lane::Lane;
