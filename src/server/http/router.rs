//! Joins the routes, the docs and the page, and gives them what all have in common.

use std::sync::Arc;

use axum::Router;
use axum::extract::{Request, State};
use axum::http::Method;
use axum::middleware::from_fn;
use axum::response::{IntoResponse, Response};
use axum::routing::post;
use tower_http::catch_panic::CatchPanicLayer;

use super::auth::Authorized;
use super::{docs, routes};
use crate::page;
use crate::server::app::App;
use crate::server::refusals::{internal, not_found};
use crate::server::{observe, work};
use crate::wire::{Code, Refusal};

pub fn router(app: &Arc<App>) -> Router {
    guarded(
        Router::from(routes::documented())
            .merge(docs::router())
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
