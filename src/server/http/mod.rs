//! Connections, routes and their spec.

mod auth;
mod connection;
mod conversion;
mod docs;
mod probe;
mod responses;
mod router;
mod routes;
mod spec;
#[cfg(test)]
mod tests;

pub use connection::accept;
pub(crate) use probe::probe;
pub use router::router;
pub(crate) use spec::openapi;
