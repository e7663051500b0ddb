//! Makes a plan less late.
//!
//! There is one move: lift some gangs, and give each in some order its earliest free block. Some
//! order of all gangs gives the least late plan, so the search tries a few orders of all, and then
//! many of those around one late gang. It keeps a move only if the plan is less late for it.

use std::cmp::Ordering;

use super::aims;
use super::line::Line;
use super::pull_late;
use crate::solver::batch::model::Plan;
use crate::support::{Meter, sort_key};
use crate::{Error, Stop};

/// The most gangs that a move around one late gang lifts.
const MOST_LIFTED: usize = 48;

/// The search ends after this many moves in a row without a gain, for each gang that may move.
const PATIENCE: usize = 60;

/// How often the gangs are sent back to their hints all at once, before they go one by one.
const RETURNS_AT_ONCE: usize = 4;

pub struct Search<'a> {
    line: Line<'a>,
    /// The placed gangs that are not running.
    movable: Vec<usize>,
}

impl<'a> Search<'a> {
    pub fn new(line: Line<'a>) -> Self {
        let draft = &line.draft;
        let is_movable =
            |&gang: &usize| !draft.gangs[gang].is_running && draft.block(gang).is_some();
        let movable = (0..draft.gangs.len()).filter(is_movable).collect();
        Self { line, movable }
    }

    pub fn into_line(self) -> Line<'a> {
        self.line
    }

    /// Leaves the plan whole, also when it is stopped.
    pub fn improve(&mut self, steps: u64, stop: &Stop) -> Result<(), Error> {
        let meter = &mut Meter::new(stop);
        pull_late(&mut self.line.draft, &self.line.aims, meter)?;
        if self.late_gangs().is_empty() {
            return Ok(());
        }
        self.reorder_all(meter)?;

        let until = meter.steps().saturating_add(steps);
        let (mut late, mut fruitless) = (self.late_gangs(), 0);
        while meter.steps() < until && fruitless < PATIENCE * self.movable.len() {
            let Some(&gang) = self.line.draft.rng.choice(&late) else {
                break;
            };
            let order = self.order_around(gang);
            fruitless += 1;
            if self.attempt(&order, meter)? {
                (late, fruitless) = (self.late_gangs(), 0);
            }
        }
        pull_late(&mut self.line.draft, &self.line.aims, meter)
    }

    /// The late gangs that might end sooner.
    fn late_gangs(&self) -> Vec<usize> {
        let Line { draft, aims } = &self.line;
        draft.occupancy.spend(self.movable.len());
        let could_gain =
            |&gang: &usize| draft.block(gang).is_some_and(|b| aims[gang].could_gain(&b));
        self.movable.iter().copied().filter(could_gain).collect()
    }

    fn start(&self, gang: usize) -> f64 {
        self.line
            .draft
            .block(gang)
            .map_or(f64::INFINITY, |block| block.start)
    }

    /// Tries all gangs in their present order at top speed, by urgency, and then by urgency with
    /// those that are still late at the back, where they make no other gang late.
    fn reorder_all(&mut self, meter: &mut Meter) -> Result<(), Error> {
        let mut order = self.movable.clone();
        let priority = |gang: usize| !sort_key(self.line.draft.gangs[gang].priority);
        order.sort_by_cached_key(|&gang| (priority(gang), sort_key(self.start(gang))));
        self.attempt(&order, meter)?;

        order.sort_by_cached_key(|&gang| self.line.urgency(gang));
        self.attempt(&order, meter)?;

        let order = self.line.with_chains_in_order(&order);
        let is_whole = self.place_on_time_first(&order, meter);
        self.keep_if_less_late(is_whole).map(drop)
    }

    /// Lifts the gangs of `order`, and gives each in turn its earliest free block.
    fn attempt(&mut self, order: &[usize], meter: &mut Meter) -> Result<bool, Error> {
        let order = self.line.with_chains_in_order(order);
        for &gang in &order {
            self.line.draft.lift(gang);
        }
        let is_whole = self.place(&order, meter);
        self.keep_if_less_late(is_whole)
    }

    fn place(&mut self, order: &[usize], meter: &mut Meter) -> Result<bool, Error> {
        for &gang in order {
            let is_placed = self.line.draft.hurry(gang);
            self.line.draft.charge(meter)?;
            if !is_placed {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Within each priority, a gang that turns out late and has no promise waits for the others.
    fn place_on_time_first(&mut self, order: &[usize], meter: &mut Meter) -> Result<bool, Error> {
        let gangs = self.line.draft.gangs;
        for &gang in order {
            self.line.draft.lift(gang);
        }
        for equals in order.chunk_by(|&a, &b| gangs[a].priority == gangs[b].priority) {
            let mut put_off = Vec::new();
            for &gang in equals {
                if !self.place(&[gang], meter)? {
                    return Ok(false);
                }
                let Line { draft, aims } = &mut self.line;
                let is_late = draft
                    .block(gang)
                    .is_some_and(|block| aims[gang].is_late(&block));
                if is_late && aims[gang].promise.is_infinite() && draft.later(gang).next().is_none()
                {
                    draft.lift(gang);
                    put_off.push(gang);
                }
            }
            put_off.sort_by_key(|&gang| sort_key(gangs[gang].area()));
            if !self.place(&put_off, meter)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Ends the move in hand, which is undone if it was stopped.
    fn keep_if_less_late(&mut self, is_whole: Result<bool, Error>) -> Result<bool, Error> {
        let Line { draft, aims } = &mut self.line;
        let is_better = is_whole == Ok(true)
            && aims::compare(draft, aims) == Ordering::Less
            && draft.keeps_caps();
        draft.keep_if(is_better);
        is_whole.map(|_| is_better)
    }

    /// A late gang and some that run where it might go, in one of three orders drawn by lot.
    fn order_around(&mut self, late: usize) -> Vec<usize> {
        let mut order = self.neighbours(late);
        match self.line.draft.rng.u8(..4) {
            0 => self.line.draft.rng.shuffle(&mut order),
            1 => order.sort_by_cached_key(|&gang| self.line.urgency(gang)),
            _ => order.sort_by_cached_key(|&gang| sort_key(self.start(gang))),
        }
        let rng = &mut self.line.draft.rng;
        let turn = if rng.bool() {
            0
        } else {
            rng.usize(..=order.len())
        };
        order.insert(turn, late);
        // One gang that gives up its turn may let several others be on time.
        if rng.u8(..4) == 0 {
            let yielding = order.remove(rng.usize(..order.len()));
            order.push(yielding);
        }
        order
    }

    /// Some gangs that run around a moment between the release of `late` and its start, and some
    /// of those that it follows.
    fn neighbours(&mut self, late: usize) -> Vec<usize> {
        let (start, draft) = (self.start(late), &mut self.line.draft);
        let own = &draft.gangs[late];
        let (duration, wait) = (own.hurried.duration, start - own.release);
        let moment = own.release + draft.rng.f64() * wait;
        let reach = 2.0 * (wait + duration) * draft.rng.f64().powi(2);
        let mut near = Vec::new();
        draft.running_within(moment - reach, moment + duration + reach, &mut near);
        draft.rng.shuffle(&mut near);
        let count = draft.rng.usize(1..=MOST_LIFTED);
        near.truncate(draft.rng.usize(1..=count).max(count / 2));

        let mut followed: Vec<usize> = draft.earlier(late).collect();
        while let Some(gang) = followed.pop().filter(|_| near.len() < 2 * MOST_LIFTED) {
            near.push(gang);
            followed.extend(draft.earlier(gang));
        }
        near.retain(|&gang| gang != late && !draft.gangs[gang].is_running);
        near.retain(|&gang| draft.block(gang).is_some());
        near.sort_unstable();
        near.dedup();
        near
    }

    /// Sends gangs back to their hints where that makes the plan no later. The moves have left many
    /// at top speed and earlier than they need be.
    pub fn return_to(&mut self, hinted: &Plan, meter: &mut Meter) -> Result<(), Error> {
        let Line { draft, aims } = &self.line;
        let mut strays = Vec::new();
        for &gang in &self.movable {
            if let (Some(hint), Some(block)) = (&hinted[gang], draft.block(gang))
                && block != hint.block
                && !hint.block.ends_after(block.end.max(aims[gang].deadline))
            {
                strays.push((gang, hint));
            }
        }
        strays.sort_by_key(|(_, hint)| !sort_key(hint.block.start));
        // Gangs without a hint may make way too, as long as they stay on time.
        let is_on_time = |gang: usize| draft.block(gang).is_some_and(|b| !aims[gang].is_late(&b));
        let mut lifted = self.movable.clone();
        lifted.retain(|&gang| hinted[gang].is_none() && is_on_time(gang));
        lifted.extend(strays.iter().map(|&(gang, _)| gang));
        lifted.sort_by_cached_key(|&gang| sort_key(self.start(gang)));
        for _ in 0..RETURNS_AT_ONCE {
            if strays.is_empty() || self.return_at_once(&mut lifted, hinted, meter)? {
                break;
            }
        }

        // The last go first, since that frees the hints of those before them.
        let draft = &mut self.line.draft;
        for (gang, hint) in strays {
            draft.lift(gang);
            let fits = draft.restore(gang, hint);
            draft.keep_if(fits && draft.keeps_caps());
            draft.charge(meter)?;
        }
        Ok(())
    }

    /// Puts the `lifted` gangs at their hints if those are free, and else at their earliest blocks.
    /// If some are then later than they may be, undoes it all and takes those off the list.
    fn return_at_once(
        &mut self,
        lifted: &mut Vec<usize>,
        hinted: &Plan,
        meter: &mut Meter,
    ) -> Result<bool, Error> {
        let Line { draft, aims } = &mut self.line;
        let end = |gang: usize| draft.block(gang).map_or(f64::INFINITY, |block| block.end);
        let limits: Vec<f64> = lifted
            .iter()
            .map(|&g| end(g).max(aims[g].deadline))
            .collect();
        for &gang in lifted.iter() {
            draft.lift(gang);
        }
        for &gang in lifted.iter() {
            if let Some(hint) = &hinted[gang] {
                draft.restore(gang, hint);
            }
        }
        let mut unharmed = Vec::new();
        for (&gang, limit) in lifted.iter().zip(limits) {
            if draft.block(gang).is_none() {
                draft.hurry(gang);
            }
            if draft
                .block(gang)
                .is_some_and(|block| !block.ends_after(limit))
            {
                unharmed.push(gang);
            }
            draft.charge(meter)?;
        }
        let is_no_later = unharmed.len() == lifted.len();
        *lifted = unharmed;
        Ok(draft.keep_if(is_no_later && draft.keeps_caps()))
    }
}
