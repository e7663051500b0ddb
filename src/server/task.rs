//! The CPU work of a request: read, solve, write. It blocks, and can be started over.

use std::sync::Arc;
use std::time::Instant;

use axum::response::{IntoResponse, Response};

use super::reply::{JSON, Packer, SVG};
use super::timing::Timing;
use super::upload::Upload;
use super::{App, metrics};
use crate::wire::{self, Refusal, Request};
use crate::{Schedule, Stop};

/// What a route does; `None` if the problem is too heavy for this attempt.
pub(super) type Operation = fn(&mut Attempt) -> Result<Option<Response>, Refusal>;

pub(super) struct Task {
    pub app: Arc<App>,
    pub operation: Operation,
    pub upload: Upload,
    /// When the body was complete.
    pub arrived: Instant,
    /// Whether the client takes gzip.
    pub gzip: bool,
}

impl Task {
    /// The response, unless the problem weighs more than `max_weight`.
    pub(super) fn attempt(&self, max_weight: usize, stop: &Stop) -> Option<Response> {
        let lease = self.app.budget.lease(self.upload.bytes.len());
        let mut attempt = Attempt {
            task: self,
            max_weight,
            stop,
            packer: Packer::new(lease, self.gzip),
            timing: Timing::since(self.arrived),
        };
        attempt.timing.lap("queue");
        let outcome = (self.operation)(&mut attempt).transpose()?;
        let mut response = outcome.into_response();
        attempt.timing.lap("write");
        attempt.timing.add_to(response.headers_mut());
        Some(response)
    }
}

pub(super) struct Attempt<'a> {
    task: &'a Task,
    max_weight: usize,
    stop: &'a Stop,
    packer: Packer,
    timing: Timing,
}

type Reader<T> = fn(&[u8], &wire::Limits, &Stop, Instant) -> Result<T, Refusal>;

pub(super) fn solve(attempt: &mut Attempt) -> Result<Option<Response>, Refusal> {
    attempt.plan(|request, schedule, packer| {
        let chunks = request.answer_through(schedule, |chunk| packer.pack(chunk))?;
        Ok(packer.respond(JSON, chunks))
    })
}

pub(super) fn gantt(attempt: &mut Attempt) -> Result<Option<Response>, Refusal> {
    attempt.plan(|request, schedule, packer| {
        packer.respond_whole(SVG, request.gantt(schedule)?.into_bytes())
    })
}

pub(super) fn verify(attempt: &mut Attempt) -> Result<Option<Response>, Refusal> {
    let verification = attempt.read(wire::read_verification)?;
    if verification.request.weight > attempt.max_weight {
        return Ok(None);
    }
    let verdict = verification.verify();
    attempt.timing.lap("solve");
    let verdict = wire::json(&verdict?);
    attempt.packer.respond_whole(JSON, verdict).map(Some)
}

impl Attempt<'_> {
    fn read<T>(&mut self, reader: Reader<T>) -> Result<T, Refusal> {
        let task = self.task;
        let read = reader(
            &task.upload.bytes,
            &task.app.settings.limits,
            self.stop,
            task.arrived,
        );
        self.timing.lap("parse");
        read
    }

    fn plan(
        &mut self,
        present: impl FnOnce(&Request, &Schedule, &Packer) -> Result<Response, Refusal>,
    ) -> Result<Option<Response>, Refusal> {
        let request = self.read(wire::read_problem)?;
        if request.weight > self.max_weight {
            return Ok(None);
        }
        let schedule = request.solve();
        let took = self.timing.lap("solve");
        let schedule = schedule?;
        let response = present(&request, &schedule, &self.packer)?;
        // Only now, so that a request that starts over counts once.
        metrics::count_solve(&schedule, took);
        Ok(Some(response))
    }
}
