//! The service as its clients meet it: the real binary, over a real socket.
#![cfg(feature = "server")]

mod answers;
mod auth;
mod convert;
mod convert_limits;
mod drawing;
mod encodings;
mod limits;
mod live;
mod load;
mod manual;
mod mutations;
mod observability;
mod plans;
mod problems;
mod refusals;
mod searches;
mod server;
#[cfg(unix)]
mod shutdown;
mod slow_clients;
mod socket;
mod spec;
mod verify;
mod verify_live;
