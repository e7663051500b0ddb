//! The JSON that the service and the command line speak.

/// Answers a JSON problem as `POST /v1/solve` does.
pub fn solve_json() {}
