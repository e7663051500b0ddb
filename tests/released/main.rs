//! What each release promised its users, held against today's build.
//!
//! `saved/` has a folder for each release with what its binary printed: `openapi`, each command's
//! `--help`, and `solve` of the problems beside the answers. These files never change.
#![cfg(feature = "server")]

mod answers;
mod flags;
mod library;
mod saved;
mod spec;
