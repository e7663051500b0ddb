//! How fast a machine works in each of its states.

use super::columns::Measure;
use super::samples::Sample;
use super::states::State;
use crate::words::is_unix_seconds;

/// The share of their speed by which levels are kept apart that would have the same. Of equal
/// speeds only the cheapest counts, so the top setting would vanish, and with it the saving.
pub const HAIR: f64 = 1e-6;
/// No code slows down more than its clock does; this leaves room for noise.
const MOST_SLOWDOWN_OVER_CLOCK: f64 = 1.5;

/// What the speeds of a cost function stand for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Speeds {
    OfTheClock,
    /// They are how fast work was done, so already show what a lower frequency costs.
    Measured,
}

/// Whether a column named only `time` or the like holds run times. A clock rises from sample to
/// sample, and the length of a measurement does not fall as the setting rises.
pub fn are_run_times(samples: &[Sample]) -> bool {
    let pair = |sample: &Sample| {
        let time = sample
            .measure
            .filter(|&time| time > 0.0 && !is_unix_seconds(time));
        sample.setting.zip(time)
    };
    let Some(mut pairs) = samples.iter().map(pair).collect::<Option<Vec<_>>>() else {
        return false;
    };
    let rises = pairs.array_windows().all(|[a, b]| a.1 < b.1);
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    let repeats = pairs.array_windows().any(|[a, b]| a.0 == b.0);
    let [(low, slow), .., (high, fast)] = pairs[..] else {
        return false;
    };
    !(rises && repeats) && slow > fast && slow / fast <= MOST_SLOWDOWN_OVER_CLOCK * high / low
}

/// The speeds of `states`, which ascend by setting and all have a measure.
///
/// The state at `anchor`, a position and a speed, gets that speed and the others theirs in
/// proportion. Without one, a throughput is the speed as it is, and the shortest run has speed 1.
pub fn measured(states: &[State], kind: Measure, anchor: Option<(usize, f64)>) -> Vec<f64> {
    let measures: Vec<f64> = states.iter().filter_map(|state| state.measure).collect();
    let is_time = matches!(kind, Measure::RunTime | Measure::Time);
    let (known, speed) = match anchor {
        Some((at, speed)) => (measures[at], speed),
        None if is_time => (measures.iter().copied().fold(f64::INFINITY, f64::min), 1.0),
        None => (1.0, 1.0),
    };
    let ratio = |&measure: &f64| {
        if is_time {
            known / measure
        } else {
            measure / known
        }
    };
    let mut speeds: Vec<f64> = measures
        .iter()
        .map(|measure| speed * ratio(measure))
        .collect();
    let kept = anchor.map_or(states.len() - 1, |(at, _)| at);
    if states[kept].setting.is_some() {
        let shared = speeds[kept];
        for (at, speed) in speeds.iter_mut().enumerate() {
            if *speed == shared {
                *speed += shared * HAIR * (at as f64 - kept as f64) / states.len() as f64;
            }
        }
    }
    speeds
}
