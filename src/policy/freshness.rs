//! Whether the last search still stands.
//!
//! A second search might always find a little more. So plans that are safe are not searched again
//! until the last search has aged or its inputs change, and a second pass changes nothing.

use xxhash_rust::xxh3::xxh3_64;

use super::{DAY, MINUTE, Queue, Search, Site, Time, within};

/// Jobs mostly end before their limits, and so make room for a better plan.
const SEARCH_AGAIN_AFTER: Time = 15 * MINUTE;
/// A change of the prices further ahead than this waits for the next search.
const PRICES_WATCHED: Time = 3 * DAY;

impl Search {
    /// What to store with each plan that this pass changes.
    pub fn current(queue: &Queue, site: &Site) -> Self {
        let inputs = hash(queue.now, site);
        let is_fresh = |last: &Self| {
            last.inputs == inputs && (0..SEARCH_AGAIN_AFTER).contains(&(queue.now - last.time))
        };
        let time = queue.now;
        queue
            .last_search
            .filter(is_fresh)
            .unwrap_or(Self { time, inputs })
    }
}

/// It moves with the clock only at midnight.
fn hash(now: Time, site: &Site) -> u32 {
    let tomorrow = (now.div_euclid(DAY) + 1) * DAY;
    let prices = site.prices.as_deref().unwrap_or_default();
    let mut numbers = vec![site.idle_power, site.resting_power()];
    numbers.extend(site.power_cap);
    numbers.extend(
        site.levels
            .iter()
            .flat_map(|level| [level.pace, level.power]),
    );
    for step in within(prices, tomorrow - DAY, tomorrow + PRICES_WATCHED) {
        numbers.extend([step.end as f64, step.price]);
    }
    let bytes: Vec<u8> = numbers.into_iter().flat_map(f64::to_le_bytes).collect();
    xxh3_64(&bytes) as u32
}
