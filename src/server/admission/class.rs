//! The classes that requests are kept apart by.

use std::time::Duration;

/// What a request asks of the server.
#[derive(Clone, Copy)]
pub struct Load {
    pub body_bytes: usize,
    /// As in [`Request::weight`](crate::wire::Request::weight).
    pub weight: usize,
    pub is_search: bool,
}

impl Load {
    /// The least that a request can be, until its body has been parsed.
    pub fn of_body(body_bytes: usize) -> Self {
        Self {
            body_bytes,
            weight: 0,
            is_search: false,
        }
    }

    /// An import can stop only between files, so it cannot make way as fast as small requests must.
    pub fn of_files(body_bytes: usize) -> Self {
        Self {
            weight: SMALL.weight + 1,
            ..Self::of_body(body_bytes)
        }
    }
}

/// The requests that a place is meant for.
#[derive(Clone, Copy)]
pub struct Class {
    pub name: &'static str,
    pub body_bytes: usize,
    weight: usize,
    /// Searches take seconds, so they share no class with other requests.
    is_for_searches: bool,
    /// Size does not always tell the work. A request that runs longer than this has to make way.
    pub patience: Option<Duration>,
}

impl Class {
    pub fn takes(&self, load: Load) -> bool {
        load.body_bytes <= self.body_bytes
            && load.weight <= self.weight
            && load.is_search == self.is_for_searches
    }

    /// How long past the time limit its running requests are waited for. A search takes all the
    /// time there is, and only then seats, checks and writes its best plan.
    pub fn overtime(&self) -> Duration {
        Duration::from_secs(if self.is_for_searches { 10 } else { 0 })
    }
}

/// Solved on the runtime thread, since handing it to another would cost as much as the solve. Its
/// patience is a deadline, which a search would take for its time limit.
pub const TINY: Class = Class {
    name: "tiny",
    body_bytes: 8 << 10,
    weight: 512,
    is_for_searches: false,
    patience: Some(Duration::from_millis(2)),
};
pub const SMALL: Class = Class {
    name: "small",
    body_bytes: 512 << 10,
    weight: 20_000,
    is_for_searches: false,
    patience: Some(Duration::from_millis(200)),
};
pub const MEDIUM: Class = Class {
    name: "medium",
    body_bytes: 16 << 20,
    weight: 500_000,
    is_for_searches: false,
    patience: Some(Duration::from_secs(10)),
};
pub const LARGE: Class = Class {
    name: "large",
    body_bytes: usize::MAX,
    weight: usize::MAX,
    is_for_searches: false,
    patience: None,
};
pub const SMALL_SEARCH: Class = Class {
    name: "small_search",
    weight: 100_000,
    is_for_searches: true,
    ..SMALL
};
/// Mostly large queues that are planned again: long bodies, but little to search.
pub const MEDIUM_SEARCH: Class = Class {
    name: "medium_search",
    is_for_searches: true,
    patience: Some(Duration::from_secs(2)),
    ..MEDIUM
};
pub const LARGE_SEARCH: Class = Class {
    name: "large_search",
    is_for_searches: true,
    ..LARGE
};
