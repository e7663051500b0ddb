//! Decides where a request is worked on, and ends the work when nobody wants it any more.
//!
//! A request starts in the smallest class that its body fits. If it proves heavier than that or a
//! search, or keeps others waiting for too long, it starts over in the next class that takes it.
//! Nothing of an earlier attempt is kept, so the way it took cannot show in its answer.

use std::future::pending;
use std::sync::Arc;
use std::time::{Duration, Instant};

use axum::extract::Request;
use axum::http::StatusCode;
use axum::http::request::Parts;
use axum::response::Response;
use tokio::task::spawn_blocking;
use tokio::time::{sleep, sleep_until, timeout};

use super::call::{Call, Operation, Outcome};
use crate::Stop;
use crate::server::admission::{Lane, Load, TINY};
use crate::server::app::App;
use crate::server::body::{self, Format, Upload};
use crate::server::refusals;
use crate::wire::{self, Refusal};

/// How often a running request is looked at; most are done before the first look.
const TICK: Duration = Duration::from_millis(20);

/// Raises its signal when dropped: on a hang-up, at a time limit, or to make way.
struct StopOnDrop(Stop);

impl Drop for StopOnDrop {
    fn drop(&mut self) {
        self.0.raise();
    }
}

pub async fn answer(
    app: Arc<App>,
    request: Request,
    operation: Operation,
) -> Result<Response, Refusal> {
    let format = Format::json(request.headers())?;
    dispatch(app, request, format, operation).await
}

/// As [`answer`], for a body of files instead of JSON.
pub async fn answer_files(
    app: Arc<App>,
    request: Request,
    operation: Operation,
) -> Result<Response, Refusal> {
    let format = Format::files(request.headers())?;
    dispatch(app, request, format, operation).await
}

async fn dispatch(
    app: Arc<App>,
    request: Request,
    format: Format,
    operation: Operation,
) -> Result<Response, Refusal> {
    if app.shutdown.draining.is_cancelled() {
        return Err(refusals::shutting_down());
    }
    let (Parts { uri, headers, .. }, body) = request.into_parts();
    let gzipped = body::is_gzipped(&headers)?;
    let upload = Upload::receive(&app, body).await?;

    let arrived = Instant::now();
    let work = async {
        let decoding = decode(&app, upload, format, gzipped);
        let decoded = timeout(app.settings.time_limit, decoding).await;
        let call = Call {
            upload: decoded.map_err(|_| Refusal::out_of_time())??,
            app: app.clone(),
            operation,
            query: uri.query().unwrap_or_default().to_owned(),
            arrived,
            gzip: body::prefers_gzip(&headers),
        };
        match run_if_tiny(&call) {
            Outcome::Answered(response) => Ok(response),
            Outcome::Declined(load) => run_in_lanes(&Arc::new(call), load).await,
        }
    };
    tokio::select! {
        biased;
        response = work => response,
        () = app.shutdown.giving_up.cancelled() => Err(refusals::shutting_down()),
    }
}

async fn decode(
    app: &Arc<App>,
    upload: Upload,
    format: Format,
    gzipped: bool,
) -> Result<Upload, Refusal> {
    if matches!(format, Format::Json) && !gzipped && wire::utf16_of(&upload.bytes).is_none() {
        return Ok(upload);
    }
    let guard = StopOnDrop(Stop::new());
    let (app, stop) = (app.clone(), guard.0.clone());
    let decoding = spawn_blocking(move || upload.decode(&app, &format, gzipped, &stop));
    decoding.await.map_err(|_| refusals::internal())?
}

fn run_if_tiny(call: &Call) -> Outcome {
    let load = match &call.upload {
        files if files.is_files() => Load::of_files(files.bytes.len()),
        json => Load::of_body(json.bytes.len()),
    };
    let Some(patience) = TINY.patience.filter(|_| TINY.takes(load)) else {
        return Outcome::Declined(load);
    };
    match call.attempt(TINY, Stop::new().with_deadline(Instant::now() + patience)) {
        Outcome::Answered(late) if late.status() == StatusCode::GATEWAY_TIMEOUT => {
            Outcome::Declined(load)
        }
        outcome => outcome,
    }
}

async fn run_in_lanes(call: &Arc<Call>, mut load: Load) -> Result<Response, Refusal> {
    for lane in &call.app.lanes {
        let class = lane.class;
        if !class.takes(load) {
            continue;
        }
        let turn = tokio::select! {
            biased;
            turn = lane.enter() => turn?,
            late = time_limit(call, Duration::ZERO) => return Err(late),
        };
        let guard = StopOnDrop(Stop::new());
        let (shared, stop) = (call.clone(), guard.0.clone());
        tokio::select! {
            biased;
            outcome = turn.run(move || shared.attempt(class, stop)) => match outcome? {
                Outcome::Answered(response) => return Ok(response),
                Outcome::Declined(parsed) => load = parsed,
            },
            late = time_limit(call, class.overtime()) => return Err(late),
            () = must_make_way(lane) => {}
        }
    }
    unreachable!("the last lane of each kind takes any request and keeps it")
}

/// Ends once a request has had its time in `lane` and another is waiting.
async fn must_make_way(lane: &Lane) {
    let Some(patience) = lane.class.patience else {
        return pending().await;
    };
    sleep(patience).await;
    while lane.waiting() == 0 {
        sleep(TICK).await;
    }
}

/// Ends `overtime` after the lower of the two time limits.
async fn time_limit(call: &Arc<Call>, overtime: Duration) -> Refusal {
    tokio::select! {
        () = sleep_until(call.deadline().into()) => {}
        () = own_time_limit(call), if !call.upload.is_files() => {}
    }
    if !overtime.is_zero() {
        sleep(overtime).await;
    }
    Refusal::out_of_time()
}

/// Ends at the request's `time_limit_ms`, which has to hold in the queue, before it is parsed.
async fn own_time_limit(call: &Arc<Call>) {
    sleep(TICK).await;
    let (arrived, call) = (call.arrived, call.clone());
    let limit = spawn_blocking(move || wire::peek_time_limit(&call.upload.bytes)).await;
    match limit {
        Ok(Some(limit)) => sleep(limit.saturating_sub(arrived.elapsed())).await,
        _ => pending().await,
    }
}
