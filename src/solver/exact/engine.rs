//! Which algorithm finds a part's maximum flow.

use super::flow::network::{self, parametric};
use super::flow::runs::{self, Halt, Preemption, RunFlow, StepBudget};
use super::flow::{FlowProblem, Outcome, hochbaum_shamir};
use super::part::Part;
use super::ticks::Grid;
use crate::support::Meter;
use crate::{Engine, Error, Limit, Options, Solver};

/// The algorithm for one part, and so for the parts that come of it.
#[derive(Clone)]
pub struct Method {
    published: Published,
    /// Steps per arc and node that the fast engine may take first; 0 skips it.
    budget: u64,
    preemption: Preemption,
    max_arcs: usize,
}

#[derive(Clone)]
enum Published {
    HochbaumShamir,
    PushRelabel,
    Parametric(parametric::Chain),
}

pub struct Flow {
    pub outcome: Outcome,
    /// For the parts that come of this one.
    pub next: Method,
    pub taken_over: bool,
}

impl Method {
    /// A step takes logarithmic time at worst, and a network has O(n²) arcs. So all the fast
    /// engine's flows, fewer than 2n, take O(n³) steps, which keeps both parallel bounds up to
    /// that logarithm.
    const BUDGET: u64 = 64;

    pub fn new(solver: Solver, options: &Options) -> Self {
        let published = match solver {
            Solver::SingleMachine => Published::HochbaumShamir,
            Solver::ParallelJobDependent | Solver::Batch => Published::PushRelabel,
            Solver::ParallelCommonCost => Published::Parametric(parametric::Chain::default()),
        };
        let is_fast = options.engine == Engine::Auto && solver != Solver::SingleMachine;
        Self {
            published,
            budget: if is_fast { Self::BUDGET } else { 0 },
            preemption: Preemption::default(),
            max_arcs: options.max_network_arcs,
        }
    }

    /// The same method for demands that do not follow one shared cost function.
    pub fn job_dependent(mut self) -> Self {
        if let Published::Parametric(_) = self.published {
            self.published = Published::PushRelabel;
        }
        self
    }

    #[cfg(test)]
    pub fn with_budget(self, budget: u64) -> Self {
        Self { budget, ..self }
    }

    /// The parametric flow may move the demands of `grid` by their rounding.
    pub fn max_flow(
        mut self,
        part: &Part,
        grid: &mut Grid,
        meter: &mut Meter,
    ) -> Result<Flow, Error> {
        let (problem, was_fast) = (&grid.flow, self.is_fast());
        let fast = |preemption: &mut _, budget: &mut StepBudget| {
            runs::max_flow(problem, preemption, budget)
        };
        let outcome = match (self.try_fast(problem, meter, fast)?, self.published.clone()) {
            (Some(outcome), _) => outcome,
            (None, Published::Parametric(chain)) => {
                self.check_arcs(problem)?;
                let (outcome, chain) = parametric::max_flow(part, grid, chain, meter)?;
                self.published = Published::Parametric(chain);
                outcome
            }
            (None, _) => self.published_flow(problem, meter)?,
        };
        Ok(Flow {
            outcome,
            taken_over: was_fast && !self.is_fast(),
            next: self,
        })
    }

    fn is_fast(&self) -> bool {
        self.budget > 0
    }

    /// `None` if the fast engine is not in use, or spends its budget now. The published algorithm
    /// then keeps this part and all that come of it.
    fn try_fast<T>(
        &mut self,
        problem: &FlowProblem,
        meter: &mut Meter,
        flow: impl FnOnce(&mut Preemption, &mut StepBudget) -> Result<T, Halt>,
    ) -> Result<Option<T>, Error> {
        if !self.is_fast() {
            return Ok(None);
        }
        let budget = &mut StepBudget::new(self.allowance(problem), meter);
        match flow(&mut self.preemption, budget) {
            Ok(result) => Ok(Some(result)),
            Err(Halt::Stopped(error)) => Err(error),
            Err(Halt::BudgetSpent) => {
                self.budget = 0;
                Ok(None)
            }
        }
    }

    /// One flow that carries nothing over.
    fn published_flow(&self, problem: &FlowProblem, meter: &mut Meter) -> Result<Outcome, Error> {
        if let Published::HochbaumShamir = self.published {
            meter.spend(problem.jobs.len())?;
            return Ok(hochbaum_shamir::max_flow(problem));
        }
        self.check_arcs(problem)?;
        network::max_flow(problem, meter)
    }

    fn check_arcs(&self, problem: &FlowProblem) -> Result<(), Error> {
        if problem.arcs() > self.max_arcs as u64 {
            return Err(Error::TooLarge {
                limit: Limit::NetworkArcs,
                allowed: self.max_arcs,
            });
        }
        Ok(())
    }

    /// Unlimited where the network would be too large to take over.
    fn allowance(&self, problem: &FlowProblem) -> u64 {
        let arcs = problem.arcs();
        if arcs > self.max_arcs as u64 {
            return u64::MAX;
        }
        self.budget * (arcs + (problem.jobs.len() + problem.machines.len()) as u64)
    }
}

/// Flows on one network whose demands keep changing. The fast engine goes on from the last.
pub struct FlowSeries {
    pub method: Method,
    pub taken_over: bool,
    last: Option<RunFlow>,
}

impl FlowSeries {
    pub fn new(method: Method) -> Self {
        Self {
            method,
            taken_over: false,
            last: None,
        }
    }

    /// As in [`Outcome::Crowded`]; `None` if all demands fit.
    pub fn crowded(
        &mut self,
        problem: &FlowProblem,
        meter: &mut Meter,
    ) -> Result<Option<Vec<bool>>, Error> {
        let (last, was_fast) = (self.last.take(), self.method.is_fast());
        self.last = self.method.try_fast(problem, meter, |preemption, budget| {
            runs::maximize(problem, last, preemption, budget)
        })?;
        if let Some(flow) = &self.last {
            return Ok(flow.crowded());
        }
        self.taken_over |= was_fast;
        Ok(match self.method.published_flow(problem, meter)? {
            Outcome::Fits(_) => None,
            Outcome::Crowded(crowded) => Some(crowded),
        })
    }
}
