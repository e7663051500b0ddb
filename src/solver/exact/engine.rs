//! Which algorithm finds a part's maximum flow.

use super::flow::network::{self, parametric};
use super::flow::{FlowProblem, Outcome, hochbaum_shamir, runs};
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
    temper: runs::Temper,
    max_arcs: usize,
}

#[derive(Clone)]
enum Published {
    HochbaumShamir,
    PushRelabel,
    Parametric(parametric::Carried),
}

pub struct Flow {
    pub outcome: Outcome,
    /// The methods for the crowded jobs and for the others.
    pub next: [Method; 2],
    pub taken_over: bool,
}

impl Method {
    /// A step takes logarithmic time at worst, and a network has O(n²) arcs. So all the fast
    /// engine's flows, fewer than 2n, take O(n³) steps, which keeps both parallel bounds.
    const BUDGET: u64 = 64;

    pub fn new(solver: Solver, options: &Options) -> Self {
        let published = match solver {
            Solver::SingleMachine => Published::HochbaumShamir,
            Solver::ParallelJobDependent | Solver::Batch => Published::PushRelabel,
            Solver::ParallelCommonCost => Published::Parametric(parametric::Carried::default()),
        };
        let is_fast = options.engine == Engine::Auto && solver != Solver::SingleMachine;
        Self {
            published,
            budget: if is_fast { Self::BUDGET } else { 0 },
            temper: runs::Temper::default(),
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

    pub fn max_flow(mut self, part: &Part, grid: &Grid, meter: &mut Meter) -> Result<Flow, Error> {
        let problem = &grid.flow;
        let mut taken_over = false;
        if self.budget > 0 {
            let step_limit = meter.steps().saturating_add(self.allowance(problem));
            if let Some(outcome) = runs::max_flow(problem, &mut self.temper, step_limit, meter)? {
                return Ok(self.flow(outcome, false));
            }
            // The published algorithm keeps this part and all that come of it.
            (self.budget, taken_over) = (0, true);
        }
        match &mut self.published {
            Published::HochbaumShamir => Ok(self.flow(hochbaum_shamir::max_flow(problem), false)),
            _ if problem.arcs() > self.max_arcs as u64 => Err(Error::TooLarge {
                limit: Limit::NetworkArcs,
                allowed: self.max_arcs,
            }),
            Published::PushRelabel => Ok(self.flow(network::max_flow(problem, meter)?, taken_over)),
            Published::Parametric(carried) => {
                let (outcome, sides) =
                    parametric::max_flow(part, grid, std::mem::take(carried), meter)?;
                let next = sides.map(|carried| Self {
                    published: Published::Parametric(carried),
                    ..self
                });
                Ok(Flow {
                    outcome,
                    next,
                    taken_over,
                })
            }
        }
    }

    /// Unlimited where the network would be too large to take over.
    fn allowance(&self, problem: &FlowProblem) -> u64 {
        let arcs = problem.arcs();
        if arcs > self.max_arcs as u64 {
            return u64::MAX;
        }
        self.budget * (arcs + (problem.jobs.len() + problem.machines.len()) as u64)
    }

    fn flow(self, outcome: Outcome, taken_over: bool) -> Flow {
        Flow {
            outcome,
            next: [self.clone(), self],
            taken_over,
        }
    }
}
