//! From a first plan to the best that the budget allows, and the prices that say how good it is.

use super::budget::Budget;
use super::model::gang::{Gang, Speeds};
use super::model::rates::Rates;
use super::model::{Plan, Site, cost_of};
use super::proof::ascent::{Ascent, Shadows};
use super::proof::grid::Grid;
use super::proof::job_prices::{Bidders, JobPrices};
use super::room::cheapest::Manner;
use super::search::anneal::Annealing;
use super::search::draft::Draft;
use super::search::{polish, seams};
use super::start::{Ranking, Shortfall, greedy, hints};
use crate::solver::answer::bound::Bound;
use crate::solver::tolerance::PROMISED;
use crate::support::Meter;
use crate::{Error, JobPlan};

pub struct Proof {
    pub jobs: JobPrices,
    pub grid: Grid,
    pub shadows: Shadows,
    /// Only then do the shadow prices prove anything.
    pub has_only_tables: bool,
}

impl Proof {
    pub fn bound(&self) -> Bound {
        let is_better = self.has_only_tables && self.shadows.bound.value >= self.jobs.bound.value;
        if is_better {
            self.shadows.bound
        } else {
            self.jobs.bound
        }
    }
}

pub struct Optimiser<'a> {
    pub kept: &'a Bidders<'a>,
    pub site: &'a Site,
    /// By gang, where there is one.
    pub relaxed: Option<Vec<JobPlan>>,
    pub hinted: &'a Plan,
    /// Always whole.
    pub plan: Plan,
    pub budget: &'a mut Budget,
}

impl Optimiser<'_> {
    pub fn run(mut self) -> Result<(Plan, Proof), Error> {
        let (gangs, site) = (self.kept.gangs, self.site);
        let has_only_tables = gangs
            .iter()
            .all(|gang| matches!(gang.speeds, Speeds::Levels(_)));
        // Without contention this is the optimum.
        self.rebuild(&site.rates, false)?;
        self.refine(polish::polish)?;
        let proof = self.prove(has_only_tables)?;
        // Whether or not a client can check it, no plan costs less than its gangs would alone.
        let least: f64 = crate::support::sum(gangs.iter().map(|gang| gang.least_cost));
        let goal = least.max(proof.bound().value) + self.tolerance();
        let guide = proof.grid.rates(proof.shadows.prices.iter().copied());
        let steps = self.budget.steps;
        if cost_of(&self.plan) > goal {
            self.rebuild(&guide, false)?;
            if !has_only_tables && self.relaxed.is_some() {
                self.rebuild(&guide, true)?;
            }
            let stop = &self.budget.stop;
            let annealed = Annealing {
                gangs,
                site,
                guide: &guide,
                steps,
                goal,
                stop,
            }
            .improve(&mut self.plan);
            self.budget.spare(annealed)?;
        }
        if cost_of(&self.plan) > goal {
            self.refine(|draft, meter| {
                polish::polish(draft, meter)?;
                if !has_only_tables {
                    seams::adjust(draft, steps / 4, meter)?;
                }
                Ok(())
            })?;
        }
        if self.hinted.iter().all(Option::is_none) {
            return Ok((self.plan, proof));
        }
        let mut draft = Draft::of(gangs, self.plan, site);
        hints::return_to(
            self.hinted,
            &mut draft,
            &mut Meter::new(&self.budget.finishing),
        )?;
        Ok((draft.into_plan(), proof))
    }

    /// A cost this close to the bound counts as optimal, with room to spare.
    fn tolerance(&self) -> f64 {
        let sizes = self.kept.gangs.iter().map(|gang| gang.least_cost.abs());
        PROMISED / 16.0 * sizes.sum::<f64>()
    }

    /// Has `stage` change the plan, which it must leave whole even if it is stopped.
    fn refine(
        &mut self,
        stage: impl FnOnce(&mut Draft, &mut Meter) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if self.budget.spare(self.budget.stop.check())?.is_none() {
            return Ok(());
        }
        let mut draft = Draft::of(self.kept.gangs, std::mem::take(&mut self.plan), self.site);
        let result = stage(&mut draft, &mut Meter::new(&self.budget.stop));
        self.plan = draft.into_plan();
        self.budget.spare(result).map(drop)
    }

    /// Makes a plan from nothing, each gang at its cheapest free block under `rates` or, with
    /// `is_relaxed`, at its speed in the relaxation. Takes it if it is whole and cheaper.
    fn rebuild(&mut self, rates: &Rates, is_relaxed: bool) -> Result<(), Error> {
        let (gangs, meter) = (self.kept.gangs, &mut Meter::new(&self.budget.stop));
        let manner = Manner {
            is_late: false,
            is_thorough: true,
        };
        let relaxed = self.relaxed.as_ref().filter(|_| is_relaxed);
        let mut draft = Draft::empty(gangs, self.site);
        let mut is_whole = true;
        let filled = greedy::fill(&mut draft, meter, |draft, gang| {
            let own = &gangs[gang];
            let level = relaxed.and_then(|jobs| {
                own.level_at(own.mode_within(own.volume / jobs[gang].speed).speed)
            });
            let is_at_speed = |draft: &mut Draft, level| {
                let narrowed = Gang {
                    speeds: Speeds::Levels(&[level]),
                    ..*own
                };
                draft.insert_as(gang, &narrowed, draft.cells, manner)
            };
            is_whole = is_whole
                && (level.is_some_and(|level| is_at_speed(draft, level))
                    || draft.insert(gang, rates.cells(), manner));
            is_whole
        });
        let result =
            filled.and_then(
                |()| match Shortfall::of(&draft, Ranking::Equal).is_nothing() {
                    true => polish::polish(&mut draft, meter).map(|()| true),
                    false => Ok(false),
                },
            );
        if self.budget.spare(result)? == Some(true) && cost_of(draft.plan()) < cost_of(&self.plan) {
            self.plan = draft.into_plan();
        }
        Ok(())
    }

    fn prove(&mut self, has_only_tables: bool) -> Result<Proof, Error> {
        let (kept, finishing) = (self.kept, self.budget.finishing.clone());
        let grid = Grid::new(kept.gangs, self.site);
        let mut shadows = Shadows::none(kept.gangs, &grid);
        let relaxed = self
            .relaxed
            .as_ref()
            .and_then(|jobs| kept.relaxed_prices(jobs));
        let goal = cost_of(&self.plan) - self.tolerance();
        if shadows.bound.value < goal {
            let stop = self.budget.third_of_the_time();
            let start = match &self.relaxed {
                Some(jobs) => kept.clearing_prices(jobs, &grid, &mut Meter::new(&stop)),
                None => stop.check().map(|()| shadows.prices.clone()),
            };
            let limits = ((self.budget.steps as f64 * 0.2) as u64, goal);
            let climbed = start.and_then(|start| {
                Ascent::new(kept.gangs, &grid, &stop).climb(start, &mut shadows, limits)
            });
            self.budget.spare(climbed)?;
        }
        let meter = &mut Meter::new(&finishing);
        let prices = match relaxed {
            Some(prices) => prices,
            None => {
                // The jobs' prices know no caps.
                let rates = grid.rates(shadows.prices.iter().map(|&[machine, _]| [machine, 0.0]));
                let stop = self.budget.third_of_the_time();
                let refined =
                    kept.own_prices(&self.plan, &rates, !has_only_tables, &mut Meter::new(&stop));
                match self.budget.spare(refined)? {
                    Some(prices) => prices,
                    None => kept.own_prices(&self.plan, &rates, false, meter)?,
                }
            }
        };
        let jobs = kept.prove(prices, meter)?;
        Ok(Proof {
            jobs,
            grid,
            shadows,
            has_only_tables,
        })
    }
}
