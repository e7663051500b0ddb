//! The machines that hints name, and how to keep other jobs off them.
//!
//! A job that starts as its hint says has *booked* the hint's machines. Another job may use such a
//! machine only if it ends before the booking begins, unless no other machine is free.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::Problem;
use crate::schedule::Span;

pub struct Bookings {
    /// By position of a job, the machines that it has booked.
    of_job: BTreeMap<u32, Vec<u32>>,
    /// By machine, when its bookings begin, ascending.
    of_machine: BTreeMap<u32, Vec<f64>>,
    /// Whether a job takes the machines that are booked soonest after it before any other. That
    /// keeps the others free for longer jobs, but takes no heed of which machines are warm.
    packs_tightly: bool,
}

impl Bookings {
    /// A running job has booked the machines that it names.
    pub fn new(problem: &Problem, spans: &[Span], packs_tightly: bool) -> Self {
        let mut bookings = Self {
            of_job: BTreeMap::new(),
            of_machine: BTreeMap::new(),
            packs_tightly,
        };
        for own in spans.chunk_by(|a, b| a.job == b.job) {
            let Span { job, start, .. } = own[0];
            let Some(named) = named_machines(problem, job as usize, start) else {
                continue;
            };
            let machines: Vec<u32> = named.iter().map(|&machine| machine as u32).collect();
            for &machine in &machines {
                bookings.of_machine.entry(machine).or_default().push(start);
            }
            bookings.of_job.insert(job, machines);
        }
        for starts in bookings.of_machine.values_mut() {
            starts.sort_by(f64::total_cmp);
        }
        bookings
    }

    /// How many machines are booked, over all jobs.
    pub fn count(&self) -> usize {
        self.of_job.values().map(Vec::len).sum()
    }

    /// The machines of `pool` that the job of `span` has booked.
    pub fn of(&self, span: &Span, pool: &[Range<u32>]) -> Vec<u32> {
        let is_in_pool = |machine: &u32| {
            let next = pool.partition_point(|part| part.end <= *machine);
            pool.get(next).is_some_and(|part| part.contains(machine))
        };
        let booked = self.of_job.get(&span.job).into_iter().flatten();
        booked.copied().filter(is_in_pool).collect()
    }

    /// Sets of machines in `pool`, in the order in which `span` should try them.
    pub fn choices(&self, span: &Span, pool: &[Range<u32>]) -> Vec<Vec<Range<u32>>> {
        let (mut booked_after, mut booked_during) = (Vec::new(), Vec::new());
        let mut harmless = Vec::new();
        for part in pool {
            let mut first = part.start;
            for (&machine, starts) in self.of_machine.range(part.clone()) {
                match starts.get(starts.partition_point(|&start| start <= span.start)) {
                    Some(&next) if next < span.end => {
                        booked_during.push((next, machine));
                        harmless.push(first..machine);
                        first = machine + 1;
                    }
                    Some(&next) if self.packs_tightly => booked_after.push((next, machine)),
                    _ => {}
                }
            }
            harmless.push(first..part.end);
        }
        harmless.retain(|machines| !machines.is_empty());
        booked_after.sort_by(|a, b| a.0.total_cmp(&b.0));
        // Where a booking must be broken, the latest is the one that is least likely to be acted on.
        booked_during.sort_by(|a, b| b.0.total_cmp(&a.0));

        let alone = |(_, machine): (f64, u32)| Vec::from([machine..machine + 1; 1]);
        let mut choices: Vec<_> = booked_after.into_iter().map(alone).collect();
        choices.push(harmless);
        choices.extend(booked_during.into_iter().map(alone));
        choices
    }
}

fn named_machines(problem: &Problem, job: usize, start: f64) -> Option<&Vec<usize>> {
    let running = problem.running.get(&job);
    if let Some(machines) = running.and_then(|running| running.machines.as_ref()) {
        return Some(machines);
    }
    let keeps_start = problem.hints.get(&job)?.start == start;
    problem.hint_machines.get(&job).filter(|_| keeps_start)
}
