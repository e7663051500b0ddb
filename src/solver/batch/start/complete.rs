//! Completes a first plan that lacks gangs, or says why each is left out.

use fastrand::Rng;

use super::reasons::{Examiner, no_plan, relieves};
use super::repair::repair;
use super::{Ranking, Shortfall, greedy, unplaced};
use crate::solver::batch::budget::Budget;
use crate::solver::batch::model::gang::Gang;
use crate::solver::batch::model::{Plan, Site};
use crate::solver::batch::search::draft::Draft;
use crate::support::Meter;
use crate::{DropReason, Dropped, Error};

/// Works in the gangs that `plan` lacks, and returns those for which that fails. With
/// [`Ranking::ByPriority`], none of them fits beside the placed gangs of its priority or higher.
pub fn complete(
    gangs: &[Gang],
    site: &Site,
    (plan, hinted): (&mut Plan, &Plan),
    rankings: &[Ranking],
    budget: &mut Budget,
) -> Result<Vec<Dropped>, Error> {
    let finishing = budget.finishing.clone();
    let meter = &mut Meter::new(&finishing);
    let mut examiner = Examiner::new(gangs, site);
    let mut obstacles = vec![None; gangs.len()];
    for gang in unplaced(plan) {
        obstacles[gang] = examiner.obstacle(gang, meter)?;
    }
    let may_be_relieved = site.has_caps && gangs.iter().any(relieves);
    let has_hope = |&gang: &usize| {
        obstacles[gang].is_none_or(|reason| reason == DropReason::PowerCap && may_be_relieved)
    };
    let hopeful: Vec<usize> = (0..gangs.len()).filter(has_hope).collect();
    let own: Vec<Gang> = hopeful.iter().map(|&gang| gangs[gang]).collect();
    let placed: Plan = hopeful.iter().map(|&gang| plan[gang].take()).collect();
    let hinted: Plan = hopeful.iter().map(|&gang| hinted[gang].clone()).collect();
    let draft = work_in((&own, site), (placed, &hinted), rankings, budget)?;
    let (is_overdrawn, placed) = (draft.occupancy.overdraft() > 0.0, draft.into_plan());
    for (gang, placement) in hopeful.into_iter().zip(placed) {
        plan[gang] = placement;
    }
    let dropped = |gang: usize, reason| Dropped {
        job: gangs[gang].position as usize,
        reason,
    };
    if is_overdrawn {
        let needed = (0..gangs.len()).filter(|&gang| relieves(&gangs[gang]));
        return Err(no_plan(
            needed
                .map(|gang| dropped(gang, DropReason::CapBelowIdle))
                .collect(),
        ));
    }
    let reason = |gang: usize| obstacles[gang].unwrap_or(DropReason::NoRoomFound);
    Ok(unplaced(plan)
        .map(|gang| dropped(gang, reason(gang)))
        .collect())
}

/// Repairs `plan` in one try after another. A later try counts only if its plan lacks less, so
/// more effort either places more or leads on from the very same plan.
fn work_in<'a>(
    (gangs, site): (&'a [Gang<'a>], &'a Site),
    (mut plan, hinted): (Plan, &Plan),
    rankings: &[Ranking],
    budget: &mut Budget,
) -> Result<Draft<'a>, Error> {
    let finishing = budget.finishing.clone();
    let (meter, rng) = (&mut Meter::new(&finishing), &mut Rng::with_seed(1));
    let by_priority = |plan, meter: &mut Meter| greedy::by_priority(gangs, site, plan, meter);
    let last_ranking = rankings.last().copied().unwrap_or(Ranking::Equal);
    let mut best: Option<(Plan, Shortfall)> = None;
    for steps in budget.tries_for_a_plan() {
        for &ranking in rankings {
            let is_ranked =
                |plan: &Plan| ranking == Ranking::ByPriority && unplaced(plan).next().is_some();
            if is_ranked(&plan) {
                // The plan so far took no heed of priorities, and the hints may do better by them.
                let (ours, theirs) = (
                    by_priority(plan, meter)?,
                    by_priority(hinted.clone(), meter)?,
                );
                plan = if theirs.1 <= ours.1 { theirs.0 } else { ours.0 };
            }
            // By priority the search is only for fewer drops, and seldom ends before its steps do.
            let steps = if ranking == Ranking::Equal {
                steps
            } else {
                steps / 4
            };
            let repaired = repair(
                (gangs, site),
                &mut plan,
                (ranking, steps),
                rng,
                &budget.stop,
            );
            budget.spare(repaired)?;
            if is_ranked(&plan) {
                plan = by_priority(plan, meter)?.0;
            }
        }
        let draft = Draft::empty(gangs, site).with_plan(plan.clone(), meter)?;
        let shortfall = Shortfall::of(&draft, last_ranking);
        if shortfall.is_nothing() {
            return Ok(draft);
        }
        if best.as_ref().is_none_or(|(_, least)| shortfall < *least) {
            best = Some((plan.clone(), shortfall));
        }
        if budget.is_out_of_time()? {
            break;
        }
    }
    Draft::empty(gangs, site).with_plan(best.map_or(plan, |(plan, _)| plan), meter)
}
