//! The CPU work of a request: read, solve, write. It blocks, and can be started over.

use std::sync::Arc;
use std::time::Instant;

use axum::http::HeaderMap;
use axum::response::{IntoResponse, Response};

use crate::server::admission::{Class, Load};
use crate::server::app::App;
use crate::server::body::{JSON, Packer, SVG, Upload};
use crate::server::observe::{self, Timing};
use crate::wire::{self, Code, Refusal, Request};
use crate::{Schedule, Stop};

/// What a route does.
pub type Operation = fn(&mut Attempt) -> Result<Outcome, Refusal>;

pub enum Outcome {
    Answered(Response),
    /// Once parsed, the request proved to be of another class.
    Declined(Load),
}

/// A route and the body that it was called with.
pub struct Call {
    pub app: Arc<App>,
    pub operation: Operation,
    /// What follows the `?` of the URL, still encoded.
    pub query: String,
    pub upload: Upload,
    /// When the body was complete.
    pub arrived: Instant,
    /// Whether the client takes gzip.
    pub gzip: bool,
}

impl Call {
    /// When the server's time limit passes. The request's own joins it as the body is parsed.
    pub fn deadline(&self) -> Instant {
        self.arrived + self.app.settings.time_limit
    }

    /// Answers the request if it is of `class`.
    pub fn attempt(&self, class: Class, stop: Stop) -> Outcome {
        let packer = Packer::new(&self.app.budget, self.upload.bytes.len(), self.gzip, &stop);
        let mut attempt = Attempt {
            call: self,
            class,
            stop: stop.with_deadline(self.deadline()),
            packer,
            timing: Timing::since(self.arrived),
            headers: HeaderMap::new(),
        };
        attempt.timing.lap("queue");
        let mut response = match (self.operation)(&mut attempt) {
            Ok(Outcome::Answered(response)) => response,
            Ok(declined) => return declined,
            Err(refusal) => {
                observe::refused(&refusal);
                refusal.into_response()
            }
        };
        response.headers_mut().extend(attempt.headers);
        attempt.timing.lap("write");
        attempt.timing.add_to(response.headers_mut());
        Outcome::Answered(response)
    }
}

pub struct Attempt<'a> {
    pub(super) call: &'a Call,
    class: Class,
    pub(super) stop: Stop,
    pub(super) packer: Packer,
    pub(super) timing: Timing,
    /// For the answer or the refusal.
    pub(super) headers: HeaderMap,
}

type Reader<T> = fn(&[u8], &wire::Limits, &Stop, Instant) -> Result<T, Refusal>;

pub fn solve(attempt: &mut Attempt) -> Result<Outcome, Refusal> {
    let request = attempt.read(wire::read_problem)?;
    attempt.plan(&request, |schedule, packer| {
        let chunks = request.answer_through(schedule, |chunk| packer.pack(chunk))?;
        packer.respond(JSON, chunks)
    })
}

pub fn gantt(attempt: &mut Attempt) -> Result<Outcome, Refusal> {
    let view = wire::read_view(&attempt.call.query)?;
    let mut request = attempt.read(wire::read_problem)?;
    request.set_segments_for_chart(&view);
    attempt.plan(&request, |schedule, packer| {
        packer.respond_whole(SVG, request.gantt(schedule, &view)?.into_bytes())
    })
}

pub fn draw(attempt: &mut Attempt) -> Result<Outcome, Refusal> {
    let mut view = wire::read_view(&attempt.call.query)?;
    let mut drawing = attempt.read(wire::read_drawing)?;
    view.overview = drawing.overview.take();
    if let Some(declined) = attempt.decline(drawing.weight(), false) {
        return Ok(declined);
    }
    let chart = drawing.request.gantt(&drawing.schedule, &view)?;
    let response = attempt.packer.respond_whole(SVG, chart.into_bytes());
    response.map(Outcome::Answered)
}

pub fn verify(attempt: &mut Attempt) -> Result<Outcome, Refusal> {
    let verification = attempt.read(wire::read_verification)?;
    if let Some(declined) = attempt.decline(verification.weight(), false) {
        return Ok(declined);
    }
    let verdict = verification.verify();
    attempt.timing.lap("solve");
    let response = attempt.packer.respond_whole(JSON, wire::json(&verdict?));
    response.map(Outcome::Answered)
}

impl Attempt<'_> {
    fn read<T>(&mut self, reader: Reader<T>) -> Result<T, Refusal> {
        let (call, limits) = (self.call, &self.call.app.settings.limits);
        let read = reader(&call.upload.bytes, limits, &self.stop, call.arrived);
        self.timing.lap("parse");
        read.map_err(|mut refusal| {
            if refusal.code == Code::MalformedJson && call.upload.is_surely_not_json() {
                refusal.detail += " /v1/convert takes other files.";
            }
            refusal
        })
    }

    fn decline(&self, weight: usize, is_search: bool) -> Option<Outcome> {
        let load = Load {
            body_bytes: self.call.upload.bytes.len(),
            weight,
            is_search,
        };
        (!self.class.takes(load)).then_some(Outcome::Declined(load))
    }

    fn plan(
        &mut self,
        request: &Request,
        present: impl FnOnce(&Schedule, &Packer) -> Result<Response, Refusal>,
    ) -> Result<Outcome, Refusal> {
        if let Some(declined) = self.decline(request.weight(), request.is_search()) {
            return Ok(declined);
        }
        let schedule = request.solve();
        let took = self.timing.lap("solve");
        let schedule = schedule?;
        let response = present(&schedule, &self.packer)?;
        // Only now, so that a request that starts over counts once.
        observe::solved(&request.options, &schedule, took);
        Ok(Outcome::Answered(response))
    }
}
