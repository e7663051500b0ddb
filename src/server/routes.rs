//! The routes, each registered together with its entry in the spec.

use std::sync::Arc;

use axum::Router;
use axum::extract::{Request, State};
use axum::http::header::CONTENT_TYPE;
use axum::http::{Method, StatusCode};
use axum::middleware::{from_fn, map_response};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use bytes::Bytes;
use tower_http::catch_panic::CatchPanicLayer;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;
use utoipa_swagger_ui::{Config, SwaggerUi};

use super::auth::Authorized;
use super::spec::{self, NotReady, Refusals, Unauthorized};
use super::{App, dispatch, metrics, observe, reply, task};
use crate::page;
use crate::wire::schema::{Problem, Schedule, Verdict, Verification};
use crate::wire::{Code, Refusal};

type Shared = State<Arc<App>>;

pub(super) fn documented() -> OpenApiRouter<Arc<App>> {
    OpenApiRouter::with_openapi(spec::outline())
        .routes(routes!(solve))
        .routes(routes!(verify))
        .routes(routes!(gantt))
        .routes(routes!(health))
        .routes(routes!(readiness))
        .routes(routes!(scrape))
}

pub(super) fn router(app: &Arc<App>) -> Router {
    guarded(
        Router::from(documented())
            .merge(docs())
            .merge(page::router()),
        app,
    )
}

/// Gives `routes` what all have in common: errors as documents, request ids, logs and metrics.
pub(super) fn guarded(routes: Router<Arc<App>>, app: &Arc<App>) -> Router {
    routes
        .fallback(async || not_found())
        .method_not_allowed_fallback(async |method: Method| {
            let detail = format!("This route does not take {method}; see the `Allow` header.");
            Refusal::new(Code::MethodNotAllowed, detail)
        })
        .layer((
            from_fn(observe::observe),
            CatchPanicLayer::custom(|_| reply::internal().into_response()),
        ))
        .with_state(app.clone())
}

/// The spec, and a browser for it that asks nothing of other hosts.
fn docs() -> Router<Arc<App>> {
    let spec = Bytes::from(spec::openapi());
    let config = Config::from("../openapi.json").validator_url("none");
    Router::from(SwaggerUi::new("/docs").config(config))
        .layer(map_response(async |response: Response| {
            match response.status() {
                StatusCode::NOT_FOUND | StatusCode::BAD_REQUEST => not_found().into_response(),
                _ => response,
            }
        }))
        .route(
            "/openapi.json",
            get(async || ([(CONTENT_TYPE, reply::JSON)], spec)),
        )
}

fn not_found() -> Refusal {
    Refusal::new(
        Code::NotFound,
        "There is nothing at this path. /docs lists the routes.",
    )
}

/// Find the least-energy schedule
///
/// Meets every deadline on the least energy, and proves it with `lower_bound`. Nothing is stored
/// and the same problem gives the same bytes, so a request is safe to send again.
#[utoipa::path(
    post, path = "/v1/solve", tag = "planning",
    request_body(content = Problem, description = "The problem; may be gzipped."),
    responses((status = 200, description = "The schedule and its proof.", body = Schedule), Refusals),
)]
async fn solve(_: Authorized, State(app): Shared, request: Request) -> Result<Response, Refusal> {
    dispatch::answer(app, request, task::solve).await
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
async fn verify(_: Authorized, State(app): Shared, request: Request) -> Result<Response, Refusal> {
    dispatch::answer(app, request, task::verify).await
}

/// Draw the least-energy schedule
///
/// A lane for each machine, coloured by speed, with total power beneath. Large schedules are
/// aggregated.
#[utoipa::path(
    post, path = "/v1/gantt", tag = "planning",
    request_body(content = Problem, description = "The problem; may be gzipped."),
    responses(
        (status = 200, description = "The chart.", body = String, content_type = "image/svg+xml"),
        Refusals,
    ),
)]
async fn gantt(_: Authorized, State(app): Shared, request: Request) -> Result<Response, Refusal> {
    dispatch::answer(app, request, task::gantt).await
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
        return Err(reply::shutting_down());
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
    ([(CONTENT_TYPE, media_type)], metrics::render(&app))
}
