//! The free machines of a cluster that may sleep, and the rests that they take.
//!
//! Giving a job the machines that were busy last leaves the others alone for longest, so rests
//! are few and long. A machine is *warm* until it has rested for a sleep's least time. After that
//! it is *cold*, and it no longer matters which one is woken: the lowest is, so that the machines
//! of a wide job stay in few ranges.

use std::collections::{BTreeMap, VecDeque};
use std::ops::Range;

use crate::schedule::Rest;
use crate::support::RangeSet;
use crate::{Problem, Sleep};

/// Since when a machine has rested if it was asleep before the plan began.
const EVER: f64 = f64::NEG_INFINITY;

pub struct Resting {
    /// With the moment at which they became free, latest last.
    warm: VecDeque<(f64, Range<u32>)>,
    cold: RangeSet,
    /// How long a machine stays warm.
    cooling_time: f64,
    /// When the machines from one key up to the next last became free.
    free_since: BTreeMap<u32, f64>,
    horizon: (f64, f64),
    /// When the machines that begin asleep can be up.
    woken_at: f64,
    machine_count: u32,
    rests: Vec<Rest>,
    /// The work done since it was last collected.
    pub steps: usize,
}

impl Resting {
    pub fn new(problem: &Problem, sleep: &Sleep) -> Self {
        let (horizon, machine_count) = (problem.horizon(), problem.machine_count());
        let mut resting = Self {
            warm: VecDeque::new(),
            cold: RangeSet::new(machine_count),
            cooling_time: sleep.least_time,
            free_since: BTreeMap::new(),
            horizon,
            woken_at: sleep.woken_at(horizon.0),
            machine_count: machine_count as u32,
            rests: Vec::new(),
            steps: 0,
        };
        for (machines, group) in problem.numbered_groups() {
            if group.is_asleep {
                resting.free_since.insert(machines.start, EVER);
                resting.cold.insert(machines);
            } else {
                resting.free_since.insert(machines.start, horizon.0);
                // The lowest machines are to be taken first.
                resting.warm.push_front((horizon.0, machines));
            }
        }
        resting
    }

    /// Adds machines that a job has left.
    pub fn add(&mut self, machines: Range<u32>, now: f64) {
        self.set_free_since(&machines, now);
        match self.warm.back_mut() {
            Some((since, last)) if *since == now && last.end == machines.start => {
                last.end = machines.end;
            }
            Some((since, last)) if *since == now && last.start == machines.end => {
                last.start = machines.start;
            }
            _ => self.warm.push_back((now, machines)),
        }
    }

    /// Adds a group after an outage. The planners see the time in which an asleep group could not
    /// be up as an outage too, but that one does not end its first rest.
    pub fn add_after_outage(&mut self, machines: Range<u32>, now: f64) {
        if now <= self.woken_at && self.since(machines.start) == EVER {
            self.cold.insert(machines);
        } else {
            self.add(machines, now);
        }
    }

    /// Ends the rest of up to `most` machines `within` some ascending ranges, the warmest first.
    pub fn take(&mut self, within: &[Range<u32>], most: u32, now: f64) -> Option<Range<u32>> {
        let is_cold = |(since, _): &mut (f64, Range<u32>)| now - *since > self.cooling_time;
        while let Some((_, machines)) = self.warm.pop_front_if(is_cold) {
            self.cold.insert(machines);
        }
        let machines = match self.take_warm(within, most) {
            Some(machines) => machines,
            None => within.iter().find_map(|part| self.cold.take(part, most))?,
        };
        self.end_rests(&machines, now);
        Some(machines)
    }

    /// Every rest of the plan, each still awake. All machines must be free.
    pub fn finish(mut self) -> Vec<Rest> {
        self.end_rests(&(0..self.machine_count), self.horizon.1);
        self.rests
    }

    fn take_warm(&mut self, within: &[Range<u32>], most: u32) -> Option<Range<u32>> {
        for index in (0..self.warm.len()).rev() {
            self.steps += 1;
            let (since, warm) = self.warm[index].clone();
            let next = within.partition_point(|part| part.end <= warm.start);
            let Some(part) = within.get(next).filter(|part| part.start < warm.end) else {
                continue;
            };
            let start = part.start.max(warm.start);
            let end = part.end.min(warm.end).min(start.saturating_add(most));
            self.warm.remove(index);
            for left in [warm.start..start, end..warm.end] {
                if !left.is_empty() {
                    self.warm.insert(index, (since, left));
                }
            }
            return Some(start..end);
        }
        None
    }

    fn end_rests(&mut self, machines: &Range<u32>, now: f64) {
        let (mut first, mut since) = (machines.start, self.since(machines.start));
        let later = self.free_since.range(first + 1..machines.end);
        for (&next, &next_since) in later.chain([(&machines.end, &now)]) {
            let start = since.max(self.horizon.0);
            if start < now {
                let was_off = since == EVER;
                let rest = Rest::awake((start, now), first..next, was_off, self.horizon.1);
                self.rests.push(rest);
            }
            (first, since) = (next, next_since);
            self.steps += 1;
        }
    }

    fn since(&self, machine: u32) -> f64 {
        let before = self.free_since.range(..=machine).next_back();
        before.map_or(EVER, |(_, &since)| since)
    }

    /// Leaves no key between neighbours that became free together.
    fn set_free_since(&mut self, machines: &Range<u32>, now: f64) {
        let after = self.since(machines.end);
        let keys = machines.start..=machines.end;
        self.free_since.extract_if(keys, |_, _| true).for_each(drop);
        if self.since(machines.start) != now {
            self.free_since.insert(machines.start, now);
        }
        if after != now {
            self.free_since.insert(machines.end, after);
        }
    }
}
