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
use crate::support::{Meter, parallel};
use crate::{Error, JobPlan};

/// At the shadow prices themselves many gangs are torn between two blocks, and in a greedy pass the
/// first would take the room of the last. So such a pass counts them this many times.
const FRUGAL: f64 = 1.5;

/// The relaxation's speeds leave no time to spare, so they are also tried this much higher.
const HASTES: [f64; 4] = [0.0, 0.005, 0.02, 0.08];

pub struct Optimiser<'a, 'b> {
    pub kept: &'a Kept<'a>,
    /// The cheapest so far, and always whole.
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
        // Without contention the second is the optimum.
        self.consider_both(
            (first.clone(), |_, _| Ok(true)),
            (Vec::new(), |draft, meter| {
                rebuild::at_prices(draft, draft.cells, meter)
            }),
        )?;
        let mut proof = Proof::new(self.kept, &self.plan, relaxed, self.budget)?;
        let (gangs, gap) = (self.kept.gangs.len(), proof.gap(&self.plan));
        let climbing_steps = self.budget.steps_for_the_bound(gap);
        // The greedy passes need prices, so the first cycle's climb comes before them at any effort.
        if !proof.proves_optimal(&self.plan) {
            let steps = self.budget.first_effort(gangs, gap) * climbing_steps;
            proof.raise(&self.plan, steps as u64, self.budget)?;
        }
        if !proof.proves_optimal(&self.plan) {
            self.rebuild(first, &proof, relaxed)?;
        }
        let mut is_over = proof.proves_optimal(&self.plan);
        let mut best = self.back_to_hints(self.draft(self.plan.clone())?, hinted)?;

        let rng = &mut Rng::with_seed(1);
        for cycle in self.budget.cycles(gangs, proof.gap(&best)) {
            if is_over || self.budget.is_out_of_time()? {
                break;
            }
            proof.raise(&self.plan, cycle.in_all(climbing_steps), self.budget)?;
            let is_in_time = self.anneal(&proof, cycle, rng)?;
            let draft = self.polish(cycle)?;
            is_over = !is_in_time || proof.proves_optimal(&self.plan);
            let finished = self.back_to_hints(draft, hinted)?;
            if cost_of(&finished) < cost_of(&best) {
                best = finished;
            }
        }
        Ok((best, proof))
    }

    /// Tries greedy passes under the shadow prices, of which one starts from the `first` plan.
    fn rebuild(
        &mut self,
        first: Plan,
        proof: &Proof,
        relaxed: Option<&[JobPlan]>,
    ) -> Result<(), Error> {
        let frugal = proof.guide(FRUGAL);
        self.consider_both(
            (first, |draft, meter| {
                rebuild::in_place(draft, frugal.cells(), meter)
            }),
            (Vec::new(), |draft, meter| {
                rebuild::at_prices(draft, frugal.cells(), meter)
            }),
        )?;
        let Some(relaxed) = relaxed.filter(|_| !self.kept.has_only_tables()) else {
            return Ok(());
        };
        let guide = proof.guide(1.0);
        for haste in HASTES {
            if haste < proof.gap(&self.plan) {
                let built = self.build(Vec::new(), |draft, meter| {
                    rebuild::at_speeds(draft, (relaxed, 1.0 + haste), guide.cells(), meter)
                });
                self.take_if_cheaper(built)?;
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

    /// Polishes the plan, and returns a draft of it.
    fn polish(&mut self, cycle: Cycle) -> Result<Draft<'a>, Error> {
        let plan = std::mem::take(&mut self.plan);
        let mut draft = self.draft(plan)?;
        let meter = &mut Meter::new(&self.budget.stop);
        let mut polished = polish::thoroughly(&mut draft, meter);
        if polished.is_ok() && !self.kept.has_only_tables() {
            let steps = cycle.own(self.budget.steps_for_handovers());
            polished = handovers::adjust(&mut draft, steps, meter);
        }
        self.budget.spare(polished)?;
        self.plan = draft.plan().clone();
        Ok(draft)
    }

    /// The plan to hand over: gangs are back at their hints wherever that costs nothing.
    fn back_to_hints(&self, mut draft: Draft, hinted: &Plan) -> Result<Plan, Error> {
        if hinted.iter().any(Option::is_some) {
            hints::return_to(hinted, &mut draft, &mut Meter::new(&self.budget.finishing))?;
        }
        Ok(draft.into_plan())
    }

    fn draft(&self, plan: Plan) -> Result<Draft<'a>, Error> {
        let meter = &mut Meter::new(&self.budget.finishing);
        Draft::empty(self.kept.gangs, self.kept.site).with_plan(plan, meter)
    }

    /// [Builds](Self::build) two plans side by side, and takes either if it is cheaper.
    fn consider_both(
        &mut self,
        one: (
            Plan,
            impl FnOnce(&mut Draft, &mut Meter) -> Result<bool, Error> + Send,
        ),
        other: (
            Plan,
            impl FnOnce(&mut Draft, &mut Meter) -> Result<bool, Error> + Send,
        ),
    ) -> Result<(), Error> {
        let (one, other) = parallel::join(
            self.kept.gangs.len(),
            || self.build(one.0, one.1),
            || self.build(other.0, other.1),
        );
        self.take_if_cheaper(one)?;
        self.take_if_cheaper(other)
    }

    /// Has `pass` make a plan out of `from`, and polishes it. `None` if `pass` says that it is not whole.
    fn build(
        &self,
        from: Plan,
        pass: impl FnOnce(&mut Draft, &mut Meter) -> Result<bool, Error>,
    ) -> Result<Option<Plan>, Error> {
        self.budget.stop.check()?;
        let mut draft = self.draft(from)?;
        let meter = &mut Meter::new(&self.budget.stop);
        if !pass(&mut draft, meter)? {
            return Ok(None);
        }
        polish::roughly(&mut draft, meter)?;
        Ok(Some(draft.into_plan()))
    }

    fn take_if_cheaper(&mut self, built: Result<Option<Plan>, Error>) -> Result<(), Error> {
        if let Some(plan) = self.budget.spare(built)?.flatten()
            && cost_of(&plan) < cost_of(&self.plan)
        {
            self.plan = plan;
        }
        Ok(())
    }
}
