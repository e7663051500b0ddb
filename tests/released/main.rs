//! What commit a221220 promised its users, held against today's build.
//!
//! `saved/` has what that release's binary printed: `openapi`, each command's `--help`, and
//! `solve` of the problems beside the answers. Only a new release replaces these files.
#![cfg(feature = "server")]

mod answers;
mod flags;
mod library;
mod saved;
mod spec;
