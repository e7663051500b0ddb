//! The rule that the total draw stays under the power caps.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Verdict, Violation, ViolationKind};
use crate::schedule::Span;
use crate::solver::tolerance::PROMISED;
use crate::support::{Meter, from_sort_key, sort_key};
use crate::{Error, Problem};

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

/// Reports each unbroken stretch of the horizon in which `spans` and the idle machines draw more
/// than the lowest cap, by more than the precision of a sum.
pub(super) fn check(
    problem: &Problem,
    spans: &[Span],
    meter: &mut Meter,
    verdict: &mut Verdict,
) -> Result<(), Error> {
    let (first, last) = problem.horizon();
    let events = events(problem, spans);
    let mut load = Load::new(problem, spans);
    let mut breach: Option<Violation> = None;
    for [(now, event), (next, _)] in events.array_windows().copied() {
        meter.spend(1)?;
        load.apply(event);
        let (from, to) = (now.max(first), next.min(last));
        if from >= to {
            continue;
        }
        let (draw, cap) = (load.draw(), load.cap(from));
        if draw > cap * (1.0 + PROMISED) {
            let breach = breach.get_or_insert_with(|| load.blame(from));
            breach.amount = breach.amount.max(draw - cap);
        } else if let Some(ended) = breach.take() {
            verdict.report(ended);
        }
    }
    breach.into_iter().for_each(|ended| verdict.report(ended));
    Ok(())
}

/// In time order.
fn events(problem: &Problem, spans: &[Span]) -> Vec<(f64, Event)> {
    let mut events = Vec::with_capacity(2 * (spans.len() + problem.power_caps.len()));
    for (index, span) in spans.iter().enumerate() {
        events.extend([
            (span.start, Event::Starts(index)),
            (span.end, Event::Ends(index)),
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
    spans: &'a [Span],
    /// A tree of sums with a leaf for each span. Nothing is ever subtracted, so a huge draw that
    /// has ended leaves no rounding behind to hide a later breach.
    busy_draw: Vec<f64>,
    idle_machines: i64,
    /// The spans and the caps that have begun; some may have ended.
    started: Vec<usize>,
    caps: BinaryHeap<(Reverse<u64>, usize)>,
}

impl<'a> Load<'a> {
    fn new(problem: &'a Problem, spans: &'a [Span]) -> Self {
        Self {
            problem,
            spans,
            busy_draw: vec![0.0; 2 * spans.len().max(1)],
            idle_machines: 0,
            started: Vec::new(),
            caps: BinaryHeap::new(),
        }
    }

    fn apply(&mut self, event: Event) {
        match event {
            Event::Starts(index) => {
                let span = self.spans[index];
                self.set_draw(index, f64::from(span.machines) * span.power);
                self.idle_machines -= i64::from(span.machines);
                self.started.push(index);
            }
            Event::Ends(index) => {
                self.set_draw(index, 0.0);
                self.idle_machines += i64::from(self.spans[index].machines);
            }
            Event::Machines(change) => self.idle_machines += change,
            Event::CapBegins(index) => {
                let power = sort_key(self.problem.power_caps[index].value);
                self.caps.push((Reverse(power), index));
            }
            Event::CapEnds => {}
        }
    }

    fn set_draw(&mut self, span: usize, draw: f64) {
        let tree = &mut self.busy_draw;
        let mut node = self.spans.len() + span;
        tree[node] = draw;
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
        let spans = self.spans;
        while self
            .started
            .pop_if(|span| spans[*span].end <= now)
            .is_some()
        {}
        let (kind, job) = match self.started.last() {
            Some(&span) => (ViolationKind::OverPowerCap, spans[span].job as usize),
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
