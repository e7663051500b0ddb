//! Cooperative cancellation.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use crate::Error;

/// Ends a running solve from another thread, or at a deadline. Clones share one signal.
#[derive(Debug, Clone, Default)]
pub struct Stop {
    raised: Arc<AtomicBool>,
    deadline: Option<Instant>,
}

impl Stop {
    /// A signal that is not raised and has no deadline.
    pub fn new() -> Self {
        Self::default()
    }

    /// Also stops at `deadline`, unless an earlier one is already set.
    #[must_use]
    pub fn with_deadline(self, deadline: Instant) -> Self {
        Self {
            deadline: Some(self.deadline.map_or(deadline, |set| set.min(deadline))),
            ..self
        }
    }

    /// The same signal without its deadline, for work that is worth finishing.
    pub(crate) fn without_deadline(&self) -> Self {
        let (raised, deadline) = (Arc::clone(&self.raised), None);
        Self { raised, deadline }
    }

    /// For a stage that must leave the rest of the time to those after it.
    pub(crate) fn share_of_the_time(&self, share: f64) -> Self {
        let Some(deadline) = self.deadline else {
            return self.clone();
        };
        let now = Instant::now();
        let left = deadline.saturating_duration_since(now);
        self.clone().with_deadline(now + left.mul_f64(share))
    }

    /// Makes the work that watches this signal end with [`Error::Stopped`].
    pub fn raise(&self) {
        self.raised.store(true, Ordering::Relaxed);
    }

    /// When the work is stopped if the signal is not raised before.
    pub(crate) fn deadline(&self) -> Option<Instant> {
        self.deadline
    }

    /// Reads the clock, so hot loops call it every few thousand steps.
    pub(crate) fn check(&self) -> Result<(), Error> {
        let late = self.deadline.is_some_and(|at| Instant::now() >= at);
        if late || self.raised.load(Ordering::Relaxed) {
            return Err(Error::Stopped);
        }
        Ok(())
    }
}
