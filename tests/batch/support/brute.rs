//! The optimum of a tiny case with tables, by trying every speed, start and set of machines.
//!
//! All times and durations must be whole numbers. Some best plan then has whole starts: for fixed
//! speeds and a fixed order of all moments, the starts solve a linear program on a network matrix.

use super::case::Case;
use super::check::{self, Block};

/// `None` if there is no plan.
pub fn optimum(case: &Case) -> Option<f64> {
    extend(case, &mut Vec::new(), &mut Vec::new())
}

/// `taken` holds start, end and a bit for each machine of the blocks so far.
fn extend(case: &Case, blocks: &mut Vec<Block>, taken: &mut Vec<(f64, f64, u32)>) -> Option<f64> {
    let Some(gang) = case.gangs.get(blocks.len()) else {
        return check::cost(case, blocks).map(|(cost, _)| cost);
    };
    let (kept_speed, kept_machines) = gang.running.clone().unwrap_or_default();
    let latest = if gang.running.is_some() {
        gang.release
    } else {
        gang.deadline
    };
    let mut best: Option<f64> = None;
    for &(speed, _) in case.curves[gang.curve].levels() {
        for start in (gang.release as i32..=latest as i32).map(f64::from) {
            let end = start + gang.volume / speed;
            if end > gang.deadline || kept_speed.is_some_and(|kept| kept != speed) {
                continue;
            }
            for set in 0..1_u32 << case.machines.len() {
                let has = |machine: usize| set >> machine & 1 == 1;
                let fits = set.count_ones() as usize == gang.width
                    && kept_machines.iter().flatten().all(|&machine| has(machine))
                    && (0..case.machines.len()).all(|m| !has(m) || case.is_up(m, start, end))
                    && taken
                        .iter()
                        .all(|t| t.2 & set == 0 || t.1 <= start || end <= t.0);
                if fits {
                    blocks.push((blocks.len(), start, speed));
                    taken.push((start, end, set));
                    best = best
                        .into_iter()
                        .chain(extend(case, blocks, taken))
                        .reduce(f64::min);
                    blocks.pop();
                    taken.pop();
                }
            }
        }
    }
    best
}
