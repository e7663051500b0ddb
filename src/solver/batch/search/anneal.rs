//! Simulated annealing, in rounds over stretches of time.
//!
//! Gangs differ in size by many orders of magnitude, so no one temperature suits them all. Each has
//! an *importance*: its share of what there is to gain. That sets how often a move begins at it, and
//! how much such a move may lose. The constants were tuned on parts of the KTH SP2 log.

use std::time::Instant;

use fastrand::Rng;

use super::moves::Mover;
use super::stretch::{self, Stretch};
use crate::solver::batch::model::gang::Gang;
use crate::solver::batch::model::rates::Rates;
use crate::solver::batch::model::{Plan, Site, cost_of};
use crate::support::sort_key;
use crate::{Error, Stop};

/// About the steps that it takes to set up a round, for each gang.
const SETUP: u64 = 200;

/// A round takes this many times its setting up. If that leaves too few rounds to cool in, they are
/// shortened, down to the shortest.
const ROUND: u64 = 15;
const SHORTEST_ROUND: u64 = 2;
const FEWEST_ROUNDS: u64 = 12;

/// In a longer stretch fewer gangs are held at a cut, but finding a gang's neighbours takes longer.
const GANGS_IN_A_STRETCH: usize = 250;

/// At first a move may lose this many times its first gang's part of the gap, if there are
/// [`AMPLE`] steps for each gang that matters. With fewer the plan would not recover from that.
const HEAT: f64 = 6.0;
const AMPLE: f64 = 3e5;
const LAST_HEAT: f64 = 0.008;

/// A gang that is at its cheapest may still be in the way: this weighs its area against the excess.
const AREA_WEIGHT: f64 = 0.3;

/// Moves begin at a gang in proportion to a power of its importance: large ones settle first.
const FIRST_FOCUS: f64 = 1.0;
const LAST_FOCUS: f64 = 0.5;

/// A stretch with this share of a round's work is searched twice, so that no thread stands idle.
const MOST_OF_THE_WORK: f64 = 0.7;

pub struct Annealing<'a> {
    pub gangs: &'a [Gang<'a>],
    pub site: &'a Site,
    pub guide: &'a Rates,
    pub steps: u64,
    /// A cost that is proved optimal.
    pub goal: f64,
    pub stop: &'a Stop,
}

/// One search of one stretch in one round.
struct Turn<'a> {
    stretch: &'a Stretch,
    seed: u64,
    steps: u64,
}

/// How bold the moves of one round are.
struct Climate {
    /// By gang.
    importances: Vec<f64>,
    /// The mean of what a move may lose, at an importance of 1.
    heat: f64,
    focus: f64,
}

impl Annealing<'_> {
    /// Keeps `best` at the cheapest plan found. Fails if the time limit cut the search short.
    pub fn improve(&self, best: &mut Plan, rng: &mut Rng) -> Result<(), Error> {
        let (mut plan, mut least) = (best.clone(), cost_of(best));
        let began = Instant::now();
        let setups = self.steps / (SETUP * self.gangs.len() as u64).max(1);
        let rounds = (setups / ROUND).max(FEWEST_ROUNDS.min(setups / SHORTEST_ROUND));
        let mut is_rushed = false;
        for round in 0..rounds {
            if least <= self.goal {
                break;
            }
            let (by_steps, by_time) = ((round + 1) as f64 / rounds as f64, self.urgency(began));
            is_rushed |= by_time > by_steps;
            self.round(&mut plan, by_steps.max(by_time), self.steps / rounds, rng)?;
            let cost = cost_of(&plan);
            if cost < least {
                least = cost;
                best.clone_from(&plan);
            }
        }
        if is_rushed {
            Err(Error::Stopped)
        } else {
            Ok(())
        }
    }

    /// How far the plan must have cooled to be cold at the time limit: from 0 at half time to 1.
    /// A search that is on course to end in time is always further.
    fn urgency(&self, began: Instant) -> f64 {
        let allowed = self
            .stop
            .deadline()
            .map(|end| end.saturating_duration_since(began));
        allowed.map_or(0.0, |allowed| {
            (2.0 * began.elapsed().div_duration_f64(allowed) - 1.0).min(1.0)
        })
    }

    fn round(
        &self,
        plan: &mut Plan,
        progress: f64,
        steps: u64,
        rng: &mut Rng,
    ) -> Result<(), Error> {
        self.stop.check()?;
        let climate = self.climate(plan, progress);
        let importances = &climate.importances;
        let stretches = stretch::cut(self.gangs, plan, importances, GANGS_IN_A_STRETCH, rng);
        let turns = turns(&stretches, importances, steps);
        let search = |turn: &Turn| self.search(turn, plan, &climate);
        let outcomes = stretch::side_by_side(&turns, steps, search)?;
        let mut results: Vec<_> = turns.iter().zip(outcomes).collect();
        // The better of two copies is adopted last.
        results.sort_by_key(|(_, (loss, _))| !sort_key(*loss));
        for (turn, (_, outcome)) in results {
            turn.stretch.adopt(outcome, plan);
        }
        Ok(())
    }

    /// The heat falls geometrically as `progress` goes from 0 to 1.
    fn climate(&self, plan: &Plan, progress: f64) -> Climate {
        let importances = self.importances(plan);
        // This counts n equal gangs as n, and one that outweighs all others as about 1.
        let mattering = importances
            .iter()
            .map(|own| own.sqrt())
            .sum::<f64>()
            .powi(2);
        let first_heat = (HEAT * self.steps as f64 / mattering / AMPLE).clamp(LAST_HEAT, HEAT);
        let to_gain = (cost_of(plan) - self.goal).max(0.0);
        Climate {
            importances,
            heat: to_gain * first_heat * (LAST_HEAT / first_heat).powf(progress),
            focus: FIRST_FOCUS + progress * (LAST_FOCUS - FIRST_FOCUS),
        }
    }

    /// By gang, mostly its share of what the plan costs beyond every gang's least.
    fn importances(&self, plan: &Plan) -> Vec<f64> {
        let mut importances = Vec::with_capacity(plan.len());
        let (mut excess, mut area) = (0.0, 0.0);
        for (gang, placed) in self.gangs.iter().zip(plan.iter().flatten()) {
            let own_excess = (placed.cost - gang.least_cost).max(0.0);
            importances.push(own_excess);
            excess += own_excess;
            area += gang.area();
        }
        for (own, gang) in importances.iter_mut().zip(self.gangs) {
            let importance = *own / excess + AREA_WEIGHT * gang.area() / area;
            *own = if importance.is_finite() {
                importance
            } else {
                0.0
            };
        }
        importances
    }

    /// What the search added to the cost, and its plan.
    fn search(&self, turn: &Turn, plan: &Plan, climate: &Climate) -> Result<(f64, Plan), Error> {
        let moving = &turn.stretch.moving;
        // Each gang has a part of the line from 0 to `total`, and a point on it draws that gang.
        let (mut reaches, mut total) = (Vec::with_capacity(moving.len()), 0.0);
        for &gang in moving {
            total += climate.importances[gang].powf(climate.focus);
            reaches.push(total);
        }
        reaches.pop();
        let planned = (self.gangs, plan, self.site);
        turn.stretch
            .search(planned, turn.seed, self.stop, |draft, meter| {
                let mut mover = Mover::new(draft, self.guide.cells());
                let (until, mut loss) = (meter.steps().saturating_add(turn.steps), 0.0);
                while meter.steps() < until {
                    let lot = mover.draft.rng.f64() * total;
                    let gang = reaches.partition_point(|&reach| reach <= lot);
                    let luck = -(1.0 - mover.draft.rng.f64()).ln();
                    let allowance = climate.heat * climate.importances[moving[gang]] * luck;
                    loss += mover.attempt(gang, allowance);
                    mover.draft.charge(meter)?;
                }
                Ok((loss, mover.draft.into_plan()))
            })
    }
}

/// Shares the steps of a round among its stretches. The longest turns come first.
fn turns<'a>(stretches: &'a [Stretch], importances: &[f64], steps: u64) -> Vec<Turn<'a>> {
    let weight_of = |stretch: &Stretch| {
        let weights = stretch.moving.iter().map(|&gang| importances[gang].sqrt());
        weights.sum::<f64>()
    };
    let weights: Vec<f64> = stretches.iter().map(weight_of).collect();
    let total: f64 = weights.iter().sum();
    let mut turns = Vec::new();
    for (stretch, weight) in stretches.iter().zip(weights) {
        if weight == 0.0 {
            continue;
        }
        let share = weight / total;
        let copies = if share > MOST_OF_THE_WORK { 2 } else { 1 };
        for copy in 0..copies {
            turns.push(Turn {
                stretch,
                seed: stretch.seed ^ copy,
                steps: (steps as f64 * share) as u64 / copies,
            });
        }
    }
    turns.sort_by_key(|turn| !turn.steps);
    turns
}
