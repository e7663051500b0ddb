//! What seating leaves behind: each machine's segments, and the figures that count them.

use std::ops::Range;

use super::Seating;
use crate::schedule::Span;
use crate::support::Sum;
use crate::{Problem, Segment, Summary};

pub struct Record {
    pub summary: Summary,
    /// By machine; empty if no segments are asked for.
    segments: Vec<Vec<Segment>>,
    /// What the running spans draw.
    busy_power: Sum,
    idle_power: f64,
    /// The machines that are up and run nothing.
    pub idle_machines: i64,
}

impl Record {
    pub fn new(problem: &Problem, spans: usize, has_segments: bool) -> Self {
        let machines = problem.machine_count();
        Self {
            summary: Summary::default(),
            segments: (0..if has_segments { machines } else { 0 })
                .map(|_| Vec::with_capacity(spans / machines))
                .collect(),
            busy_power: Sum::default(),
            idle_power: problem.idle_power,
            idle_machines: machines as i64,
        }
    }

    pub fn finish(self) -> Seating {
        Seating {
            machines: self.segments,
            summary: self.summary,
        }
    }

    pub fn has_segments(&self) -> bool {
        !self.segments.is_empty()
    }

    /// Adds a span to the total draw (`sign` 1) or takes it off (−1).
    pub fn draw(&mut self, span: &Span, sign: i64) {
        let machines = sign * i64::from(span.machines);
        self.busy_power.add(machines as f64 * span.power);
        self.idle_machines -= machines;
    }

    /// The total draw as it stands lasts for some time.
    pub fn note_power(&mut self) {
        let power = self.busy_power.value() + self.idle_power * self.idle_machines as f64;
        self.summary.peak_power = self.summary.peak_power.max(power);
    }

    /// Returns how many it wrote. They last until [`Self::end_segments`].
    pub fn begin_segments(&mut self, machines: &Range<u32>, now: f64, span: &Span) -> usize {
        let segment = Segment::new(span.job as usize, now, now, span.speed);
        let machines = self.segments_of(machines);
        machines.iter_mut().for_each(|own| own.push(segment));
        machines.len()
    }

    pub fn end_segments(&mut self, machines: &Range<u32>, now: f64) {
        let machines = self.segments_of(machines).iter_mut();
        (machines.filter_map(|own| own.last_mut())).for_each(|segment| segment.end = now);
    }

    fn segments_of(&mut self, machines: &Range<u32>) -> &mut [Vec<Segment>] {
        let machines = machines.start as usize..machines.end as usize;
        self.segments.get_mut(machines).unwrap_or_default()
    }
}
