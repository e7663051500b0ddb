//! The rule that the total draw stays under the power caps.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Verdict, Violation, ViolationKind};
use crate::problem::Step;
use crate::schedule::Span;
use crate::solver::tolerance::PROMISED;
use crate::support::{Meter, from_sort_key, sort_key};
use crate::{Error, Problem};

/// Some machines that each draw `power` in place of idle power.
#[derive(Clone, Copy)]
pub(super) struct Draw {
    start: f64,
    end: f64,
    machines: u32,
    power: f64,
    drawer: Drawer,
}

/// Who draws; a job is given by its position.
#[derive(Clone, Copy)]
pub(super) enum Drawer {
    Job(usize),
    /// A running job that the caps give way to.
    Fact(usize),
    SleepingMachine,
}

impl Draw {
    pub fn of_span(span: &Span, drawer: Drawer) -> Self {
        Self {
            start: span.start,
            end: span.end,
            machines: span.machines,
            power: span.power,
            drawer,
        }
    }

    pub fn of_sleep(phase: &Step) -> Self {
        Self {
            start: phase.start,
            end: phase.end,
            machines: 1,
            power: phase.value,
            drawer: Drawer::SleepingMachine,
        }
    }
}

#[derive(Clone, Copy)]
enum Event {
    Starts(usize),
    Ends(usize),
    /// So many machines come up, or go down.
    Machines(i64),
    CapBegins(usize),
    /// Only marks a moment: caps that have ended are dropped as they surface.
    CapEnds,
}

/// Reports each unbroken stretch of the horizon in which `draws` and the idle machines draw more
/// than the lowest cap, by more than the precision of a sum. While facts run, a cap is at least
/// what they and the idle machines would draw alone.
pub(super) fn check(
    problem: &Problem,
    draws: &[Draw],
    meter: &mut Meter,
    verdict: &mut Verdict,
) -> Result<(), Error> {
    let (first, last) = problem.horizon();
    let events = events(problem, draws);
    let mut load = Load::new(problem, draws);
    let is_fact = |draw: &Draw| matches!(draw.drawer, Drawer::Fact(_));
    let ends_of_facts = draws
        .iter()
        .filter(|draw| is_fact(draw))
        .map(|draw| draw.end);
    let facts_run_until = ends_of_facts.fold(f64::NEG_INFINITY, f64::max);
    let mut load_of_facts = Load::new(problem, draws);
    let mut breach: Option<Violation> = None;
    for [(now, event), (next, _)] in events.array_windows().copied() {
        meter.spend(1)?;
        load.apply(event);
        match event {
            Event::Starts(index) | Event::Ends(index) if !is_fact(&draws[index]) => {}
            _ => load_of_facts.apply(event),
        }
        let (from, to) = (now.max(first), next.min(last));
        if from >= to {
            continue;
        }
        let (draw, mut cap) = (load.draw(), load.cap(from));
        if from < facts_run_until {
            cap = cap.max(load_of_facts.draw());
        }
        if draw > cap * (1.0 + PROMISED) {
            let breach = breach.get_or_insert_with(|| load.blame(from));
            breach.amount = breach.amount.max(draw - cap);
        } else if let Some(ended) = breach.take() {
            verdict.report(ended);
        }
    }
    if let Some(ended) = breach {
        verdict.report(ended);
    }
    Ok(())
}

/// In time order.
fn events(problem: &Problem, draws: &[Draw]) -> Vec<(f64, Event)> {
    let mut events = Vec::with_capacity(2 * (draws.len() + problem.power_caps.len()));
    for (index, draw) in draws.iter().enumerate() {
        events.extend([
            (draw.start, Event::Starts(index)),
            (draw.end, Event::Ends(index)),
        ]);
    }
    for (start, end, machines) in problem.uptime() {
        let up = machines as i64;
        events.extend([(start, Event::Machines(up)), (end, Event::Machines(-up))]);
    }
    for (index, cap) in problem.power_caps.iter().enumerate() {
        events.extend([
            (cap.start, Event::CapBegins(index)),
            (cap.end, Event::CapEnds),
        ]);
    }
    events.sort_by(|a, b| a.0.total_cmp(&b.0));
    events
}

/// The cluster at one moment of the pass through time.
struct Load<'a> {
    problem: &'a Problem,
    draws: &'a [Draw],
    /// A tree of sums with a leaf for each draw. Nothing is ever subtracted, so a huge draw that
    /// has ended leaves no rounding behind to hide a later breach.
    busy_draw: Vec<f64>,
    idle_machines: i64,
    /// The jobs that have begun, each with its end; some may have ended, as may some of `caps`.
    started: Vec<(usize, f64)>,
    caps: BinaryHeap<(Reverse<u64>, usize)>,
}

impl<'a> Load<'a> {
    fn new(problem: &'a Problem, draws: &'a [Draw]) -> Self {
        Self {
            problem,
            draws,
            busy_draw: vec![0.0; 2 * draws.len().max(1)],
            idle_machines: 0,
            started: Vec::new(),
            caps: BinaryHeap::new(),
        }
    }

    fn apply(&mut self, event: Event) {
        match event {
            Event::Starts(index) => {
                let draw = self.draws[index];
                self.set_draw(index, f64::from(draw.machines) * draw.power);
                self.idle_machines -= i64::from(draw.machines);
                if let Drawer::Job(job) | Drawer::Fact(job) = draw.drawer {
                    self.started.push((job, draw.end));
                }
            }
            Event::Ends(index) => {
                self.set_draw(index, 0.0);
                self.idle_machines += i64::from(self.draws[index].machines);
            }
            Event::Machines(change) => self.idle_machines += change,
            Event::CapBegins(index) => {
                let power = sort_key(self.problem.power_caps[index].value);
                self.caps.push((Reverse(power), index));
            }
            Event::CapEnds => {}
        }
    }

    fn set_draw(&mut self, index: usize, power: f64) {
        let tree = &mut self.busy_draw;
        let mut node = self.draws.len() + index;
        tree[node] = power;
        while node > 1 {
            node /= 2;
            tree[node] = tree[2 * node] + tree[2 * node + 1];
        }
    }

    fn draw(&self) -> f64 {
        self.busy_draw[1] + self.problem.idle_power * self.idle_machines.max(0) as f64
    }

    /// The lowest cap that holds at `now`; infinite without one.
    fn cap(&mut self, now: f64) -> f64 {
        while let Some(&(Reverse(power), index)) = self.caps.peek() {
            if self.problem.power_caps[index].end > now {
                return from_sort_key(power);
            }
            self.caps.pop();
        }
        f64::INFINITY
    }

    /// A breach that begins at `now`, put down to the job that started last of those that run.
    fn blame(&mut self, now: f64) -> Violation {
        while self.started.pop_if(|&mut (_, end)| end <= now).is_some() {}
        let (kind, job) = match self.started.last() {
            Some(&(job, _)) => (ViolationKind::OverPowerCap, job),
            None => (ViolationKind::IdleOverPowerCap, 0),
        };
        Violation {
            kind,
            job,
            machine: None,
            time: now,
            amount: 0.0,
        }
    }
}
