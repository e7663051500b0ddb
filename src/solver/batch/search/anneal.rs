//! Simulated annealing, in rounds over stretches of time.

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

/// A round takes this many times its setting up, unless that leaves too few.
const ROUND: u64 = 15;
const FEWEST_ROUNDS: u64 = 12;

const GANGS_IN_A_STRETCH: usize = 400;

/// At first a move may lose this many times its first gang's stake in the gap, if there are
/// [`AMPLE`] steps for each gang that matters. With fewer the plan would not recover from that.
const HEAT: f64 = 6.0;
const AMPLE: f64 = 2e6;
const LAST_HEAT: f64 = 0.012;

/// A gang that is at its cheapest may still be in the way: this weighs its area against the excess.
const AREA_WEIGHT: f64 = 0.15;

/// Moves begin at a gang in proportion to a power of its stake: large ones settle first.
const FIRST_FOCUS: f64 = 0.75;
const LAST_FOCUS: f64 = 0.4;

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
    /// Keeps `best` at the cheapest plan found. Fails if the time limit cut the search short.
    pub fn improve(&self, best: &mut Plan) -> Result<(), Error> {
        let (mut plan, mut least) = (best.clone(), cost_of(best));
        let (rng, began) = (&mut Rng::with_seed(1), Instant::now());
        let setups = self.steps / (SETUP * self.gangs.len() as u64).max(1);
        let rounds = (setups / ROUND).max(FEWEST_ROUNDS.min(setups));
        let mut is_rushed = false;
        for round in 0..rounds {
            if least <= self.goal {
                break;
            }
            let (by_steps, by_time) = ((round + 1) as f64 / rounds as f64, self.lateness(began));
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
    fn lateness(&self, began: Instant) -> f64 {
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
        let stakes = self.stakes(plan);
        let mattering = stakes.iter().map(|stake| stake.sqrt()).sum::<f64>().powi(2);
        let first_heat = (HEAT * self.steps as f64 / mattering / AMPLE).clamp(LAST_HEAT, HEAT);
        let to_gain = (cost_of(plan) - self.goal).max(0.0);
        let heat = to_gain * first_heat * (LAST_HEAT / first_heat).powf(progress);
        let focus = FIRST_FOCUS + progress * (LAST_FOCUS - FIRST_FOCUS);
        let weights: Vec<f64> = stakes.iter().map(|stake| stake.sqrt()).collect();
        let stretches = stretch::cut(self.gangs, plan, &stakes, GANGS_IN_A_STRETCH, rng);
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
        let search = |turn: &Turn| self.search(turn, plan, &stakes, (heat, focus));
        let outcomes = stretch::side_by_side(&turns, steps, search)?;
        let mut results: Vec<_> = turns.iter().zip(outcomes).collect();
        // The better of two copies is adopted last.
        results.sort_by_key(|(_, (loss, _))| !sort_key(*loss));
        for (turn, (_, outcome)) in results {
            turn.stretch.adopt(outcome, plan);
        }
        Ok(())
    }

    /// By gang, its share of what there is to gain.
    fn stakes(&self, plan: &Plan) -> Vec<f64> {
        let placed = self.gangs.iter().zip(plan.iter().flatten());
        let excesses = placed.map(|(gang, placed)| (placed.cost - gang.least_cost).max(0.0));
        let excess: f64 = excesses.clone().sum();
        let area: f64 = self.gangs.iter().map(Gang::area).sum();
        let stakes = (excesses.zip(self.gangs))
            .map(|(own, gang)| own / excess + AREA_WEIGHT * gang.area() / area)
            .map(|stake| if stake.is_finite() { stake } else { 0.0 });
        stakes.collect()
    }

    /// What the search added to the cost, and its plan.
    fn search(
        &self,
        turn: &Turn,
        plan: &Plan,
        stakes: &[f64],
        (heat, focus): (f64, f64),
    ) -> Result<(f64, Plan), Error> {
        let stakes: Vec<f64> = turn
            .stretch
            .moving
            .iter()
            .map(|&gang| stakes[gang])
            .collect();
        let mut total = 0.0;
        let reaches = stakes.iter().map(|stake| {
            total += stake.powf(focus);
            total
        });
        let reaches: Vec<f64> = reaches.collect();
        let planned = (self.gangs, plan, self.site);
        turn.stretch
            .search(planned, turn.seed, self.stop, |draft, meter| {
                let mut mover = Mover::new(draft, self.guide.cells());
                let (until, mut loss) = (meter.steps().saturating_add(turn.steps), 0.0);
                while meter.steps() < until {
                    let (lot, luck) = (mover.draft.rng.f64() * total, 1.0 - mover.draft.rng.f64());
                    let gang = reaches[..reaches.len() - 1].partition_point(|&reach| reach <= lot);
                    loss += mover.attempt(gang, -heat * stakes[gang] * luck.ln());
                    mover.draft.charge(meter)?;
                }
                Ok((loss, mover.draft.into_plan()))
            })
    }
}
