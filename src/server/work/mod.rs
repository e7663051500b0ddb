//! From a request's body to its response: what is computed, where, and for how long.

pub mod call;
mod dispatch;

pub use dispatch::answer;
