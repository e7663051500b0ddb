//! Threads for large inputs only: a small problem never waits for the pool.

use rayon::prelude::*;

/// Below this many jobs, waking another thread costs more than it saves.
pub const WORTH_A_THREAD: usize = 2048;

pub fn join<A: Send, B: Send>(
    size: usize,
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    if size < WORTH_A_THREAD {
        (a(), b())
    } else {
        rayon::join(a, b)
    }
}

/// Maps `0..count` in ranges whose bounds do not depend on the number of threads.
pub fn map_ranges<T: Send>(
    count: usize,
    map: impl Fn(std::ops::Range<usize>) -> T + Sync,
) -> Vec<T> {
    if count <= WORTH_A_THREAD {
        return vec![map(0..count)];
    }
    let starts = (0..count).into_par_iter().step_by(WORTH_A_THREAD);
    starts
        .map(|start| map(start..count.min(start + WORTH_A_THREAD)))
        .collect()
}
