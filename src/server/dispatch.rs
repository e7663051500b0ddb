//! Decides where a request is worked on, and ends the work when nobody wants it any more.
//!
//! A request starts in the smallest class that its body fits. If it proves heavier than that, or
//! keeps others waiting for too long, it starts over in the next.

use std::future::pending;
use std::sync::Arc;
use std::time::{Duration, Instant};

use axum::extract::Request;
use axum::http::StatusCode;
use axum::response::Response;
use tokio::task::spawn_blocking;
use tokio::time::{sleep, sleep_until};

use super::lane::{Class, Lane};
use super::task::{Operation, Task};
use super::upload::{self, Upload};
use super::{App, gzip, reply};
use crate::Stop;
use crate::wire::{self, Refusal};

/// Solved on the runtime thread, since handing it to another would cost as much as the solve.
const TINY: Class = Class {
    name: "tiny",
    body_bytes: 8 << 10,
    weight: 512,
    patience: Some(Duration::from_millis(2)),
};

/// How often a running request is looked at; most are done before the first look.
const TICK: Duration = Duration::from_millis(20);

/// Raises its signal when dropped: on a hang-up, at a time limit, or to make way.
struct StopOnDrop(Stop);

impl Drop for StopOnDrop {
    fn drop(&mut self) {
        self.0.raise();
    }
}

pub(super) async fn answer(
    app: Arc<App>,
    request: Request,
    operation: Operation,
) -> Result<Response, Refusal> {
    if app.shutdown.draining.is_cancelled() {
        return Err(reply::shutting_down());
    }
    let (head, body) = request.into_parts();
    upload::check_media_type(&head.headers)?;
    let gzipped = upload::is_gzipped(&head.headers)?;
    let upload = Upload::receive(&app, body).await?;

    let arrived = Instant::now();
    let work = async {
        let task = Task {
            upload: decode(&app, upload, gzipped).await?,
            app: app.clone(),
            operation,
            arrived,
            gzip: gzip::is_accepted(&head.headers),
        };
        if let Some(response) = run_if_tiny(&task) {
            return Ok(response);
        }
        let task = Arc::new(task);
        tokio::select! {
            response = run_in_lanes(&task) => response,
            () = own_time_limit(&task) => Err(Refusal::out_of_time()),
        }
    };
    tokio::select! {
        biased;
        response = work => response,
        () = sleep_until((arrived + app.settings.time_limit).into()) => Err(Refusal::out_of_time()),
        () = app.shutdown.giving_up.cancelled() => Err(reply::shutting_down()),
    }
}

async fn decode(app: &Arc<App>, upload: Upload, gzipped: bool) -> Result<Upload, Refusal> {
    if !gzipped && wire::utf16_of(&upload.bytes).is_none() {
        return Ok(upload);
    }
    let guard = StopOnDrop(Stop::new());
    let (app, stop) = (app.clone(), guard.0.clone());
    let decoding = spawn_blocking(move || upload.decode(&app, gzipped, &stop));
    decoding.await.map_err(|_| reply::internal())?
}

fn run_if_tiny(task: &Task) -> Option<Response> {
    if task.upload.bytes.len() > TINY.body_bytes {
        return None;
    }
    let stop = Stop::new().with_deadline(Instant::now() + TINY.patience?);
    let response = task.attempt(TINY.weight, &stop)?;
    (response.status() != StatusCode::GATEWAY_TIMEOUT).then_some(response)
}

async fn run_in_lanes(task: &Arc<Task>) -> Result<Response, Refusal> {
    let lanes = task.app.lanes.iter();
    for lane in lanes.filter(|lane| task.upload.bytes.len() <= lane.class.body_bytes) {
        let slot = lane.enter().await?;
        let guard = StopOnDrop(Stop::new());
        let (task, stop, weight) = (task.clone(), guard.0.clone(), lane.class.weight);
        tokio::select! {
            attempt = slot.run(move || task.attempt(weight, &stop)) => {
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
async fn own_time_limit(task: &Arc<Task>) {
    sleep(TICK).await;
    let (arrived, task) = (task.arrived, task.clone());
    let limit = spawn_blocking(move || wire::peek_time_limit(&task.upload.bytes)).await;
    match limit {
        Ok(Some(limit)) => sleep(limit.saturating_sub(arrived.elapsed())).await,
        _ => pending().await,
    }
}
