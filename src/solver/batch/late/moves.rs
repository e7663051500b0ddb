//! Draws by lot which gangs a move lifts around a late one, and in which order it puts them back.

use super::line::Line;
use crate::support::sort_key;

/// The most gangs that a move lifts, unless more than these run where the late gang is to go.
const MOST_LIFTED: usize = 48;

/// `late` must not be empty. Half of the moves are for a gang without a promise, since earlier
/// plans have already done what they could for the others.
pub fn around_one_of(late: &[usize], line: &mut Line) -> Vec<usize> {
    let is_new = |gang: &usize| line.aims[*gang].promise.is_infinite();
    let new: Vec<usize> = late.iter().copied().filter(is_new).collect();
    let rng = &mut line.draft.rng;
    let candidates = if new.is_empty() || rng.bool() {
        late
    } else {
        &new
    };
    let gang = candidates[rng.usize(..candidates.len())];

    let mut order = neighbours(gang, line);
    match line.draft.rng.u8(..4) {
        0 => line.draft.rng.shuffle(&mut order),
        1 => order.sort_by_cached_key(|&other| line.urgency(other)),
        _ => order.sort_by_cached_key(|&other| sort_key(line.start(other))),
    }
    let rng = &mut line.draft.rng;
    let turn = if rng.bool() {
        0
    } else {
        rng.usize(..=order.len())
    };
    order.insert(turn, gang);
    // One gang that gives up its turn may let several others be on time.
    if rng.u8(..4) == 0 {
        let yielding = order.remove(rng.usize(..order.len()));
        order.push(yielding);
    }
    order
}

/// Some gangs that run near a better start for `late`, and some of those that it follows.
fn neighbours(late: usize, line: &mut Line) -> Vec<usize> {
    let (start, wait) = (
        better_start(late, line),
        line.start(late) - line.draft.gangs[late].release,
    );
    let draft = &mut line.draft;
    let duration = draft.gangs[late].hurried.duration;
    let (end, mut near) = (start + duration, Vec::new());
    if draft.rng.u8(..4) == 0 {
        // With all of these gone the gang is sure of its place, however wide it is.
        draft.running_within(start, end, &mut near);
    } else {
        let reach = 2.0 * (wait + duration) * draft.rng.f64().powi(2);
        draft.running_within(start - reach, end + reach, &mut near);
        let mut rng = draft.rng.fork();
        near.sort_by_cached_key(|&gang| {
            let gap = draft
                .block(gang)
                .map_or(0.0, |block| (block.start - end).max(start - block.end));
            sort_key((gap.max(0.0) + duration) * rng.f64())
        });
        // Small moves are cheaper and succeed more often.
        let most = rng.usize(1..=MOST_LIFTED);
        near.truncate(rng.usize(most.div_ceil(2)..=most));
    }

    let mut followed: Vec<usize> = draft.earlier(late).collect();
    for _ in 0..MOST_LIFTED {
        let Some(gang) = followed.pop() else {
            break;
        };
        near.push(gang);
        followed.extend(draft.earlier(gang));
    }
    near.retain(|&gang| gang != late && !draft.gangs[gang].is_running);
    near.sort_unstable();
    near.dedup();
    near
}

/// The gang's soonest start, one at which it would be on time, or any before its present one.
fn better_start(late: usize, line: &mut Line) -> f64 {
    let (aim, duration) = (line.aims[late], line.draft.gangs[late].hurried.duration);
    let soonest = aim.soonest - duration;
    let latest = match line.draft.rng.u8(..4) {
        0 => soonest,
        1 if aim.soonest < aim.deadline => aim.deadline - duration,
        _ => line.start(late),
    };
    soonest + line.draft.rng.f64() * (latest - soonest)
}
