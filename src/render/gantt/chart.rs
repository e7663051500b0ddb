//! What every part of the picture is drawn from.

use std::ops::Range;

use super::axis::TimeAxis;
use crate::render::Names;
use crate::{Error, Problem, Schedule, Stop};

pub(super) struct Chart<'a> {
    pub problem: &'a Problem,
    pub schedule: &'a Schedule,
    pub names: &'a dyn Names,
    pub time: TimeAxis,
    pub stop: &'a Stop,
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

    /// Visits `items`, giving up if the stop signal is raised.
    pub fn for_each<T>(&self, items: &[T], mut visit: impl FnMut(&T)) -> Result<(), Error> {
        for batch in items.chunks(4096) {
            self.stop.check()?;
            batch.iter().for_each(&mut visit);
        }
        Ok(())
    }
}
