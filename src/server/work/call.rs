//! The CPU work of a request: read, solve, write. It blocks, and can be started over.

use std::sync::Arc;
use std::time::Instant;

use axum::response::{IntoResponse, Response};

use crate::server::app::App;
use crate::server::body::{JSON, Packer, SVG, Upload};
use crate::server::observe::{Timing, metrics};
use crate::wire::{self, Refusal, Request};
use crate::{Schedule, Stop};

/// What a route does; `None` if the problem is too heavy for this attempt.
pub type Operation = fn(&mut Attempt) -> Result<Option<Response>, Refusal>;

/// A route and the body that it was called with.
pub struct Call {
    pub app: Arc<App>,
    pub operation: Operation,
    pub upload: Upload,
    /// When the body was complete.
    pub arrived: Instant,
    /// Whether the client takes gzip.
    pub gzip: bool,
}

impl Call {
    /// The response, unless the problem weighs more than `max_weight`.
    pub fn attempt(&self, max_weight: usize, stop: &Stop) -> Option<Response> {
        let lease = self.app.budget.lease(self.upload.bytes.len());
        let mut attempt = Attempt {
            call: self,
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

pub struct Attempt<'a> {
    call: &'a Call,
    max_weight: usize,
    stop: &'a Stop,
    packer: Packer,
    timing: Timing,
}

type Reader<T> = fn(&[u8], &wire::Limits, &Stop, Instant) -> Result<T, Refusal>;

pub fn solve(attempt: &mut Attempt) -> Result<Option<Response>, Refusal> {
    attempt.plan(false, |request, schedule, packer| {
        let chunks = request.answer_through(schedule, |chunk| packer.pack(chunk))?;
        Ok(packer.respond(JSON, chunks))
    })
}

pub fn gantt(attempt: &mut Attempt) -> Result<Option<Response>, Refusal> {
    attempt.plan(true, |request, schedule, packer| {
        packer.respond_whole(SVG, request.gantt(schedule)?.into_bytes())
    })
}

pub fn verify(attempt: &mut Attempt) -> Result<Option<Response>, Refusal> {
    let verification = attempt.read(wire::read_verification)?;
    if verification.weight() > attempt.max_weight {
        return Ok(None);
    }
    let verdict = verification.verify();
    attempt.timing.lap("solve");
    let verdict = wire::json(&verdict?);
    attempt.packer.respond_whole(JSON, verdict).map(Some)
}

impl Attempt<'_> {
    fn read<T>(&mut self, reader: Reader<T>) -> Result<T, Refusal> {
        let call = self.call;
        let read = reader(
            &call.upload.bytes,
            &call.app.settings.limits,
            self.stop,
            call.arrived,
        );
        self.timing.lap("parse");
        read
    }

    fn plan(
        &mut self,
        needs_segments: bool,
        present: impl FnOnce(&Request, &Schedule, &Packer) -> Result<Response, Refusal>,
    ) -> Result<Option<Response>, Refusal> {
        let mut request = self.read(wire::read_problem)?;
        if needs_segments {
            request.set_segments(true);
        }
        if request.weight() > self.max_weight {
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
