//! A request as the chart and the CSV see it.

use std::fmt::Display;
use std::str::FromStr;

use super::{Code, Refusal, Request};
use crate::render::{self, ChartError, MOST_BLOCKS, Names, Overview, View};
use crate::solver::as_planned;
use crate::units::Units;
use crate::words::printable;
use crate::{OnInfeasible, Schedule};

/// The most [weight](Request::weight) that segments may add to a chart: some 100 MB.
const CHARTED_WIDTH: f64 = 2e6;

/// A problem and its answer, to be drawn.
#[derive(Debug)]
pub(crate) struct Drawing {
    pub request: Request,
    pub schedule: Schedule,
    /// With it, those two may lack the jobs that are not in view.
    pub overview: Option<Overview>,
}

impl Drawing {
    /// As [`Request::weight`]. Nothing is solved, and the body's size tells the rest.
    pub(crate) fn weight(&self) -> usize {
        self.request.problem.jobs.len() + self.schedule.machines.len()
    }
}

/// Reads the query of a route that draws. Parameters that mean nothing here are passed over.
pub(crate) fn read_view(query: &str) -> Result<View, Refusal> {
    fn parameter<T: FromStr<Err: Display>>(query: &str, name: &str) -> Result<Option<T>, Refusal> {
        let mut parameters = form_urlencoded::parse(query.as_bytes());
        let Some((_, text)) = parameters.find(|(key, _)| key == name) else {
            return Ok(None);
        };
        text.parse().map(Some).map_err(|cause| {
            let detail = format!(
                "The query's `{name}` is {:?}, but {cause}.",
                printable(&text, 80)
            );
            Refusal::new(Code::InvalidRequest, detail)
        })
    }
    Ok(View {
        zoom: parameter(query, "zoom")?,
        width: parameter(query, "width")?,
        basis: parameter(query, "basis")?.unwrap_or_default(),
        overview: None,
    })
}

impl Request {
    /// Asks for segments only where they are cheap and may be shown, whatever `include_segments`
    /// says. Without them the chart counts machines instead of naming them.
    pub(crate) fn set_segments_for_chart(&mut self, view: &View) {
        let (from, until) = view.span(&self.units);
        self.options.segments_within = view.zoom.is_some().then_some((from, until));
        let jobs = self.problem.jobs.iter();
        let surely_in_view = jobs.filter(|job| from <= job.release && job.deadline <= until);
        let is_crowded = self.options.on_infeasible == OnInfeasible::Reject
            && surely_in_view.count() > MOST_BLOCKS;
        let width = self.exact_weight(true) - self.exact_weight(false);
        self.set_segments(!is_crowded && width <= CHARTED_WIDTH && self.check_segments().is_ok());
    }

    pub(crate) fn gantt(&self, schedule: &Schedule, view: &View) -> Result<String, Refusal> {
        let chart = render::gantt(
            &as_planned(&self.problem, &self.options, schedule),
            schedule,
            self,
            view,
            &self.stop_for_writing(),
        );
        chart.map_err(|error| match error {
            ChartError::Stopped(error) => self.refusal(error),
            ChartError::NothingInView(_) => Refusal::new(Code::InvalidRequest, error.to_string()),
        })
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
