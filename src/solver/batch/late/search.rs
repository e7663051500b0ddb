//! Makes a plan less late.
//!
//! There is one move: lift some gangs, and give each in some order its earliest free block. Some
//! order of all gangs gives the least late plan, so the search tries a few orders of all, and then
//! many of those around one late gang. It keeps a move only if the plan is less late for it.

use std::cmp::Ordering;

use super::aims;
use super::line::Line;
use super::{moves, pull_late};
use crate::support::{Meter, sort_key};
use crate::{Error, Stop};

/// The search ends after this many moves in a row without a gain, for each gang that may move.
const PATIENCE: usize = 60;

pub struct Search<'a> {
    line: Line<'a>,
    /// The placed gangs that are not running.
    movable: Vec<usize>,
}

impl<'a> Search<'a> {
    pub fn new(line: Line<'a>) -> Self {
        let movable = line.movable();
        Self { line, movable }
    }

    pub fn into_line(self) -> Line<'a> {
        self.line
    }

    /// Leaves the plan whole, also when it is stopped. A `touch_up` puts all gangs in another order
    /// only as a last resort, since that moves most of them.
    pub fn improve(&mut self, steps: u64, is_touch_up: bool, stop: &Stop) -> Result<(), Error> {
        let meter = &mut Meter::new(stop);
        pull_late(&mut self.line.draft, &self.line.aims, meter)?;
        if self.late_gangs().is_empty() {
            return Ok(());
        }
        if is_touch_up {
            self.reorder_nearby(steps, meter)?;
            let is_newly_late = |&gang: &usize| self.line.aims[gang].hopes_to_be_on_time();
            if self.late_gangs().iter().any(is_newly_late) {
                self.reorder_all(meter)?;
            }
        } else {
            self.reorder_all(meter)?;
            self.reorder_nearby(steps, meter)?;
        }
        pull_late(&mut self.line.draft, &self.line.aims, meter)
    }

    fn reorder_nearby(&mut self, steps: u64, meter: &mut Meter) -> Result<(), Error> {
        let until = meter.steps().saturating_add(steps);
        let (mut late, mut fruitless) = (self.late_gangs(), 0);
        while !late.is_empty() && meter.steps() < until && fruitless < PATIENCE * self.movable.len()
        {
            let order = moves::around_one_of(&late, &mut self.line);
            fruitless += 1;
            if self.attempt(&order, meter)? {
                (late, fruitless) = (self.late_gangs(), 0);
            }
        }
        Ok(())
    }

    /// The late gangs that might end sooner.
    fn late_gangs(&self) -> Vec<usize> {
        let Line { draft, aims } = &self.line;
        draft.occupancy.spend(self.movable.len());
        let could_gain =
            |&gang: &usize| draft.block(gang).is_some_and(|b| aims[gang].could_gain(&b));
        self.movable.iter().copied().filter(could_gain).collect()
    }

    /// Tries all gangs in their present order at top speed, by urgency, and then by urgency with
    /// those that are still late at the back, where they make no other gang late.
    fn reorder_all(&mut self, meter: &mut Meter) -> Result<(), Error> {
        let mut order = self.movable.clone();
        let priority = |gang: usize| !sort_key(self.line.draft.gangs[gang].priority);
        order.sort_by_cached_key(|&gang| (priority(gang), sort_key(self.line.start(gang))));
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
}
