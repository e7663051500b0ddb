//! Joins the routes, the docs and the page, and gives them what all have in common.

use std::sync::Arc;

use axum::Router;
use axum::http::header::CONTENT_TYPE;
use axum::http::{Method, StatusCode};
use axum::middleware::{from_fn, map_response};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use bytes::Bytes;
use tower_http::catch_panic::CatchPanicLayer;
use utoipa_swagger_ui::{Config, SwaggerUi};

use super::{routes, spec};
use crate::page;
use crate::server::app::App;
use crate::server::refusals::{internal, not_found};
use crate::server::{body, observe};
use crate::wire::{Code, Refusal};

pub fn router(app: &Arc<App>) -> Router {
    guarded(
        Router::from(routes::documented())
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
            from_fn(observe::record),
            CatchPanicLayer::custom(|_| internal().into_response()),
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
            get(async || ([(CONTENT_TYPE, body::JSON)], spec)),
        )
}
