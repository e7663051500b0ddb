//! The spec, and Swagger UI as a browser for it that asks nothing of other hosts.

use axum::Router;
use axum::extract::Path;
use axum::extract::rejection::PathRejection;
use axum::http::header::CONTENT_TYPE;
use axum::response::{IntoResponse, Redirect, Response};
use axum::routing::get;
use bytes::Bytes;
use swagger_ui_redist::SwaggerUi;

use super::spec;
use crate::server::body::JSON;
use crate::server::refusals::not_found;

const INDEX: &str = r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>Slackwatt API</title>
<link rel="stylesheet" href="swagger-ui.css">
<link rel="stylesheet" href="index.css">
<link rel="icon" href="favicon-32x32.png">
<div id="swagger-ui"></div>
<script src="swagger-ui-bundle.js"></script>
<script src="swagger-initializer.js"></script>
</html>
"#;
const INITIALIZER: &str = r##"SwaggerUIBundle({
  "dom_id": "#swagger-ui",
  "url": "../openapi.json",
  "deepLinking": true,
  "validatorUrl": "none"
});
"##;

pub(super) fn router<S: Clone + Send + Sync + 'static>() -> Router<S> {
    let spec = Bytes::from(spec::openapi());
    let named_file = async |name: Result<Path<String>, PathRejection>| match name {
        Ok(Path(name)) => file(&name),
        Err(_) => not_found().into_response(),
    };
    Router::new()
        .route(
            "/openapi.json",
            get(async || ([(CONTENT_TYPE, JSON)], spec)),
        )
        .route("/docs", get(async || Redirect::to("/docs/")))
        .route("/docs/", get(async || file("index.html")))
        .route("/docs/{*rest}", get(named_file))
}

fn file(name: &str) -> Response {
    let Some(content) = content(name) else {
        return not_found().into_response();
    };
    let media_type = match name.rsplit('.').next() {
        Some("html") => "text/html",
        Some("css") => "text/css",
        Some("js") => "text/javascript",
        _ => "image/png",
    };
    ([(CONTENT_TYPE, media_type)], content).into_response()
}

fn content(name: &str) -> Option<&'static [u8]> {
    match name {
        "index.html" => Some(INDEX.as_bytes()),
        "swagger-initializer.js" => Some(INITIALIZER.as_bytes()),
        _ => {
            let mut files = SwaggerUi::static_files().iter();
            let (_, content) = files.find(|(file, _)| file.file_name() == name)?;
            Some(content)
        }
    }
}
