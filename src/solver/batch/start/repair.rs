//! Works in the gangs that have no place.
//!
//! Such a gang is pushed in, and those in its way look for room elsewhere. The move is kept unless
//! those that find none are more of a burden than it was. A gang's burden grows with each attempt
//! to place it, so the hard ones end up placed and the easy ones looking.

use std::collections::HashMap;

use fastrand::Rng;

use super::{Ranking, Shortfall, unplaced};
use crate::solver::batch::model::gang::Gang;
use crate::solver::batch::model::{Plan, Site};
use crate::solver::batch::search::draft::Draft;
use crate::solver::batch::search::push::Lifted;
use crate::solver::batch::search::stretch::{self, Stretch};
use crate::support::{Meter, sort_key};
use crate::{Error, Stop};

const ROUNDS: u64 = 16;
const GANGS_IN_A_STRETCH: usize = 512;

/// The share of moves that begin at a gang in the way, not at the one without a place.
const STIRS: f64 = 0.3;

/// The most gangs that one move lifts out of the way.
const MOST_PUSHED: usize = 48;

/// Keeps `plan` at the best found, also when it is stopped.
pub fn repair(
    (gangs, site): (&[Gang], &Site),
    plan: &mut Plan,
    (ranking, steps): (Ranking, u64),
    rng: &mut Rng,
    stop: &Stop,
) -> Result<(), Error> {
    let (mut spent, mut round) = (0, 0);
    while spent < steps {
        round += 1;
        let weights: Vec<f64> = plan
            .iter()
            .map(|placed| f64::from(placed.is_none()))
            .collect();
        let mut stretches = stretch::cut(gangs, plan, &weights, GANGS_IN_A_STRETCH, rng);
        let missing = |stretch: &Stretch| {
            stretch
                .moving
                .iter()
                .filter(|&&g| plan[g].is_none())
                .count()
        };
        if !site.idles_over_cap() {
            stretches.retain(|stretch| missing(stretch) > 0);
        }
        let total: usize = stretches.iter().map(|stretch| 1 + missing(stretch)).sum();
        // Short rounds first: most plans are mended at once.
        let share = (steps / ROUNDS).saturating_mul(round.min(8)) / 4 / total.max(1) as u64;
        let outcomes = stretch::side_by_side(&stretches, steps / ROUNDS, |stretch| {
            let steps = share * (1 + missing(stretch)) as u64;
            stretch.search((gangs, plan, site), stretch.seed, stop, |draft, meter| {
                let (outcome, is_whole) = Mender::new(draft, ranking).mend(steps, meter)?;
                Ok((outcome, is_whole, meter.steps()))
            })
        })?;
        let mut is_done = true;
        spent += 64 * gangs.len() as u64;
        for (stretch, (outcome, is_whole, steps)) in stretches.iter().zip(outcomes) {
            stretch.adopt(outcome, plan);
            (is_done, spent) = (is_done && is_whole, spent + steps);
        }
        lift_out_of_order(gangs, plan);
        if is_done && unplaced(plan).next().is_none() {
            break;
        }
    }
    Ok(())
}

/// A stretch knows nothing of a gang that another has just placed, and may have put a follower of
/// that gang too early.
fn lift_out_of_order(gangs: &[Gang], plan: &mut Plan) {
    let mut ends = HashMap::new();
    for (gang, placed) in gangs.iter().zip(plan.iter()) {
        if let (Some(_), Some(placed)) = (gang.links, placed) {
            ends.insert(gang.position, placed.block.end);
        }
    }
    for (gang, placed) in gangs.iter().zip(plan) {
        let earlier = gang.links.iter().flat_map(|links| &links.earlier);
        let mut earlier_ends = earlier.filter_map(|job| ends.get(job));
        placed.take_if(|placed| earlier_ends.any(|&end| end > placed.block.start));
    }
}

struct Mender<'a> {
    draft: Draft<'a>,
    ranking: Ranking,
    burdens: Vec<i64>,
    waiting: Vec<usize>,
    /// The energy drawn beyond the caps.
    overdraft: f64,
    lifted: Lifted,
}

impl<'a> Mender<'a> {
    fn new(draft: Draft<'a>, ranking: Ranking) -> Self {
        Self {
            ranking,
            burdens: vec![1; draft.gangs.len()],
            waiting: unplaced(draft.plan()).collect(),
            overdraft: draft.occupancy.overdraft(),
            lifted: Lifted::default(),
            draft,
        }
    }

    /// The plan that lacks least, and whether that is nothing.
    fn mend(mut self, steps: u64, meter: &mut Meter) -> Result<(Plan, bool), Error> {
        let mut best = (
            self.draft.plan().clone(),
            Shortfall::of(&self.draft, self.ranking),
        );
        self.draft.charge(meter)?;
        let until = meter.steps().saturating_add(steps);
        while !best.1.is_nothing() && meter.steps() < until && !self.draft.gangs.is_empty() {
            if self.attempt() {
                let shortfall = Shortfall::of(&self.draft, self.ranking);
                if shortfall < best.1 {
                    best = (self.draft.plan().clone(), shortfall);
                }
            }
            self.draft.charge(meter)?;
        }
        Ok((best.0, best.1.is_nothing()))
    }

    /// Whether it changed what the plan lacks.
    fn attempt(&mut self) -> bool {
        let is_whole = self.push_one();
        let draft = &mut self.draft;
        let mut changes: Vec<(u64, i64)> = Vec::new();
        for (gang, old) in draft.touched() {
            let change = i64::from(old.is_some()) - i64::from(draft.block(*gang).is_some());
            let rank = self.ranking.rank(&draft.gangs[*gang]);
            changes.extend((change != 0).then(|| (!rank, change * self.burdens[*gang])));
        }
        changes.sort_unstable();
        let by_rank = changes.chunk_by(|a, b| a.0 == b.0);
        let mut by_rank = by_rank.map(|same| same.iter().map(|change| change.1).sum::<i64>());
        let is_no_worse = by_rank.find(|&sum| sum != 0).is_none_or(|sum| sum < 0);
        let overdraft = match self.overdraft > 0.0 || !draft.keeps_caps() {
            true => draft.occupancy.overdraft(),
            false => 0.0,
        };
        let is_good = overdraft < self.overdraft || (overdraft == self.overdraft && is_no_worse);
        let has_changed = overdraft < self.overdraft || !changes.is_empty();
        if !(draft.keep_if(is_whole && is_good) && has_changed) {
            return false;
        }
        (self.waiting, self.overdraft) = (unplaced(draft.plan()).collect(), overdraft);
        true
    }

    /// Pushes in a gang without a place; or else one that is in the way of such a gang, or that
    /// might lower the draw, somewhere else. Then those that were lifted look for room.
    fn push_one(&mut self) -> bool {
        let (draft, lifted) = (&mut self.draft, &mut self.lifted);
        lifted.clear();
        let wanted = draft.rng.choice(&self.waiting).copied();
        let mut gang = wanted.unwrap_or_else(|| draft.rng.usize(..draft.gangs.len()));
        if let Some(wanted) = wanted {
            if draft.tuck(wanted) {
                return true;
            }
            self.burdens[wanted] += 1;
            if draft.rng.f64() < STIRS {
                let Gang {
                    release, deadline, ..
                } = draft.gangs[wanted];
                draft.running_within(release, deadline, &mut lifted.near);
                gang = match draft.rng.choice(&lifted.near) {
                    Some(&other) if draft.rng.u8(..8) > 0 => other,
                    _ => draft.rng.usize(..draft.gangs.len()),
                };
            }
        }
        draft.lift(gang);
        let is_capped = draft.occupancy.site.has_caps && draft.rng.bool();
        let mode = if is_capped {
            draft.any_mode(gang)
        } else {
            draft.gangs[gang].hurried
        };
        let block = draft.any_block(gang, mode);
        if !block.is_some_and(|block| draft.push(gang, block, MOST_PUSHED, lifted)) {
            return false;
        }
        lifted.gangs.extend(wanted.filter(|&wanted| wanted != gang));
        lifted.gangs.sort_by_cached_key(|&other| {
            let (own, lot) = (&draft.gangs[other], 0.5 + draft.rng.f64());
            let urgency = lot * self.burdens[other] as f64 * own.area() / own.window();
            (!self.ranking.rank(own), !sort_key(urgency))
        });
        for &other in &lifted.gangs {
            draft.tuck(other);
        }
        true
    }
}
