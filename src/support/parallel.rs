//! Threads for large inputs only: a small problem never waits for the pool.

use rayon::prelude::*;

use super::sort_key;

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

/// Maps `items` in order; `size` is the number of jobs that they stand for.
pub fn map<T: Send, U: Send>(
    size: usize,
    items: Vec<T>,
    map: impl Fn(T) -> U + Sync + Send,
) -> Vec<U> {
    if size < WORTH_A_THREAD {
        return items.into_iter().map(map).collect();
    }
    items.into_par_iter().map(map).collect()
}

pub fn for_each<T: Send>(items: &mut [T], change: impl Fn(&mut T) + Sync) {
    if items.len() < 4 * WORTH_A_THREAD {
        return items.iter_mut().for_each(change);
    }
    (items.par_chunks_mut(WORTH_A_THREAD)).for_each(|chunk| chunk.iter_mut().for_each(&change));
}

/// An unstable sort whose result does not depend on the number of threads. Halving at the
/// median lets the standard sort, which beats rayon's, do the rest.
pub fn sort_by_key<T: Send, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K + Sync + Copy + Send) {
    if items.len() < 8 * WORTH_A_THREAD || items.is_sorted_by_key(key) {
        return items.sort_unstable_by_key(key);
    }
    let (low, _, high) = items.select_nth_unstable_by_key(items.len() / 2, key);
    rayon::join(|| sort_by_key(low, key), || sort_by_key(high, key));
}

/// The index of each value, least first, with its [`sort_key`].
pub fn order_by(values: impl Iterator<Item = f64>) -> Vec<(u64, u32)> {
    let mut keyed: Vec<_> = values.map(sort_key).zip(0..).collect();
    sort_by_key(&mut keyed, |&(key, _)| key);
    keyed
}
