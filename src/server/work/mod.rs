//! From a request's body to its response: what is computed, where, and for how long.

pub mod call;
pub mod convert;
mod dispatch;
mod file_kind;

pub use dispatch::{answer, answer_files};
pub use file_kind::file_kind;
