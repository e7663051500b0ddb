//! The example requests and the pages that quote them.
#![cfg(feature = "server")]

mod examples;
mod links;
mod quotes;
mod repository;
