//! What every part of the picture is drawn from.

use std::ops::Range;

use super::canvas::Key;
use super::palette::Palette;
use super::svg::{ASLEEP, OUTAGE};
use super::time_axis::TimeAxis;
use crate::baseline::{Baseline, Basis, Statement};
use crate::render::Names;
use crate::schedule::Rest;
use crate::{Error, Problem, Schedule, Solver, Stop};

const ITEMS_BETWEEN_POLLS: usize = 4096;

pub(super) struct Chart<'a> {
    pub problem: &'a Problem,
    pub schedule: &'a Schedule,
    pub baseline: Option<Baseline>,
    pub basis: Basis,
    /// Those of the plan.
    pub sleeps: Vec<Rest>,
    pub names: &'a dyn Names,
    pub palette: Palette<'a>,
    /// The time that is shown, and all that could be.
    pub time: TimeAxis<'a>,
    pub whole: (f64, f64),
    pub stop: &'a Stop,
}

/// A stretch of time in which a job keeps some machines busy, each at `speed` and `power`.
pub(super) struct Load {
    pub job: usize,
    pub start: f64,
    pub end: f64,
    pub machines: f64,
    pub speed: f64,
    pub power: f64,
}

/// A stretch of time in which some neighbouring machines are down.
pub(super) struct Outage {
    pub machines: Range<usize>,
    pub start: f64,
    pub end: f64,
}

impl Chart<'_> {
    /// The outages, cut to the time that the chart shows.
    pub fn outages(&self) -> impl Iterator<Item = Outage> {
        let (first, last) = self.time.range();
        let mut next_machine = 0;
        self.problem.machines.iter().flat_map(move |group| {
            let machines = next_machine..next_machine + group.count;
            next_machine = machines.end;
            let outages = group.merged_outages().into_iter();
            outages
                .map(move |(start, end)| Outage {
                    machines: machines.clone(),
                    start: start.max(first),
                    end: end.min(last),
                })
                .filter(|outage| outage.start < outage.end)
        })
    }

    pub fn sleeps_in_view(&self) -> impl Iterator<Item = &Rest> {
        self.sleeps
            .iter()
            .filter(|rest| self.time.meets(rest.start, rest.end))
    }

    pub fn statement(&self) -> Statement<'_> {
        Statement {
            schedule: self.schedule,
            baseline: self.baseline.as_ref(),
            units: self.names.units(),
        }
    }

    /// By how much a job ends after its deadline, if it does.
    pub fn lateness(&self, job: usize) -> Option<f64> {
        let plans = &self.schedule.jobs;
        plans[plans.binary_search_by_key(&job, |plan| plan.job).ok()?].lateness
    }

    /// Whether a job runs already when the plan begins.
    pub fn is_running(&self, job: usize) -> bool {
        self.problem.now.is_some() && self.problem.running.contains_key(&job)
    }

    pub fn is_zoomed(&self) -> bool {
        self.time.range() != self.whole
    }

    /// What the fills of the machines' plot stand for.
    pub fn speed_keys(&self) -> Vec<Key> {
        let mut keys = self.palette.keys(self.names);
        if self.sleeps_in_view().next().is_some() {
            keys.push(Key::Fill(ASLEEP.to_owned(), "asleep".to_owned()));
        }
        if self.outages().next().is_some() {
            keys.push(Key::Fill(OUTAGE.to_owned(), "outage".to_owned()));
        }
        keys
    }

    /// Whether the loads are only means. A job that never pauses is its own mean.
    pub fn is_approximate(&self) -> bool {
        self.has_only_jobs() && self.schedule.solver != Solver::Batch
    }

    /// As an answer without segments has, when it is read back.
    pub fn has_only_jobs(&self) -> bool {
        let schedule = self.schedule;
        schedule.spans.is_empty() && schedule.machines.is_empty() && !schedule.jobs.is_empty()
    }

    pub fn for_each_load(&self, mut visit: impl FnMut(Load)) -> Result<(), Error> {
        if self.has_only_jobs() {
            return self.for_each(&self.schedule.jobs, |plan| {
                visit(Load {
                    job: plan.job,
                    start: plan.start,
                    end: plan.finish,
                    machines: plan.processing_time / (plan.finish - plan.start),
                    speed: plan.speed,
                    power: plan.energy / plan.processing_time,
                });
            });
        }
        self.for_each(&self.schedule.spans, |span| {
            visit(Load {
                job: span.job as usize,
                start: span.start,
                end: span.end,
                machines: f64::from(span.machines),
                speed: span.speed,
                power: span.power,
            });
        })
    }

    /// Visits `items`, giving up if the stop signal is raised.
    pub fn for_each<T>(&self, items: &[T], mut visit: impl FnMut(&T)) -> Result<(), Error> {
        for batch in items.chunks(ITEMS_BETWEEN_POLLS) {
            self.stop.check()?;
            batch.iter().for_each(&mut visit);
        }
        Ok(())
    }
}
