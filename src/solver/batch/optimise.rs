//! From a first plan to the best that the budget allows, and the prices that say how good it is.

use super::budget::Budget;
use super::model::{Kept, Plan, cost_of};
use super::proof::Proof;
use super::search::anneal::Annealing;
use super::search::draft::Draft;
use super::search::{polish, seams};
use super::start::{hints, rebuild};
use crate::support::Meter;
use crate::{Error, JobPlan};

/// At the shadow prices themselves many gangs are torn between two blocks, and in a greedy pass the
/// first would take the room of the last. So such a pass counts them this many times.
const FRUGAL: f64 = 2.0;

/// The relaxation's speeds leave no time to spare, so they are also tried this much higher.
const HASTES: [f64; 4] = [0.0, 0.005, 0.02, 0.08];

pub struct Optimiser<'a> {
    pub kept: &'a Kept<'a>,
    /// Always whole.
    pub plan: Plan,
    pub budget: &'a mut Budget,
}

impl<'a> Optimiser<'a> {
    /// `relaxed` and `hinted` are by gang.
    pub fn run(
        mut self,
        relaxed: Option<&[JobPlan]>,
        hinted: &Plan,
    ) -> Result<(Plan, Proof), Error> {
        let first = self.plan.clone();
        // Without contention this is the optimum.
        self.consider(Vec::new(), |draft, meter| {
            rebuild::at_prices(draft, draft.cells, meter)
        })?;
        self.refine(polish::roughly)?;
        let proof = Proof::new(self.kept, &self.plan, relaxed, self.budget)?;
        if cost_of(&self.plan) > proof.goal() {
            self.search(first, &proof, relaxed)?;
        }
        if hinted.iter().any(Option::is_some) {
            let plan = std::mem::take(&mut self.plan);
            let mut draft = self.draft(plan)?;
            hints::return_to(hinted, &mut draft, &mut Meter::new(&self.budget.finishing))?;
            self.plan = draft.into_plan();
        }
        Ok((self.plan, proof))
    }

    fn search(
        &mut self,
        first: Plan,
        proof: &Proof,
        relaxed: Option<&[JobPlan]>,
    ) -> Result<(), Error> {
        let Kept { gangs, site, .. } = *self.kept;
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
        let annealing = Annealing {
            gangs,
            site,
            guide: &guide,
            steps: self.budget.steps_at_gap(proof.gap(&self.plan)),
            goal: proof.goal(),
            stop: &self.budget.share_of_the_time(0.9),
        };
        let annealed = annealing.improve(&mut self.plan);
        self.budget.spare(annealed)?;
        let steps = self.budget.steps_for_seams();
        self.refine(|draft, meter| {
            polish::thoroughly(draft, meter)?;
            if has_curves {
                seams::adjust(draft, steps, meter)?;
            }
            Ok(())
        })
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
