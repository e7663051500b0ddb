//! A bound on the bytes of bodies and answers that are in memory at once.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use bytes::Bytes;

use super::class::SMALL;
use crate::wire::{Code, Refusal};

pub struct Budget {
    capacity: usize,
    used: AtomicUsize,
}

impl Budget {
    pub fn new(capacity: usize) -> Arc<Self> {
        let used = AtomicUsize::new(0);
        Arc::new(Self { capacity, used })
    }

    pub fn used(&self) -> usize {
        self.used.load(Relaxed)
    }

    /// An empty lease for a request that holds `beside` bytes under other leases.
    pub fn lease(self: &Arc<Self>, beside: usize) -> Lease {
        Lease {
            budget: self.clone(),
            beside,
            bytes: AtomicUsize::new(0),
        }
    }
}

/// A share of the budget, given back when dropped.
pub struct Lease {
    budget: Arc<Budget>,
    beside: usize,
    bytes: AtomicUsize,
}

impl Lease {
    /// Fails if a body of `bytes` could not be taken in right now.
    pub fn check_body(&self, bytes: usize) -> Result<(), Refusal> {
        let ceiling = self.body_ceiling(bytes);
        match within(ceiling, self.budget.used(), bytes) {
            Some(_) => Ok(()),
            None => Err(self.refusal(bytes, ceiling)),
        }
    }

    /// Charges for `bytes` more of a body.
    pub fn grow_body(&self, bytes: usize) -> Result<(), Refusal> {
        self.grow(bytes, self.body_ceiling(bytes))
    }

    /// Charges for memory that the work on a body is about to take.
    pub fn grow_work(&self, bytes: usize) -> Result<(), Refusal> {
        self.grow(bytes, self.budget.capacity)
    }

    /// Charges for a chunk of an answer, and keeps the lease alive until the chunk has been sent.
    pub fn hold(self: &Arc<Self>, chunk: Vec<u8>) -> Result<Bytes, Refusal> {
        self.grow(chunk.capacity(), self.budget.capacity)?;
        let _lease = self.clone();
        Ok(Bytes::from_owner(Held { chunk, _lease }))
    }

    /// Large bodies leave half of the budget free. Otherwise a queue of them would shut out small
    /// requests and the very answers that they are waiting for.
    fn body_ceiling(&self, more: usize) -> usize {
        match within(SMALL.body_bytes, self.bytes.load(Relaxed), more) {
            Some(_) => self.budget.capacity,
            None => self.budget.capacity / 2,
        }
    }

    fn grow(&self, bytes: usize, ceiling: usize) -> Result<(), Refusal> {
        let used = &self.budget.used;
        used.fetch_update(Relaxed, Relaxed, |used| within(ceiling, used, bytes))
            .map_err(|_| self.refusal(bytes, ceiling))?;
        self.bytes.fetch_add(bytes, Relaxed);
        Ok(())
    }

    /// A request that would not fit on an idle server must not be told to try again.
    fn refusal(&self, bytes: usize, ceiling: usize) -> Refusal {
        if within(ceiling, self.beside + self.bytes.load(Relaxed), bytes).is_none() {
            let counted = "bytes for a body and its answer, or half of that for the body";
            return Refusal::too_large(counted, self.budget.capacity, "max-inflight-bytes");
        }
        Refusal::new(
            Code::Overloaded,
            "Other requests fill the memory budget (--max-inflight-bytes). Try again shortly.",
        )
    }
}

/// The sum of `used` and `more`, if it does not pass `ceiling`.
fn within(ceiling: usize, used: usize, more: usize) -> Option<usize> {
    used.checked_add(more).filter(|&sum| sum <= ceiling)
}

impl Drop for Lease {
    fn drop(&mut self) {
        self.budget.used.fetch_sub(*self.bytes.get_mut(), Relaxed);
    }
}

struct Held {
    chunk: Vec<u8>,
    _lease: Arc<Lease>,
}

impl AsRef<[u8]> for Held {
    fn as_ref(&self) -> &[u8] {
        &self.chunk
    }
}
