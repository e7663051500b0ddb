//! Simulated annealing, in rounds over stretches of time.

use fastrand::Rng;

use super::moves::Mover;
use super::stretch::{self, Outcome, Stretch};
use crate::solver::batch::model::gang::Gang;
use crate::solver::batch::model::rates::Rates;
use crate::solver::batch::model::{Plan, Site, cost_of};
use crate::support::{Meter, sort_key};
use crate::{Error, Stop};

/// About the steps that it takes to set up a round, for each gang.
const SETUP: u64 = 150;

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

impl Annealing<'_> {
    /// Keeps `best` at the cheapest plan found, also when it is stopped.
    pub fn improve(&self, best: &mut Plan) -> Result<(), Error> {
        let (mut plan, mut least) = (best.clone(), cost_of(best));
        let rng = &mut Rng::with_seed(1_u64);
        let setup = SETUP * self.gangs.len() as u64;
        let rounds = (self.steps / (20_u64 * setup).max(1)).max(4);
        for round in 0..rounds {
            if least <= self.goal {
                break;
            }
            let progress = round as f64 / (rounds - 1) as f64;
            let heat = 0.3 * 0.03_f64.powf(progress);
            self.round(&mut plan, heat, self.steps / rounds, rng)?;
            let cost = cost_of(&plan);
            if cost < least {
                least = cost;
                best.clone_from(&plan);
            }
        }
        Ok(())
    }

    fn round(&self, plan: &mut Plan, heat: f64, steps: u64, rng: &mut Rng) -> Result<(), Error> {
        let (weights, unit) = self.weights(plan);
        let stretches = stretch::cut(self.gangs, plan, &weights, 400_usize, rng);
        let weight_of = |s: &Stretch| s.moving.iter().map(|&gang| weights[gang]).sum::<f64>();
        let total: f64 = stretches.iter().map(weight_of).sum();
        let mut turns = Vec::new();
        for stretch in stretches.iter().filter(|stretch| weight_of(stretch) > 0.0) {
            // A stretch with most of the work is searched twice, so that no thread stands idle.
            let share = weight_of(stretch) / total;
            let copies = if share > 0.7 { 2 } else { 1 };
            let steps = (steps as f64 * share) as u64 / copies;
            let seeds = (0..copies).map(|copy| stretch.seed ^ copy);
            turns.extend(seeds.map(|seed| Turn {
                stretch,
                seed,
                steps,
            }));
        }
        turns.sort_by_key(|turn| !turn.steps);
        let search = |turn: &Turn| self.search(turn, plan, &weights, heat * unit);
        let outcomes = stretch::side_by_side(&turns, steps, search)?;
        let mut results: Vec<_> = turns.iter().zip(outcomes).collect();
        // The better of two copies is adopted last.
        results.sort_by_key(|(_, (loss, _))| !sort_key(*loss));
        for (turn, (_, outcome)) in results {
            turn.stretch.adopt(outcome, plan);
        }
        Ok(())
    }

    /// By gang, how often a move should begin at it; and what a move typically has to gain.
    fn weights(&self, plan: &Plan) -> (Vec<f64>, f64) {
        let excesses = self.gangs.iter().zip(plan).map(|(gang, placed)| {
            let cost = placed
                .as_ref()
                .map_or(gang.least_cost, |placed| placed.cost);
            (cost - gang.least_cost).max(0.0)
        });
        let excesses: Vec<f64> = excesses.collect();
        let total: f64 = excesses.iter().sum();
        let area: f64 = self.gangs.iter().map(|gang| gang.area()).sum();
        let power = 0.5;
        let weights: Vec<f64> = (excesses.iter().zip(self.gangs))
            .map(|(excess, gang)| (excess / total + 0.1 * gang.area() / area).powf(power))
            .map(|weight| if weight.is_finite() { weight } else { 0.0 })
            .collect();
        let sum: f64 = weights.iter().sum();
        let unit = total / sum.powi(2);
        (weights, unit)
    }

    fn search(
        &self,
        turn: &Turn,
        plan: &Plan,
        weights: &[f64],
        heat: f64,
    ) -> Result<(f64, Outcome), Error> {
        let shares = turn.stretch.moving.iter().scan(0.0, |sum, &gang| {
            *sum += weights[gang];
            Some(*sum)
        });
        let shares: Vec<f64> = shares.collect();
        let total = shares.last().copied().unwrap_or_default();
        turn.stretch
            .search((self.gangs, plan, self.site), turn.seed, |draft| {
                draft.occupancy.take_steps();
                let (mut mover, mut meter) =
                    (Mover::new(draft, self.guide.cells()), Meter::new(self.stop));
                let mut loss = 0.0;
                while meter.steps() < turn.steps {
                    let rng = &mut mover.draft.rng;
                    let lot = rng.f64() * total;
                    let gang = shares[..shares.len() - 1].partition_point(|&share| share <= lot);
                    let allowance = -heat * (1.0 - rng.f64()).ln();
                    let added = mover.attempt(gang, allowance);
                    loss += added;
                    mover.draft.charge(&mut meter)?;
                }
                Ok((loss, mover.draft.into_plan()))
            })
    }
}
