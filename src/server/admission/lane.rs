//! Solver threads, kept apart by size of request so that a small one never waits behind a huge one.
//!
//! Each thread pool of a lane serves one request at a time. In a shared pool a thread could steal
//! another request's work, and its own could then neither finish nor stop until that was done.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rayon::{ThreadPool, ThreadPoolBuilder};
use tokio::sync::{OwnedSemaphorePermit, Semaphore, oneshot};

use super::class::{Class, LARGE, LARGE_SEARCH, MEDIUM, MEDIUM_SEARCH, SMALL, SMALL_SEARCH};
use crate::server::refusals;
use crate::server::settings::Settings;
use crate::wire::Refusal;

/// That of a main thread, where the command line runs the same code.
const STACK_BYTES: usize = 8 << 20;

pub struct Lane {
    pub class: Class,
    /// One for each pool in `idle`.
    permits: Arc<Semaphore>,
    /// A stack, so that the pool whose memory is still warm goes first.
    idle: Mutex<Vec<Arc<ThreadPool>>>,
    pools: usize,
    waiting: AtomicUsize,
    max_waiting: usize,
}

impl Lane {
    /// Small requests gain more from running side by side than from threads of their own.
    pub fn all(settings: &Settings) -> io::Result<Vec<Arc<Self>>> {
        let (threads, concurrency) = (settings.threads(), settings.concurrency.get());
        Ok(vec![
            Self::new(SMALL, threads, 1, settings.max_queue)?,
            Self::new(MEDIUM, concurrency, threads, settings.max_queue)?,
            Self::new(LARGE, concurrency, threads, settings.max_queue)?,
            Self::new(SMALL_SEARCH, concurrency, threads, settings.max_queue)?,
            Self::new(MEDIUM_SEARCH, concurrency, threads, settings.max_queue)?,
            Self::new(LARGE_SEARCH, concurrency, threads, settings.max_queue)?,
        ])
    }

    fn new(
        class: Class,
        pools: usize,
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
            idle: Mutex::new((0..pools).map(pool).collect::<io::Result<_>>()?),
            permits: Arc::new(Semaphore::new(pools)),
            pools,
            waiting: AtomicUsize::new(0),
            max_waiting,
        }))
    }

    pub fn waiting(&self) -> usize {
        self.waiting.load(Relaxed)
    }

    pub fn running(&self) -> usize {
        self.pools - self.permits.available_permits()
    }

    /// Waits for a turn, first come first served, unless the queue is full.
    pub async fn enter(self: &Arc<Self>) -> Result<Turn, Refusal> {
        let permit = match self.permits.clone().try_acquire_owned() {
            Ok(permit) => permit,
            Err(_) => {
                let _place = Place::take(self)?;
                let permit = self.permits.clone().acquire_owned().await;
                permit.map_err(|_| refusals::internal())?
            }
        };
        Ok(Turn {
            pool: self.idle().pop().ok_or_else(refusals::internal)?,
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
        taken
            .map(|_| Self(lane))
            .map_err(|_| refusals::queue_full())
    }
}

impl Drop for Place<'_> {
    fn drop(&mut self) {
        self.0.waiting.fetch_sub(1, Relaxed);
    }
}

/// One request's sole use of a pool.
pub struct Turn {
    lane: Arc<Lane>,
    pool: Arc<ThreadPool>,
    _permit: OwnedSemaphorePermit,
}

impl Turn {
    /// The turn lasts until `work` really ends, even if nobody waits for it any more.
    pub async fn run<T: Send + 'static>(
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
        receiver.await.ok().flatten().ok_or_else(refusals::internal)
    }
}

impl Drop for Turn {
    fn drop(&mut self) {
        self.lane.idle().push(self.pool.clone());
    }
}
