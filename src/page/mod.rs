//! The page for trying problems, embedded in the binary.

use axum::Router;
use axum::http::header::{CACHE_CONTROL, CONTENT_SECURITY_POLICY, CONTENT_TYPE};
use axum::routing::get;

const HTML: &str = "text/html; charset=utf-8";
const CSS: &str = "text/css; charset=utf-8";
const SCRIPT: &str = "text/javascript; charset=utf-8";
const JSON: &str = "application/json";
const TEXT: &str = "text/plain; charset=utf-8";
const SVG: &str = "image/svg+xml";

/// The browser itself holds the page to this server, and runs no script found in a job's name.
const POLICY: &str =
    "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

macro_rules! asset {
    ($name:literal, $media_type:expr) => {
        (
            concat!("/assets/", $name),
            $media_type,
            include_str!(concat!("assets/", $name)),
        )
    };
}

macro_rules! example {
    ($name:literal) => {
        example!($name, JSON)
    };
    ($name:literal, $media_type:expr) => {
        (
            concat!("/assets/examples/", $name),
            $media_type,
            include_str!(concat!("../../examples/", $name)),
        )
    };
}

/// Path, media type and content.
const FILES: &[(&str, &str, &str)] = &[
    ("/", HTML, include_str!("assets/index.html")),
    asset!("icon.svg", SVG),
    asset!("style.css", CSS),
    asset!("result.css", CSS),
    asset!("api.js", SCRIPT),
    asset!("chart.js", SCRIPT),
    asset!("csv.js", SCRIPT),
    asset!("curl.js", SCRIPT),
    asset!("dom.js", SCRIPT),
    asset!("drawing.js", SCRIPT),
    asset!("editor.js", SCRIPT),
    asset!("figures.js", SCRIPT),
    asset!("files.js", SCRIPT),
    asset!("inputs.js", SCRIPT),
    asset!("jobs.js", SCRIPT),
    asset!("leftovers.js", SCRIPT),
    asset!("locate.js", SCRIPT),
    asset!("main.js", SCRIPT),
    asset!("notes.js", SCRIPT),
    asset!("options.js", SCRIPT),
    asset!("progress.js", SCRIPT),
    asset!("prose.js", SCRIPT),
    asset!("refusal.js", SCRIPT),
    asset!("table.js", SCRIPT),
    asset!("text.js", SCRIPT),
    asset!("units.js", SCRIPT),
    asset!("zoom.js", SCRIPT),
    example!("sacct.txt", TEXT),
    example!("power.csv", TEXT),
    example!("prices.csv", TEXT),
    example!("cluster.json"),
    example!("basic.json"),
    example!("cpufreq.json"),
    example!("gpu.json"),
    example!("prices.json"),
    example!("batch.json"),
    example!("live.json"),
    example!("infeasible.json"),
    example!("drop.json"),
];

/// Serves `/` and `/assets/*`. They hold no secret and must load without a token, since the page
/// is where the token is typed.
pub(crate) fn router<S: Clone + Send + Sync + 'static>() -> Router<S> {
    FILES
        .iter()
        .fold(Router::new(), |router, &(path, media_type, content)| {
            let headers = [
                (CONTENT_TYPE, media_type),
                (CONTENT_SECURITY_POLICY, POLICY),
                (CACHE_CONTROL, "no-cache"),
            ];
            router.route(path, get(move || async move { (headers, content) }))
        })
}
