//! A problem that has been read, with the names that its answer needs.

use super::limits::Size;
use super::machine_ids::MachineIds;
use super::names::Names;
use super::pointers::Origins;
use super::{Refusal, conflict, write};
use crate::{Error, Options, Problem, Schedule, render};

/// A valid problem within the limits, with the names that its answer needs.
#[derive(Debug)]
pub(crate) struct Request {
    pub problem: Problem,
    pub options: Options,
    pub job_ids: Names,
    pub machine_ids: MachineIds,
    /// Summed parallelism, machines and outages: a rough measure of the work ahead.
    pub weight: usize,
    pub(super) include_segments: bool,
    pub(super) origins: Origins,
}

impl Request {
    pub(crate) fn solve(&self) -> Result<Schedule, Refusal> {
        crate::solve(&self.problem, &self.options).map_err(|error| self.refusal(error))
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
        write::schedule(self, schedule, finish)
    }

    pub(crate) fn gantt(&self, schedule: &Schedule) -> Result<String, Refusal> {
        let job_id = |job| self.job_ids.get(job);
        let machine_id = |machine| self.machine_ids.get(machine);
        render::gantt(
            &self.problem,
            schedule,
            job_id,
            machine_id,
            &self.options.stop,
        )
        .map_err(|error| self.refusal(error))
    }

    /// Puts an error of the library in the request's own terms: pointers, ids and settings.
    pub(super) fn refusal(&self, error: Error) -> Refusal {
        match error {
            Error::Invalid(faults) => {
                let located = faults.into_iter().map(|fault| self.origins.locate(fault));
                Refusal::invalid(located.collect())
            }
            Error::Infeasible(conflict) => conflict::refusal(&conflict, &self.job_ids),
            Error::TooLarge { limit, allowed } => Size::from(limit).exceeds(allowed),
            Error::NoPlanFound(_) | Error::Unsound(_) => {
                Refusal::new(super::Code::Internal, error.to_string())
            }
            Error::Stopped => Refusal::out_of_time(),
        }
    }
}
