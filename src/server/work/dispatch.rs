//! Decides where a request is worked on, and ends the work when nobody wants it any more.
//!
//! A request starts in the smallest class that its body fits. If it proves heavier than that, or
//! keeps others waiting for too long, it starts over in the next.

use std::future::pending;
use std::sync::Arc;
use std::time::{Duration, Instant};

use axum::body::Body;
use axum::http::{HeaderMap, StatusCode};
use axum::response::Response;
use tokio::task::spawn_blocking;
use tokio::time::{sleep, sleep_until};

use super::call::{Call, Operation};
use crate::Stop;
use crate::server::admission::{Lane, TINY};
use crate::server::app::App;
use crate::server::body::{self, Upload};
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
    headers: HeaderMap,
    body: Body,
    operation: Operation,
) -> Result<Response, Refusal> {
    if app.shutdown.draining.is_cancelled() {
        return Err(refusals::shutting_down());
    }
    body::check_media_type(&headers)?;
    let gzipped = body::is_gzipped(&headers)?;
    let upload = Upload::receive(&app, body).await?;

    let arrived = Instant::now();
    let work = async {
        let call = Call {
            upload: decode(&app, upload, gzipped).await?,
            app: app.clone(),
            operation,
            arrived,
            gzip: body::prefers_gzip(&headers),
        };
        if let Some(response) = run_if_tiny(&call) {
            return Ok(response);
        }
        let call = Arc::new(call);
        tokio::select! {
            response = run_in_lanes(&call) => response,
            () = own_time_limit(&call) => Err(Refusal::out_of_time()),
        }
    };
    tokio::select! {
        biased;
        response = work => response,
        () = sleep_until((arrived + app.settings.time_limit).into()) => Err(Refusal::out_of_time()),
        () = app.shutdown.giving_up.cancelled() => Err(refusals::shutting_down()),
    }
}

async fn decode(app: &Arc<App>, upload: Upload, gzipped: bool) -> Result<Upload, Refusal> {
    if !gzipped && wire::utf16_of(&upload.bytes).is_none() {
        return Ok(upload);
    }
    let guard = StopOnDrop(Stop::new());
    let (app, stop) = (app.clone(), guard.0.clone());
    let decoding = spawn_blocking(move || upload.decode(&app, gzipped, &stop));
    decoding.await.map_err(|_| refusals::internal())?
}

fn run_if_tiny(call: &Call) -> Option<Response> {
    if call.upload.bytes.len() > TINY.body_bytes {
        return None;
    }
    let stop = Stop::new().with_deadline(Instant::now() + TINY.patience?);
    let response = call.attempt(TINY.weight, &stop)?;
    (response.status() != StatusCode::GATEWAY_TIMEOUT).then_some(response)
}

async fn run_in_lanes(call: &Arc<Call>) -> Result<Response, Refusal> {
    let lanes = call.app.lanes.iter();
    for lane in lanes.filter(|lane| call.upload.bytes.len() <= lane.class.body_bytes) {
        let turn = lane.enter().await?;
        let guard = StopOnDrop(Stop::new());
        let (call, stop, weight) = (call.clone(), guard.0.clone(), lane.class.weight);
        tokio::select! {
            attempt = turn.run(move || call.attempt(weight, &stop)) => {
                if let Some(response) = attempt? {
                    return Ok(response);
                }
            }
            () = must_make_way(lane) => {}
        }
    }
    unreachable!("the last lane takes any request and keeps it")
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
