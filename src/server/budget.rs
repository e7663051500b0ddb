//! A bound on the bytes of bodies and answers that are in memory at once.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use bytes::Bytes;

use crate::wire::{Code, Refusal};

pub(super) struct Budget {
    capacity: usize,
    used: AtomicUsize,
}

impl Budget {
    pub(super) fn new(capacity: usize) -> Arc<Self> {
        let used = AtomicUsize::new(0);
        Arc::new(Self { capacity, used })
    }

    pub(super) fn used(&self) -> usize {
        self.used.load(Relaxed)
    }

    /// An empty lease for a request that holds `beside` bytes under other leases.
    pub(super) fn lease(self: &Arc<Self>, beside: usize) -> Lease {
        Lease {
            budget: self.clone(),
            beside,
            bytes: AtomicUsize::new(0),
        }
    }
}

/// A share of the budget, given back when dropped.
pub(super) struct Lease {
    budget: Arc<Budget>,
    beside: usize,
    bytes: AtomicUsize,
}

impl Lease {
    /// Fails if the lease could not grow by `bytes` right now.
    pub(super) fn check(&self, bytes: usize) -> Result<(), Refusal> {
        match self.used_after(self.budget.used(), bytes) {
            Some(_) => Ok(()),
            None => Err(self.refusal(bytes)),
        }
    }

    pub(super) fn grow(&self, bytes: usize) -> Result<(), Refusal> {
        let used = &self.budget.used;
        used.fetch_update(Relaxed, Relaxed, |used| self.used_after(used, bytes))
            .map_err(|_| self.refusal(bytes))?;
        self.bytes.fetch_add(bytes, Relaxed);
        Ok(())
    }

    /// Charges for `chunk`, and keeps the lease alive until the chunk has been sent.
    pub(super) fn hold(self: &Arc<Self>, chunk: Vec<u8>) -> Result<Bytes, Refusal> {
        self.grow(chunk.capacity())?;
        let _lease = self.clone();
        Ok(Bytes::from_owner(Held { chunk, _lease }))
    }

    fn used_after(&self, used: usize, bytes: usize) -> Option<usize> {
        used.checked_add(bytes)
            .filter(|&used| used <= self.budget.capacity)
    }

    /// A request that would not fit on an idle server must not be told to try again.
    fn refusal(&self, bytes: usize) -> Refusal {
        if self
            .used_after(self.beside + self.bytes.load(Relaxed), bytes)
            .is_none()
        {
            let counted = "bytes for a body and its answer";
            return Refusal::too_large(counted, self.budget.capacity, "max-inflight-bytes");
        }
        Refusal::new(
            Code::Overloaded,
            "Other requests fill the memory budget (--max-inflight-bytes). Try again shortly.",
        )
    }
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
