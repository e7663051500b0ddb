//! Small data structures and helpers that know nothing of scheduling.

mod load;
mod max_tree;
mod meter;
pub mod parallel;
mod range_set;
mod rank_set;
mod sum;

pub use load::load_over_time;
pub use max_tree::MaxTree;
pub use meter::Meter;
pub use range_set::RangeSet;
pub use rank_set::RankSet;
pub use sum::{Sum, sum};

/// An integer that sorts as the float does, with −0 equal to 0.
pub fn sort_key(value: f64) -> u64 {
    let bits = (value + 0.0).to_bits();
    if bits >> 63 == 0 {
        bits | 1 << 63
    } else {
        !bits
    }
}

/// The float whose [`sort_key`] this is.
pub fn from_sort_key(key: u64) -> f64 {
    f64::from_bits(if key >> 63 == 1 { key ^ 1 << 63 } else { !key })
}

/// The distance between neighbouring floats at the end of `[start, end]` farther from zero.
pub fn spacing(start: f64, end: f64) -> f64 {
    let magnitude = start.abs().max(end.abs());
    magnitude.next_up() - magnitude
}
