//! A problem that has been read, with the names that its answer needs.

use std::time::Duration;

use super::labels::Labels;
use super::limits::Size;
use super::machine_ids::MachineIds;
use super::names::Names;
use super::pointers::Origins;
use super::{Code, Limits, Refusal, overload, write};
use crate::units::Units;
use crate::{Error, Options, Problem, Schedule, Stop};

/// A valid problem, with the names that its answer needs.
#[derive(Debug)]
pub(crate) struct Request {
    pub problem: Problem,
    pub options: Options,
    pub job_ids: Names,
    pub machine_ids: MachineIds,
    pub units: Units,
    pub(super) labels: Labels,
    pub(super) origins: Origins,
    /// Those on segments are yet to be checked.
    pub(super) limits: Limits,
    /// As the request gave it. It acts through the options' stop signal.
    pub(super) time_limit: Option<Duration>,
}

impl Request {
    /// Overrides `include_segments`. Without segments, the width of jobs costs nothing.
    pub(crate) fn set_segments(&mut self, segments: bool) {
        self.options.segments = segments;
    }

    /// Whether the plan is searched for, which takes far longer than its size suggests.
    pub(crate) fn is_search(&self) -> bool {
        !self.options.preemption
    }

    pub(crate) fn solve(&self) -> Result<Schedule, Refusal> {
        if self.options.segments {
            self.check_segments()?;
        } else if self.names_job_machines() {
            self.check_job_machines()?;
        }
        crate::solver::solve_valid(&self.problem, &self.options)
            .map_err(|error| self.refusal(error))
    }

    /// The JSON answer, in chunks to be sent one after another.
    pub(crate) fn answer(&self, schedule: &Schedule) -> Result<Vec<Vec<u8>>, Refusal> {
        self.answer_through(schedule, Ok)
    }

    /// As [`Self::answer`], with each chunk passed through `finish` by the thread that wrote it.
    pub(crate) fn answer_through<T: Send>(
        &self,
        schedule: &Schedule,
        finish: impl Fn(Vec<u8>) -> Result<T, Refusal> + Sync,
    ) -> Result<Vec<T>, Refusal> {
        write::schedule(self, schedule, &self.stop_for_writing(), finish)
    }

    /// What ends the writing of an answer. A search may use up the time, and still gets its answer.
    pub(super) fn stop_for_writing(&self) -> Stop {
        if self.is_search() {
            return self.options.stop.without_deadline();
        }
        self.options.stop.clone()
    }

    /// Puts an error of the library in the request's own terms: pointers, ids and settings.
    pub(super) fn refusal(&self, error: Error) -> Refusal {
        match error {
            Error::Invalid(faults) => {
                let located = faults.into_iter().map(|fault| self.origins.locate(fault));
                Refusal::invalid(located.collect())
            }
            Error::Infeasible(conflict) => {
                overload::infeasible(&conflict, &self.job_ids, &self.units)
            }
            Error::NoPlanFound(unplaced) => overload::no_plan_found(&unplaced, &self.job_ids),
            Error::TooLarge { limit, allowed } => Size::from(limit).exceeds(allowed),
            Error::Unsound(_) => Refusal::new(Code::Internal, format!("This is a bug: {error}.")),
            Error::Stopped => Refusal::out_of_time(),
        }
    }
}
