//! What seating leaves behind: each machine's segments, and the figures that count them.

use std::ops::Range;

use crate::schedule::{Rest, Span};
use crate::support::Sum;
use crate::{Options, Problem, Segment, Summary};

/// Which machine runs what.
#[derive(Default)]
pub struct Seating {
    /// Empty if the options ask for no segments.
    pub machines: Vec<Vec<Segment>>,
    /// As in a [`Schedule`](crate::Schedule).
    pub job_machines: Vec<Vec<usize>>,
    /// Empty unless machines may sleep. All are awake: which to sleep through is decided later.
    pub rests: Vec<Rest>,
    /// The figures that follow from the spans and their machines alone.
    pub summary: Summary,
}

pub struct Record {
    pub summary: Summary,
    /// By machine; empty if no segments are asked for.
    segments: Vec<Vec<Segment>>,
    /// By job, whether it is to get none. Empty if all are alike in that.
    is_left_out: Vec<bool>,
    /// By position of a job, the machines that it was given; empty if they are not asked for.
    job_machines: Vec<Vec<usize>>,
    /// How many segments there are in `segments`, or failing those, machines in `job_machines`.
    pub written: usize,
    /// What the running spans draw.
    busy_power: Sum,
    idle_power: f64,
    /// The machines that are up and run nothing.
    pub idle_machines: i64,
}

impl Record {
    pub fn new(problem: &Problem, spans: usize, options: &Options) -> Self {
        let machines = problem.machine_count();
        let (is_left_out, expected) = match options.segments_within {
            Some(_) => (
                problem
                    .jobs
                    .iter()
                    .map(|job| !options.has_segments_for(job))
                    .collect(),
                0,
            ),
            None => (Vec::new(), spans),
        };
        let lists_machines = problem.now.is_some() && !options.preemption;
        Self {
            summary: Summary::default(),
            job_machines: vec![
                Vec::new();
                if lists_machines {
                    problem.jobs.len()
                } else {
                    0
                }
            ],
            segments: (0..if options.segments { machines } else { 0 })
                .map(|_| Vec::with_capacity(expected / machines))
                .collect(),
            is_left_out,
            written: 0,
            busy_power: Sum::default(),
            idle_power: problem.idle_power,
            idle_machines: machines as i64,
        }
    }

    pub fn finish(mut self, rests: Vec<Rest>) -> Seating {
        self.job_machines.retain(|machines| !machines.is_empty());
        for machines in &mut self.job_machines {
            machines.sort_unstable();
        }
        Seating {
            machines: self.segments,
            job_machines: self.job_machines,
            rests,
            summary: self.summary,
        }
    }

    /// Notes that the job of `span` moves onto `machines`. Returns the steps that this took.
    pub fn enter(&mut self, machines: &Range<u32>, now: f64, span: &Span) -> usize {
        self.summary.segments += machines.len();
        let segments = self.begin_segments(machines, now, span);
        let Some(own) = self.job_machines.get_mut(span.job as usize) else {
            return segments;
        };
        own.extend(machines.clone().map(|machine| machine as usize));
        self.written += machines.len() - segments;
        machines.len()
    }

    pub fn has_segments(&self, span: &Span) -> bool {
        !self.segments.is_empty() && self.is_left_out.get(span.job as usize) != Some(&true)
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
        let machines = self.segments_of(machines, span);
        machines.iter_mut().for_each(|own| own.push(segment));
        let count = machines.len();
        self.written += count;
        count
    }

    pub fn end_segments(&mut self, machines: &Range<u32>, now: f64, span: &Span) {
        let machines = self.segments_of(machines, span).iter_mut();
        (machines.filter_map(|own| own.last_mut())).for_each(|segment| segment.end = now);
    }

    fn segments_of(&mut self, machines: &Range<u32>, span: &Span) -> &mut [Vec<Segment>] {
        if !self.has_segments(span) {
            return &mut [];
        }
        &mut self.segments[machines.start as usize..machines.end as usize]
    }
}
