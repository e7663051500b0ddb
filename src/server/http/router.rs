//! Joins the routes, the docs and the page, and gives them what all have in common.

use std::sync::Arc;

use axum::Router;
use axum::extract::{Request, State};
use axum::http::header::CONTENT_TYPE;
use axum::http::{Method, StatusCode};
use axum::middleware::{from_fn, map_response};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use bytes::Bytes;
use tower_http::catch_panic::CatchPanicLayer;
use utoipa_swagger_ui::{Config, SwaggerUi};

use super::auth::Authorized;
use super::{routes, spec};
use crate::page;
use crate::server::app::App;
use crate::server::refusals::{internal, not_found};
use crate::server::{body, observe, work};
use crate::wire::{Code, Refusal};

pub fn router(app: &Arc<App>) -> Router {
    guarded(
        Router::from(routes::documented())
            .merge(docs())
            .merge(page::router())
            .route("/page/kind", post(file_kind)),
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
            from_fn(observe::record),
            CatchPanicLayer::custom(|_| internal().into_response()),
        ))
        .with_state(app.clone())
}

/// Only the page calls this, so the spec leaves it out.
async fn file_kind(
    _: Authorized,
    State(app): State<Arc<App>>,
    request: Request,
) -> Result<Response, Refusal> {
    work::answer_files(app, request, work::file_kind).await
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
            get(async || ([(CONTENT_TYPE, body::JSON)], spec)),
        )
}
