//! A request as the chart and the CSV see it.

use super::{Refusal, Request};
use crate::Schedule;
use crate::render::{self, Names, Units};

/// The most [weight](Request::weight) that segments may add to a chart: some 100 MB.
const CHARTED_WIDTH: f64 = 2e6;

impl Request {
    /// Asks for segments only where they are cheap, whatever `include_segments` says. Without
    /// them the chart counts machines instead of naming them.
    pub(crate) fn set_segments_for_chart(&mut self) {
        let width = self.exact_weight(true) - self.exact_weight(false);
        self.set_segments(width <= CHARTED_WIDTH && self.check_segments().is_ok());
    }

    pub(crate) fn gantt(&self, schedule: &Schedule) -> Result<String, Refusal> {
        render::gantt(&self.problem, schedule, self, &self.stop_for_writing())
            .map_err(|error| self.refusal(error))
    }
}

impl Names for Request {
    fn job(&self, job: usize) -> &str {
        self.job_ids.get(job)
    }

    fn machine(&self, machine: usize) -> String {
        self.machine_ids.get(machine)
    }

    fn has_labels(&self) -> bool {
        !self.labels.is_empty()
    }

    #[inline]
    fn label(&self, job: usize, speed: f64) -> Option<&str> {
        if !self.has_labels() {
            return None;
        }
        self.labels.get(self.problem.jobs[job].cost, speed)
    }

    fn job_labels(&self, schedule: &Schedule) -> Vec<Option<&str>> {
        let mut speeds = vec![(f64::INFINITY, 0.0_f64); self.problem.jobs.len()];
        for span in &schedule.spans {
            let (lowest, highest) = &mut speeds[span.job as usize];
            (*lowest, *highest) = (lowest.min(span.speed), highest.max(span.speed));
        }
        let jobs = speeds.into_iter().enumerate();
        jobs.map(|(job, (lowest, highest))| self.label(job, lowest).filter(|_| lowest == highest))
            .collect()
    }

    fn units(&self) -> &Units {
        &self.units
    }
}
