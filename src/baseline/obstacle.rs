//! Why a plan saves nothing, and what the user can do about it.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::Baseline;
use crate::problem::Level;
use crate::tariff::Tariff;
use crate::{Cost, Problem};

/// A saving below this share of what the jobs add to idle power prints as 0.0%.
const NEGLIGIBLE: f64 = 5e-4;

/// Why a plan saves nothing. `no_idle_power`: top speed takes the least energy, but idle machines
/// are taken to draw nothing. `slower_is_dearer`: it does so even with idle power. `no_slack`: the
/// deadlines leave no time for a cheaper speed or hour.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(examples("no_slack"))]
pub(crate) enum Obstacle {
    NoIdlePower,
    SlowerIsDearer,
    NoSlack,
}

impl Baseline {
    /// `None` if the plan differs from the baseline by an amount worth stating.
    pub fn obstacle(&self, problem: &Problem) -> Option<Obstacle> {
        let saving = self.saving();
        if saving.amount.abs() > NEGLIGIBLE * saving.above_idle.abs() {
            return None;
        }
        let mut is_used = vec![false; problem.costs.len()];
        (problem.jobs.iter()).for_each(|job| is_used[job.cost.0] = true);
        let mut costs = problem.costs.iter().zip(is_used).filter(|&(_, used)| used);
        let prices_change = Tariff::of(problem).is_some_and(|tariff| !tariff.edges().is_empty());
        let free_power = problem
            .sleep
            .map_or(problem.idle_power, |sleep| sleep.power);
        Some(
            if prices_change || costs.any(|(cost, _)| pays_to_slow(cost, free_power)) {
                Obstacle::NoSlack
            } else if problem.idle_power == 0.0 {
                Obstacle::NoIdlePower
            } else {
                Obstacle::SlowerIsDearer
            },
        )
    }
}

impl Obstacle {
    /// Why nothing is saved, and what to give.
    pub fn advice(self, is_log: bool) -> [&'static str; 2] {
        match self {
            Self::NoIdlePower => [
                "with idle machines drawing nothing, top speed takes the least energy",
                "give what an idle machine draws with --idle-power, or as an idle row in --cost",
            ],
            Self::SlowerIsDearer => [
                "on this power curve, top speed takes the least energy",
                "give --frequency-sensitivity if jobs are memory-bound, or --prices to shift them",
            ],
            Self::NoSlack if is_log => [
                "the deadlines leave no time to run slower or later",
                "give more with --deadline, such as stretch:2 or delay:4h",
            ],
            Self::NoSlack => [
                "the deadlines leave no time to run slower or at a better price",
                "give later deadlines, or more machines",
            ],
        }
    }
}

/// Whether a speed below the top one adds less to idle power for the same work.
fn pays_to_slow(cost: &Cost, idle_power: f64) -> bool {
    let Some(top) = cost.top_level() else {
        return true;
    };
    let for_work = |level: Level| (level.power - idle_power) / level.speed;
    let mut slower = cost.usable_levels();
    if slower.is_empty() {
        // A curve is convex, so a step down from the top tells.
        let speed = (0.999 * top.speed).max(cost.min_speed);
        let power = cost.power_at(speed);
        slower.push(Level { speed, power });
    }
    slower
        .into_iter()
        .any(|level| for_work(level) < for_work(top))
}
