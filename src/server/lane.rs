//! Solver threads, kept apart by size of request so that a small one never waits behind a huge one.
//!
//! Each slot of a lane is a thread pool that serves one request at a time. In a shared pool a thread
//! could steal another request's work, and its own could then neither finish nor stop until that
//! was done.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use rayon::{ThreadPool, ThreadPoolBuilder};
use tokio::sync::{OwnedSemaphorePermit, Semaphore, oneshot};

use super::{Settings, reply};
use crate::wire::{Code, Refusal};

/// That of a main thread, where the command line runs the same code.
const STACK_BYTES: usize = 8 << 20;

/// The requests that a place is meant for.
#[derive(Clone, Copy)]
pub(super) struct Class {
    pub name: &'static str,
    pub body_bytes: usize,
    /// As in [`Request::weight`](crate::wire::Request).
    pub weight: usize,
    /// Size does not always tell the work. A request that runs longer than this has to make way.
    pub patience: Option<Duration>,
}

pub(super) const SMALL: Class = Class {
    name: "small",
    body_bytes: 512 << 10,
    weight: 20_000,
    patience: Some(Duration::from_millis(200)),
};
const MEDIUM: Class = Class {
    name: "medium",
    body_bytes: 16 << 20,
    weight: 500_000,
    patience: Some(Duration::from_secs(10)),
};
const LARGE: Class = Class {
    name: "large",
    body_bytes: usize::MAX,
    weight: usize::MAX,
    patience: None,
};

pub(super) struct Lane {
    pub class: Class,
    /// One for each pool in `idle`.
    permits: Arc<Semaphore>,
    /// A stack, so that the pool whose memory is still warm goes first.
    idle: Mutex<Vec<Arc<ThreadPool>>>,
    slots: usize,
    waiting: AtomicUsize,
    max_waiting: usize,
}

impl Lane {
    /// Small requests gain more from running side by side than from threads of their own.
    pub(super) fn all(settings: &Settings) -> io::Result<[Arc<Self>; 3]> {
        let (threads, concurrency) = (settings.threads(), settings.concurrency.get());
        Ok([
            Self::new(SMALL, threads, 1, settings.max_queue)?,
            Self::new(MEDIUM, concurrency, threads, settings.max_queue)?,
            Self::new(LARGE, concurrency, threads, settings.max_queue)?,
        ])
    }

    fn new(
        class: Class,
        slots: usize,
        threads: usize,
        max_waiting: usize,
    ) -> io::Result<Arc<Self>> {
        let pool = |_| {
            let pool = ThreadPoolBuilder::new()
                .num_threads(threads)
                .stack_size(STACK_BYTES)
                .thread_name(move |_| format!("solve-{}", class.name));
            pool.build().map(Arc::new).map_err(io::Error::other)
        };
        Ok(Arc::new(Self {
            class,
            idle: Mutex::new((0..slots).map(pool).collect::<io::Result<_>>()?),
            permits: Arc::new(Semaphore::new(slots)),
            slots,
            waiting: AtomicUsize::new(0),
            max_waiting,
        }))
    }

    pub(super) fn waiting(&self) -> usize {
        self.waiting.load(Relaxed)
    }

    pub(super) fn running(&self) -> usize {
        self.slots - self.permits.available_permits()
    }

    /// Waits for a slot, first come first served, unless the queue is full.
    pub(super) async fn enter(self: &Arc<Self>) -> Result<Slot, Refusal> {
        let permit = match self.permits.clone().try_acquire_owned() {
            Ok(permit) => permit,
            Err(_) => {
                let _place = Place::take(self)?;
                let permit = self.permits.clone().acquire_owned().await;
                permit.map_err(|_| reply::internal())?
            }
        };
        Ok(Slot {
            pool: self.idle().pop().ok_or_else(reply::internal)?,
            lane: self.clone(),
            _permit: permit,
        })
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Arc<ThreadPool>>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A place in a lane's queue.
struct Place<'a>(&'a Lane);

impl<'a> Place<'a> {
    fn take(lane: &'a Lane) -> Result<Self, Refusal> {
        let one_more = |waiting| (waiting < lane.max_waiting).then(|| waiting + 1);
        let taken = lane.waiting.fetch_update(Relaxed, Relaxed, one_more);
        taken.map(|_| Self(lane)).map_err(|_| queue_full())
    }
}

pub(super) fn queue_full() -> Refusal {
    Refusal::new(
        Code::Overloaded,
        "All solvers are busy and the queue is full (--max-queue). Try again shortly.",
    )
}

impl Drop for Place<'_> {
    fn drop(&mut self) {
        self.0.waiting.fetch_sub(1, Relaxed);
    }
}

/// The sole use of one pool.
pub(super) struct Slot {
    lane: Arc<Lane>,
    pool: Arc<ThreadPool>,
    _permit: OwnedSemaphorePermit,
}

impl Slot {
    /// The slot stays taken until `work` really ends, even if nobody waits for it any more.
    pub(super) async fn run<T: Send + 'static>(
        self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, Refusal> {
        let (sender, receiver) = oneshot::channel();
        let span = tracing::Span::current();
        self.pool.clone().spawn(move || {
            // A panic that reached rayon would abort the process.
            let outcome = span.in_scope(|| catch_unwind(AssertUnwindSafe(work)));
            drop(self);
            sender.send(outcome.ok()).ok();
        });
        receiver.await.ok().flatten().ok_or_else(reply::internal)
    }
}

impl Drop for Slot {
    fn drop(&mut self) {
        self.lane.idle().push(self.pool.clone());
    }
}
