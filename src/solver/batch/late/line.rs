//! The first plan without deadlines: the running gangs, then the hinted ones, then all others.

use std::collections::HashSet;

use super::aims::Aim;
use crate::solver::batch::model::gang::Gang;
use crate::solver::batch::model::{Plan, Site};
use crate::solver::batch::search::draft::Draft;
use crate::solver::batch::start::unplaced;
use crate::support::{Meter, sort_key};
use crate::{Error, Problem};

/// A plan in which every gang has a place, unless it can never run.
pub struct Line<'a> {
    pub draft: Draft<'a>,
    /// By gang.
    pub aims: Vec<Aim>,
}

impl<'a> Line<'a> {
    pub fn new(
        given: &Problem,
        gangs: &'a [Gang<'a>],
        site: &'a Site,
        hinted: &Plan,
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let mut line = Self {
            draft: Draft::empty(gangs, site),
            aims: gangs.iter().map(|gang| Aim::of(given, gang)).collect(),
        };
        line.place_running(hinted);
        line.note_soonest_ends(meter)?;
        line.place_hinted(given, hinted, meter)?;
        line.place_others(meter)?;
        Ok(line)
    }

    /// At their hinted speeds if all then fit, and otherwise as fast as they can run.
    fn place_running(&mut self, hinted: &Plan) {
        let (draft, gangs) = (&mut self.draft, self.aims.len());
        let mut running: Vec<usize> = (0..gangs).filter(|&g| draft.gangs[g].is_running).collect();
        // A gang that draws less than idle machines makes room under a cap for the others.
        running.sort_by_key(|&gang| {
            let own = &draft.gangs[gang];
            (own.hurried.draw >= 0.0, own.pinned.is_empty())
        });
        let all_fit = running.iter().all(|&gang| match &hinted[gang] {
            Some(hint) => draft.restore(gang, hint),
            None => draft.hurry(gang),
        });
        if !draft.keep_if(all_fit) {
            for gang in running {
                draft.hurry(gang);
            }
            draft.keep_if(true);
        }
    }

    fn note_soonest_ends(&mut self, meter: &mut Meter) -> Result<(), Error> {
        for gang in unplaced(self.draft.plan()).collect::<Vec<_>>() {
            self.draft.hurry(gang);
            if let Some(block) = self.draft.block(gang) {
                self.aims[gang].soonest = block.end;
            }
            self.draft.keep_if(false);
            self.draft.charge(meter)?;
        }
        Ok(())
    }

    /// Each hint that fits becomes a promise. A gang that was already late at its hint keeps its
    /// turn even if the hint no longer fits: else every overrun would send it to the back again.
    fn place_hinted(
        &mut self,
        given: &Problem,
        hinted: &Plan,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let draft = &mut self.draft;
        let mut turns = Vec::new();
        for gang in unplaced(draft.plan()) {
            let own = &draft.gangs[gang];
            let relieves = hinted[gang]
                .as_ref()
                .is_some_and(|hint| hint.block.mode.draw < 0.0);
            if let Some(hint) = given.hints.get(&(own.position as usize)) {
                turns.push((
                    !relieves,
                    !sort_key(own.priority),
                    sort_key(hint.start),
                    gang,
                ));
            }
        }
        turns.sort_unstable();
        for (.., gang) in turns {
            let (own, aim) = (&draft.gangs[gang], &mut self.aims[gang]);
            let hinted_start = given.hints[&(own.position as usize)].start;
            let was_late = (own.hurried.starting(hinted_start, f64::INFINITY))
                .is_some_and(|block| aim.is_late(&block));
            let fits = hinted[gang]
                .as_ref()
                .is_some_and(|hint| draft.restore(gang, hint));
            draft.keep_if(fits);
            if !fits && was_late {
                let is_placed = draft.hurry(gang);
                draft.keep_if(is_placed);
            }
            if let Some(block) = draft.block(gang) {
                aim.promise = if aim.is_late(&block) {
                    block.end
                } else {
                    aim.deadline
                };
            }
            draft.charge(meter)?;
        }
        Ok(())
    }

    fn place_others(&mut self, meter: &mut Meter) -> Result<(), Error> {
        let mut order: Vec<usize> = (0..self.aims.len()).collect();
        order.sort_by_cached_key(|&gang| self.urgency(gang));
        for gang in self.with_chains_in_order(&order) {
            let draft = &mut self.draft;
            if draft.block(gang).is_none() && !draft.hurry(gang) {
                // Hints have put its followers too early. Their turns are still to come.
                for follower in draft.later(gang).collect::<Vec<_>>() {
                    draft.lift(follower);
                    self.aims[follower].promise = f64::INFINITY;
                }
                draft.hurry(gang);
            }
            draft.keep_if(true);
            draft.charge(meter)?;
        }
        Ok(())
    }

    /// The gangs that are not running.
    pub fn movable(&self) -> Vec<usize> {
        let gangs = self.draft.gangs;
        (0..gangs.len())
            .filter(|&gang| !gangs[gang].is_running)
            .collect()
    }

    pub fn start(&self, gang: usize) -> f64 {
        self.draft
            .block(gang)
            .map_or(f64::INFINITY, |block| block.start)
    }

    /// Higher priority first, then by the latest start that is in time. Gangs that will be late
    /// whatever happens come last, the smallest first.
    pub fn urgency(&self, gang: usize) -> (u64, u64, u64, u64) {
        let (own, aim) = (&self.draft.gangs[gang], &self.aims[gang]);
        let latest_start = aim.due() - own.hurried.duration;
        let (area, deadline) = (sort_key(own.area()), sort_key(aim.deadline));
        (
            !sort_key(own.priority),
            sort_key(latest_start),
            area,
            deadline,
        )
    }

    /// The same gangs, with each brought forward to come before those that wait for it.
    pub fn with_chains_in_order(&self, order: &[usize]) -> Vec<usize> {
        if order
            .iter()
            .all(|&gang| self.draft.gangs[gang].links.is_none())
        {
            return order.to_vec();
        }
        let mut unvisited: HashSet<usize> = order.iter().copied().collect();
        let mut sorted = Vec::with_capacity(order.len());
        for &last in order {
            let mut path = Vec::new();
            if unvisited.remove(&last) {
                path.push((last, self.draft.earlier(last)));
            }
            while let Some((gang, earlier)) = path.last_mut() {
                match earlier.find(|other| unvisited.remove(other)) {
                    Some(next) => path.push((next, self.draft.earlier(next))),
                    None => {
                        sorted.push(*gang);
                        path.pop();
                    }
                }
            }
        }
        sorted
    }
}
