//! The routes, each registered together with its entry in the spec.

use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::header::CONTENT_TYPE;
use axum::response::{IntoResponse, Response};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::auth::Authorized;
use super::conversion::{ConvertForm, ConvertOptions};
use super::responses::{FileRefusals, NotReady, Refusals, Unauthorized};
use crate::server::app::App;
use crate::server::work::{self, call};
use crate::server::{observe, refusals};
use crate::wire::Refusal;
use crate::wire::schema::{Drawing, Problem, Schedule, Verdict, Verification, ViewQuery, examples};

type Shared = State<Arc<App>>;
type Answer = Result<Response, Refusal>;

pub(super) fn documented() -> OpenApiRouter<Arc<App>> {
    OpenApiRouter::default()
        .routes(routes!(solve))
        .routes(routes!(verify))
        .routes(routes!(gantt))
        .routes(routes!(draw))
        .routes(routes!(convert))
        .routes(routes!(health))
        .routes(routes!(readiness))
        .routes(routes!(scrape))
}

/// Find the least-energy schedule
///
/// Meets every deadline on the least energy, and proves it with `lower_bound`. Nothing is stored
/// and the same problem gives the same bytes, so a request is safe to send again.
#[utoipa::path(
    post, path = "/v1/solve", tag = "planning",
    request_body(
        content = Problem, description = "The problem; may be gzipped.",
        examples(
            ("simple" = (summary = "Two jobs on one machine", value = json!(examples::problem()))),
            ("live" = (summary = "A cluster that is running", value = json!(examples::live()))),
        ),
    ),
    responses((status = 200, description = "The schedule and its proof.", body = Schedule), Refusals),
)]
async fn solve(_: Authorized, State(app): Shared, request: Request) -> Answer {
    work::answer(app, request, call::solve).await
}

/// Check a schedule of your own
///
/// Lists what the schedule violates, and compares its energy with the least possible. A schedule
/// that is not valid still gets a 200, with `valid: false`.
#[utoipa::path(
    post, path = "/v1/verify", tag = "planning",
    request_body(content = Verification, description = "The problem and the schedule; may be gzipped."),
    responses((status = 200, description = "The verdict.", body = Verdict), Refusals),
)]
async fn verify(_: Authorized, State(app): Shared, request: Request) -> Answer {
    work::answer(app, request, call::verify).await
}

/// Draw the least-energy schedule
///
/// Solves the problem and draws its jobs by machine and speed, with the plan's power against the
/// baseline's, the caps and the price of energy beneath. Where too many jobs are in view, it shows
/// how many machines run at each speed. `include_segments` has no effect.
#[utoipa::path(
    post, path = "/v1/gantt", tag = "planning", params(ViewQuery),
    request_body(content = Problem, description = "The problem; may be gzipped."),
    responses(
        (status = 200, description = "The chart.", body = String, content_type = "image/svg+xml"),
        Refusals,
    ),
)]
async fn gantt(_: Authorized, State(app): Shared, request: Request) -> Answer {
    work::answer(app, request, call::gantt).await
}

/// Draw an answer that you have
///
/// Gives the chart of `/v1/gantt` without solving again, and checks no rule. For a `zoom`, the
/// segments outside it may be left out. An answer without `machines` is drawn from its `jobs`, which
/// with preemption is only approximate.
#[utoipa::path(
    post, path = "/v1/draw", tag = "planning", params(ViewQuery),
    request_body(content = Drawing, description = "The problem and its answer; may be gzipped."),
    responses(
        (status = 200, description = "The chart.", body = String, content_type = "image/svg+xml"),
        Refusals,
    ),
)]
async fn draw(_: Authorized, State(app): Shared, request: Request) -> Answer {
    work::answer(app, request, call::draw).await
}

/// Make a problem of your files
///
/// Does what `slackwatt convert` does, and takes its flags as parameters, in the query or as fields
/// of the form. The answer can be sent to `/v1/solve` as it is; the header `Slackwatt-Notes` says
/// what was skipped or assumed. The limit on a body holds for all files together, unpacked.
#[utoipa::path(
    post, path = "/v1/convert", tag = "importing",
    params(ConvertOptions),
    request_body(
        content = ConvertForm, content_type = "multipart/form-data",
        description = "The files. A body of any other type is taken for the file of jobs alone.",
    ),
    responses((status = 200, description = "The problem.", body = Problem), FileRefusals),
)]
async fn convert(_: Authorized, State(app): Shared, request: Request) -> Answer {
    work::answer_files(app, request, work::convert::convert).await
}

/// Liveness
///
/// Answers at once, even while all solvers are busy. Needs no token.
#[utoipa::path(
    get, path = "/healthz", tag = "operations", security(()),
    responses((status = 200, description = "The process is alive.", body = String, example = "ok\n")),
)]
async fn health() -> &'static str {
    "ok\n"
}

/// Readiness
///
/// Fails from SIGTERM on. Needs no token.
#[utoipa::path(
    get, path = "/readyz", tag = "operations", security(()),
    responses(
        (status = 200, description = "The service takes requests.", body = String, example = "ok\n"),
        NotReady,
    ),
)]
async fn readiness(State(app): Shared) -> Result<&'static str, Refusal> {
    if app.shutdown.unready.is_cancelled() {
        return Err(refusals::shutting_down());
    }
    Ok("ok\n")
}

/// Metrics
///
/// Requests, refusals, solve times, queue depth and engine takeovers.
#[utoipa::path(
    get, path = "/metrics", operation_id = "metrics", tag = "operations",
    responses(
        (status = 200, description = "Prometheus text format.", body = String,
            example = "slackwatt_engine_takeovers_total 0\n"),
        Unauthorized,
    ),
)]
async fn scrape(_: Authorized, State(app): Shared) -> impl IntoResponse {
    let media_type = "text/plain; version=0.0.4; charset=utf-8";
    (
        [(CONTENT_TYPE, media_type)],
        observe::render_metrics(&app.lanes, &app.budget),
    )
}
