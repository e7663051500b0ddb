//! Chooses the sleeps of a plan so that it keeps the power caps.
//!
//! A cap can forbid a sleep, since going down and up may draw more than idling. It can also demand
//! one that does not pay. If the caps hold with every machine awake, or with every machine asleep
//! whenever there is time, a choice is found.

use std::ops::Range;

use super::rests::RestCosts;
use crate::problem::Step;
use crate::schedule::{Rest, Span};
use crate::solver::batch::Supply;
use crate::solver::tolerance::{PROMISED, ROUNDING};
use crate::support::{Meter, Sum, sort_key};
use crate::{Error, Fault, Problem, Subject};

/// A moment at which a plan passes a cap.
pub struct Overdraft {
    time: f64,
    draw: f64,
}

impl Overdraft {
    pub fn refusal(&self, problem: &Problem) -> Error {
        let caps = problem.power_caps.iter().enumerate();
        let in_force = caps.filter(|(_, cap)| (cap.start..cap.end).contains(&self.time));
        let lowest = in_force.min_by(|a, b| a.1.value.total_cmp(&b.1.value));
        let (index, cap) = lowest.map_or((0, 0.0), |(index, cap)| (index, cap.value));
        let message = format!(
            "is {cap:?}, and no plan was found that keeps it: the cheapest draws {:?} at {:?}, \
             with the machines that cannot sleep or are going down or coming up",
            self.draw, self.time
        );
        Fault::new(
            Subject::Problem,
            format!("power_caps/{index}/power"),
            message,
        )
        .into()
    }
}

/// Changes the cheapest choice in `rests` where the caps demand it. Returns where that fails.
pub fn keep(
    problem: &Problem,
    costs: RestCosts,
    spans: &[Span],
    rests: &mut Vec<Rest>,
    meter: &mut Meter,
) -> Result<Option<Overdraft>, Error> {
    if problem.power_caps.is_empty() {
        return Ok(None);
    }
    let mut draw = Draw::new(problem, costs, spans, rests);
    if draw.overdraft().is_none() {
        return Ok(None);
    }
    // First every rest that might help is slept through.
    for rest in rests.iter_mut() {
        let cells = draw.within(rest.start, rest.end).len();
        if !rest.is_asleep && cells > 0 && costs.sleep.fits(rest) {
            draw.switch(rest);
            meter.spend(cells)?;
        }
    }
    // Machines then stay awake until no cap is passed by going down or coming up.
    while draw.switch_some(rests, Draw::must_stay_awake, meter)? {}
    if let Some(overdraft) = draw.overdraft() {
        return Ok(Some(overdraft));
    }
    draw.switch_some(rests, Draw::may_take_cheaper, meter)?;
    Ok(None)
}

/// The total draw, at the times when some choice of sleeps could pass a cap.
struct Draw<'a> {
    costs: RestCosts<'a>,
    /// In time order. No rest changes its draw within one, whether it is awake or asleep.
    cells: Vec<Cell>,
}

struct Cell {
    start: f64,
    /// The cap, and what rounding may add to it.
    allowed: f64,
    drawn: f64,
}

impl<'a> Draw<'a> {
    fn new(problem: &Problem, costs: RestCosts<'a>, spans: &[Span], rests: &[Rest]) -> Self {
        // A moment, and what it adds to the draw as it is and to the most that it could be.
        let mut changes: Vec<(f64, f64, f64)> = Vec::new();
        let mut add = |start, end, drawn: f64, most: f64| {
            changes.extend([(start, drawn, most), (end, -drawn, -most)]);
        };
        for span in spans {
            let power = f64::from(span.machines) * span.power;
            add(span.start, span.end, power, power);
        }
        let highest_power = costs.sleep.highest_power(costs.idle_power);
        for rest in rests {
            let machines = rest.machines.len() as f64;
            for step in costs.draws(rest) {
                add(
                    step.start,
                    step.end,
                    machines * step.value,
                    machines * highest_power,
                );
            }
            if !rest.is_asleep && costs.sleep.fits(rest) {
                let [_, off, _] = costs.sleep.phases(rest);
                add(off.start, off.end, 0.0, 0.0);
            }
        }
        let supply = Supply::of_cluster(problem, &[]);
        changes.extend(supply.0.iter().map(|offer| (offer.start, 0.0, 0.0)));
        changes.sort_by_key(|&(time, ..)| sort_key(time));

        // Switching a rest rounds at the size of what all free machines draw.
        let rounding = ROUNDING * highest_power * problem.machine_count() as f64;
        let (mut cells, mut drawn, mut most) = (Vec::new(), Sum::default(), Sum::default());
        for together in changes.chunk_by(|a, b| a.0 == b.0) {
            for change in together {
                drawn.add(change.1);
                most.add(change.2);
            }
            let start = together[0].0;
            let cap = supply.within(start, start)[0].cap;
            let allowed = cap * (1.0 + PROMISED / 2.0) + rounding;
            if most.value() > allowed {
                cells.push(Cell {
                    start,
                    allowed,
                    drawn: drawn.value(),
                });
            }
        }
        Self { costs, cells }
    }

    fn overdraft(&self) -> Option<Overdraft> {
        let cell = self.cells.iter().find(|cell| cell.drawn > cell.allowed)?;
        Some(Overdraft {
            time: cell.start,
            draw: cell.drawn,
        })
    }

    fn within(&self, start: f64, end: f64) -> Range<usize> {
        let before = |time| self.cells.partition_point(|cell| cell.start < time);
        before(start)..before(end)
    }

    /// By phase of a sleep through `rest`: its cells, and what one machine adds to them if it
    /// switches between awake and asleep.
    fn effects(&self, rest: &Rest) -> [(Range<usize>, f64); 3] {
        self.costs
            .sleep
            .phases(rest)
            .map(|Step { start, end, value }| {
                let added = value - self.costs.idle_power;
                (
                    self.within(start, end),
                    if rest.is_asleep { -added } else { added },
                )
            })
    }

    /// Keeps a sleeping rest awake, or lets an awake one sleep.
    fn switch(&mut self, rest: &mut Rest) {
        for (cells, added) in self.effects(rest) {
            for cell in &mut self.cells[cells] {
                cell.drawn += rest.machines.len() as f64 * added;
            }
        }
        rest.is_asleep = !rest.is_asleep;
    }

    /// Switches as many machines of each rest as `count` says, and says whether that was any.
    fn switch_some(
        &mut self,
        rests: &mut Vec<Rest>,
        count: impl Fn(&Self, &Rest) -> u32,
        meter: &mut Meter,
    ) -> Result<bool, Error> {
        let mut has_switched = false;
        for index in 0..rests.len() {
            let rest = &mut rests[index];
            meter.spend(1 + self.within(rest.start, rest.end).len())?;
            let Range { start, end } = rest.machines;
            let switched = count(self, rest).min(end - start);
            if switched == 0 {
                continue;
            }
            has_switched = true;
            let mut others = rest.clone();
            (rest.machines.end, others.machines.start) = (start + switched, start + switched);
            self.switch(rest);
            if !others.machines.is_empty() {
                rests.push(others);
            }
        }
        Ok(has_switched)
    }

    /// How many machines of a sleep must stay awake, so that its ends pass no cap.
    fn must_stay_awake(&self, rest: &Rest) -> u32 {
        if !rest.is_asleep || rest.was_off {
            return 0;
        }
        let mut machines: f64 = 0.0;
        for (cells, added) in self.effects(rest) {
            if added < 0.0 {
                for cell in &self.cells[cells] {
                    machines = machines.max((cell.drawn - cell.allowed) / -added);
                }
            }
        }
        machines.ceil() as u32
    }

    /// How many machines of a rest the caps let switch, if switching is cheaper.
    fn may_take_cheaper(&self, rest: &Rest) -> u32 {
        if rest.is_asleep == self.costs.is_best_asleep(rest) {
            return 0;
        }
        let mut machines = f64::INFINITY;
        for (cells, added) in self.effects(rest) {
            if added > 0.0 {
                for cell in &self.cells[cells] {
                    machines = machines.min((cell.allowed - cell.drawn) / added);
                }
            }
        }
        machines.floor() as u32
    }
}
