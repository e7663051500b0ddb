//! The `Server-Timing` header, built phase by phase.

use std::time::{Duration, Instant};

use axum::http::{HeaderMap, HeaderName, HeaderValue};

pub const SERVER_TIMING: HeaderName = HeaderName::from_static("server-timing");

pub struct Timing {
    header: String,
    last: Instant,
}

impl Timing {
    pub fn since(start: Instant) -> Self {
        Self {
            header: String::with_capacity(96),
            last: start,
        }
    }

    /// Ends `phase`, and returns how long it took.
    pub fn lap(&mut self, phase: &str) -> Duration {
        let now = Instant::now();
        let took = now - std::mem::replace(&mut self.last, now);
        let separator = if self.header.is_empty() { "" } else { ", " };
        let mut digits = zmij::Buffer::new();
        self.header
            .extend([separator, phase, ";dur=", digits.format(millis(took))]);
        took
    }

    pub fn add_to(self, headers: &mut HeaderMap) {
        let value = HeaderValue::try_from(self.header).ok();
        headers.extend(value.map(|value| (SERVER_TIMING, value)));
    }
}

/// To the microsecond, so that it prints short.
pub fn millis(duration: Duration) -> f64 {
    duration.as_micros() as f64 / 1000.0
}
