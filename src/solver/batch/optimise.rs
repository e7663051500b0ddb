//! From a first plan to the best that the budget allows, and the prices that say how good it is.
//!
//! The work comes in [cycles](Budget::cycles). Each raises the bound, anneals the best plan so far,
//! and polishes the result. No cycle knows whether another will follow, so more effort repeats
//! all that less effort does, and can never end with a dearer plan or a lower bound.

use fastrand::Rng;

use super::budget::{Budget, Cycle};
use super::model::{Kept, Plan, cost_of};
use super::proof::Proof;
use super::search::anneal::Annealing;
use super::search::draft::Draft;
use super::search::{handovers, polish};
use super::start::{hints, rebuild};
use crate::support::Meter;
use crate::{Error, JobPlan};

/// At the shadow prices themselves many gangs are torn between two blocks, and in a greedy pass the
/// first would take the room of the last. So such a pass counts them this many times.
const FRUGAL: f64 = 2.0;

/// The relaxation's speeds leave no time to spare, so they are also tried this much higher.
const HASTES: [f64; 4] = [0.0, 0.005, 0.02, 0.08];

pub struct Optimiser<'a, 'b> {
    pub kept: &'a Kept<'a>,
    /// Always whole.
    pub plan: Plan,
    pub budget: &'b mut Budget,
}

impl<'a> Optimiser<'a, '_> {
    /// `relaxed` and `hinted` are by gang.
    pub fn run(
        mut self,
        relaxed: Option<&'a [JobPlan]>,
        hinted: &Plan,
    ) -> Result<(Plan, Proof<'a>), Error> {
        let first = self.plan.clone();
        // Without contention this is the optimum.
        self.consider(Vec::new(), |draft, meter| {
            rebuild::at_prices(draft, draft.cells, meter)
        })?;
        self.refine(polish::roughly)?;
        let mut proof = Proof::new(self.kept, &self.plan, relaxed, self.budget)?;
        let mut cycles = self
            .budget
            .cycles(self.kept.gangs.len())
            .into_iter()
            .peekable();
        let climbing_steps = self.budget.steps_for_the_bound(proof.gap(&self.plan));
        if let Some(cycle) = cycles.peek().filter(|_| !proof.proves_optimal(&self.plan)) {
            proof.raise(&self.plan, cycle.in_all(climbing_steps), self.budget)?;
        }
        if !proof.proves_optimal(&self.plan) {
            self.rebuild(first, &proof, relaxed)?;
        }

        let rng = &mut Rng::with_seed(1);
        let mut best: Option<Plan> = None;
        for cycle in cycles {
            let mut is_in_time = true;
            if !proof.proves_optimal(&self.plan) {
                proof.raise(&self.plan, cycle.in_all(climbing_steps), self.budget)?;
                is_in_time = self.anneal(&proof, cycle, rng)?;
            }
            let is_optimal = proof.proves_optimal(&self.plan);
            self.finish(cycle, hinted, is_optimal)?;
            if best
                .as_ref()
                .is_none_or(|best| cost_of(&self.plan) < cost_of(best))
            {
                best = Some(self.plan.clone());
            }
            if is_optimal || !is_in_time || self.budget.is_out_of_time()? {
                break;
            }
        }
        Ok((best.unwrap_or(self.plan), proof))
    }

    /// Tries greedy passes under the shadow prices, of which one starts from the `first` plan.
    fn rebuild(
        &mut self,
        first: Plan,
        proof: &Proof,
        relaxed: Option<&[JobPlan]>,
    ) -> Result<(), Error> {
        let (guide, has_curves) = (proof.guide(1.0), !self.kept.has_only_tables());
        let frugal = proof.guide(FRUGAL);
        self.consider(first, |draft, meter| {
            rebuild::in_place(draft, frugal.cells(), meter)
        })?;
        self.consider(Vec::new(), |draft, meter| {
            rebuild::at_prices(draft, frugal.cells(), meter)
        })?;
        for haste in HASTES {
            if let Some(relaxed) = relaxed.filter(|_| has_curves && haste < proof.gap(&self.plan)) {
                self.consider(Vec::new(), |draft, meter| {
                    rebuild::at_speeds(draft, (relaxed, 1.0 + haste), guide.cells(), meter)
                })?;
            }
        }
        Ok(())
    }

    /// Returns whether the time limit left it all its steps.
    fn anneal(&mut self, proof: &Proof, cycle: Cycle, rng: &mut Rng) -> Result<bool, Error> {
        let annealing = Annealing {
            gangs: self.kept.gangs,
            site: self.kept.site,
            guide: &proof.guide(1.0),
            steps: cycle.own(self.budget.steps_for_annealing(proof.gap(&self.plan))),
            goal: proof.goal(),
            stop: &self.budget.share_of_the_time(0.9),
        };
        let annealed = annealing.improve(&mut self.plan, rng);
        Ok(self.budget.spare(annealed)?.is_some())
    }

    /// Makes the plan fit to hand over: polishes it, and takes gangs back to their hints.
    fn finish(&mut self, cycle: Cycle, hinted: &Plan, is_optimal: bool) -> Result<(), Error> {
        let plan = std::mem::take(&mut self.plan);
        let mut draft = self.draft(plan)?;
        if !is_optimal && !self.budget.is_out_of_time()? {
            let meter = &mut Meter::new(&self.budget.stop);
            let mut polished = polish::thoroughly(&mut draft, meter);
            if polished.is_ok() && !self.kept.has_only_tables() {
                let steps = cycle.own(self.budget.steps_for_handovers());
                polished = handovers::adjust(&mut draft, steps, meter);
            }
            self.budget.spare(polished)?;
        }
        if hinted.iter().any(Option::is_some) {
            hints::return_to(hinted, &mut draft, &mut Meter::new(&self.budget.finishing))?;
        }
        self.plan = draft.into_plan();
        Ok(())
    }

    fn draft(&self, plan: Plan) -> Result<Draft<'a>, Error> {
        let meter = &mut Meter::new(&self.budget.finishing);
        Draft::empty(self.kept.gangs, self.kept.site).with_plan(plan, meter)
    }

    /// Has `stage` change the plan, which it must leave whole even if it is stopped.
    fn refine(
        &mut self,
        stage: impl FnOnce(&mut Draft, &mut Meter) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if self.budget.is_out_of_time()? {
            return Ok(());
        }
        let plan = std::mem::take(&mut self.plan);
        let mut draft = self.draft(plan)?;
        let result = stage(&mut draft, &mut Meter::new(&self.budget.stop));
        self.plan = draft.into_plan();
        self.budget.spare(result).map(drop)
    }

    /// Has `build` make a plan out of `from` and say whether it is whole. Takes it if it is cheaper.
    fn consider(
        &mut self,
        from: Plan,
        build: impl FnOnce(&mut Draft, &mut Meter) -> Result<bool, Error>,
    ) -> Result<(), Error> {
        if self.budget.is_out_of_time()? {
            return Ok(());
        }
        let mut draft = self.draft(from)?;
        let meter = &mut Meter::new(&self.budget.stop);
        let built = build(&mut draft, meter).and_then(|is_whole| match is_whole {
            true => polish::roughly(&mut draft, meter).map(|()| true),
            false => Ok(false),
        });
        if self.budget.spare(built)? == Some(true) && cost_of(draft.plan()) < cost_of(&self.plan) {
            self.plan = draft.into_plan();
        }
        Ok(())
    }
}
