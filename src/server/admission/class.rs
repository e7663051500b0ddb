//! The classes that requests are kept apart by.

use std::time::Duration;

/// The requests that a place is meant for.
#[derive(Clone, Copy)]
pub struct Class {
    pub name: &'static str,
    pub body_bytes: usize,
    /// As in [`Request::weight`](crate::wire::Request).
    pub weight: usize,
    /// Size does not always tell the work. A request that runs longer than this has to make way.
    pub patience: Option<Duration>,
}

/// Solved on the runtime thread, since handing it to another would cost as much as the solve.
pub const TINY: Class = Class {
    name: "tiny",
    body_bytes: 8 << 10,
    weight: 512,
    patience: Some(Duration::from_millis(2)),
};

pub const SMALL: Class = Class {
    name: "small",
    body_bytes: 512 << 10,
    weight: 20_000,
    patience: Some(Duration::from_millis(200)),
};
pub const MEDIUM: Class = Class {
    name: "medium",
    body_bytes: 16 << 20,
    weight: 500_000,
    patience: Some(Duration::from_secs(10)),
};
pub const LARGE: Class = Class {
    name: "large",
    body_bytes: usize::MAX,
    weight: usize::MAX,
    patience: None,
};
