//! Finds a first plan, which is the hard part when deadlines are tight.
//!
//! The [`hints`] that fit come first, given machines by [`reseat`]. A [`greedy`] pass places the
//! other gangs, and [`complete`] has [`repair`] push in those that it left out.
//! [`reasons`] says why any still are.
//! Once there is a plan, [`rebuild`] offers cheaper ones to begin the search from.

pub mod complete;
pub mod greedy;
pub mod hints;
pub mod reasons;
pub mod rebuild;
mod repair;
mod reseat;
mod trade;

use super::model::gang::Gang;
use super::model::{Plan, Site};
use super::search::draft::Draft;
use crate::Error;
use crate::support::{Meter, sort_key};

/// What a plan lacks; less is better. The energy that it draws beyond the caps, and then the
/// priorities of the gangs without a place, highest first, all by [`sort_key`].
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Shortfall(u64, Vec<u64>);

/// Which gangs must give way to which.
#[derive(Clone, Copy, PartialEq)]
pub enum Ranking {
    /// Only to running ones. That leaves the most freedom to find room for all.
    Equal,
    ByPriority,
}

impl Ranking {
    pub fn rank(self, gang: &Gang) -> u64 {
        match self {
            Self::Equal => u64::from(gang.is_running),
            Self::ByPriority => sort_key(gang.priority),
        }
    }
}

impl Shortfall {
    pub fn of(draft: &Draft, ranking: Ranking) -> Self {
        let unplaced = unplaced(draft.plan()).map(|gang| ranking.rank(&draft.gangs[gang]));
        let mut ranks: Vec<u64> = unplaced.collect();
        ranks.sort_unstable_by(|a, b| b.cmp(a));
        draft.occupancy.spend(draft.gangs.len());
        Self(sort_key(draft.occupancy.overdraft()), ranks)
    }

    pub fn is_nothing(&self) -> bool {
        self.0 == sort_key(0.0) && self.1.is_empty()
    }
}

pub fn unplaced(plan: &Plan) -> impl Iterator<Item = usize> {
    (0..plan.len()).filter(|&gang| plan[gang].is_none())
}

/// The hinted plan with the other gangs added, or one made from nothing if that lacks less.
pub fn first_plan(
    gangs: &[Gang],
    site: &Site,
    hinted: &Plan,
    meter: &mut Meter,
) -> Result<(Plan, Shortfall), Error> {
    let mut filled = |given: Plan| {
        let mut draft = Draft::empty(gangs, site).with_plan(given, meter)?;
        greedy::fill(&mut draft, meter, Draft::hurry)?;
        let shortfall = Shortfall::of(&draft, Ranking::Equal);
        Ok((draft.into_plan(), shortfall))
    };
    let first = filled(hinted.clone())?;
    if first.1.is_nothing() || hinted.iter().all(Option::is_none) {
        return Ok(first);
    }
    filled(Vec::new()).map(|second| if second.1 < first.1 { second } else { first })
}
