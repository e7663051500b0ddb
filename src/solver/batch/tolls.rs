//! Holds hinted gangs in place by `min_gain`.
//!
//! A gang that leaves its hint pays a toll, which every stage of the search counts as part of its
//! cost. So a change is made only if it saves more than the tolls of all the gangs that it moves.

use super::model::gang::{Gang, Toll};
use super::model::{Plan, Site};
use crate::Problem;
use crate::tariff::Tariff;

/// By gang, the toll of each that `plan` has at its hint: `min_gain` of what it costs there, with
/// prices taken as positive. A gang that has had to move is free to move again.
pub fn of(
    problem: &Problem,
    tariff: Option<&Tariff>,
    gangs: &[Gang],
    plan: &Plan,
    min_gain: f64,
) -> Vec<Option<Toll>> {
    if min_gain == 0.0 || problem.hints.is_empty() {
        return Vec::new();
    }
    let magnitudes = tariff.map(Tariff::magnitudes);
    let toll = |gang: &Gang, placed: &super::model::Placement| {
        let (hint, block) = (problem.hints.get(&(gang.position as usize))?, placed.block);
        let speed = hint.speed.filter(|&speed| gang.level_at(speed).is_some());
        let is_at_hint = (gang.is_running || block.start == hint.start)
            && speed.is_none_or(|speed| speed == block.mode.speed);
        let power = block.mode.draw + f64::from(gang.width) * gang.idle_power;
        let price = (magnitudes.as_ref()).map_or(block.mode.duration, |prices| {
            prices.over(block.start, block.end)
        });
        is_at_hint.then(|| Toll {
            home: placed.clone(),
            amount: min_gain * (power * price),
        })
    };
    let placed = gangs.iter().zip(plan.iter().flatten());
    placed.map(|(gang, placed)| toll(gang, placed)).collect()
}

/// Takes the tolls out of the plan's costs again, since they are no part of the bill.
pub fn refund(gangs: &[Gang], site: &Site, plan: &mut Plan) {
    for (gang, placed) in gangs.iter().zip(plan.iter_mut().flatten()) {
        if gang.toll.is_some() {
            placed.cost = site.rates.cells().cost(&placed.block, gang.width);
        }
    }
}
