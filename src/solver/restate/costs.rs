//! Finds the cost functions that are given more than once.

use crate::Cost;
use crate::problem::Formula;
use crate::support::{parallel, sort_key};

/// For each cost, the index of one that stands for all that equal it.
pub fn representatives(costs: &[Cost]) -> Vec<u32> {
    let mut order: Vec<(u64, u32)> = costs.iter().map(fingerprint).zip(0..).collect();
    parallel::sort_by_key(&mut order, |&(fingerprint, _)| fingerprint);
    let compare =
        |a: &(u64, u32), b: &(u64, u32)| costs[a.1 as usize].compare(&costs[b.1 as usize]);
    let mut representatives = vec![0; costs.len()];
    for alike in order.chunk_by_mut(|a, b| a.0 == b.0) {
        alike.sort_unstable_by(compare);
        for equal in alike.chunk_by(|a, b| compare(a, b).is_eq()) {
            (equal.iter()).for_each(|&(_, cost)| representatives[cost as usize] = equal[0].1);
        }
    }
    representatives
}

/// The same for equal costs. It only spares comparisons, each of which misses the cache.
fn fingerprint(cost: &Cost) -> u64 {
    let mix = |hash: u64, number: f64| {
        (hash.rotate_left(23) ^ sort_key(number)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
    };
    let levels = match &cost.formula {
        Formula::Table(levels) => &levels[..],
        _ => &[],
    };
    let levels = levels.iter().flat_map(|level| [level.speed, level.power]);
    let terms = cost
        .terms()
        .iter()
        .flat_map(|term| [term.coefficient, term.exponent]);
    let bounds = [cost.static_power, cost.min_speed, cost.max_speed];
    levels.chain(terms).chain(bounds).fold(0, mix)
}
