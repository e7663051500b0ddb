//! The parts of the OpenAPI document that no single route or type owns.

use utoipa::OpenApi;
use utoipa::openapi::RefOr;
use utoipa::openapi::schema::Type;
use utoipa::openapi::security::{HttpAuthScheme, HttpBuilder, SecurityScheme};

use super::responses::add_header;
use super::routes;
use crate::server::observe::{REQUEST_ID, SERVER_TIMING};
use crate::server::work::convert::{BASIS, NOTES};
use crate::wire::schema::ApiError;

#[derive(OpenApi)]
#[openapi(
    info(title = "Slackwatt"),
    servers((url = "/", description = "The server that this document came from.")),
    tags(
        (name = "planning", description = "Solve, verify and draw."),
        (name = "importing", description = "From logs, job lists, power files and prices to a problem."),
        (name = "operations", description = "Probes and metrics."),
    ),
    security((), ("token" = [])),
    components(schemas(ApiError)),
)]
struct Outline;

/// The document before the routes add themselves.
fn outline() -> utoipa::openapi::OpenApi {
    let mut spec = Outline::openapi();
    spec.info.license = None;
    let token = HttpBuilder::new()
        .scheme(HttpAuthScheme::Bearer)
        .description(Some("Needed only if the server is started with a token."));
    let components = spec.components.get_or_insert_default();
    components.add_security_scheme("token", SecurityScheme::Http(token.build()));
    spec
}

/// The OpenAPI document, as served and as committed.
pub(crate) fn openapi() -> String {
    let mut spec = outline().merge_from(routes::documented().into_openapi());
    for (route, path) in &mut spec.paths.paths {
        let timed = path.post.is_some();
        let operations = path.get.iter_mut().chain(&mut path.post);
        for (status, response) in
            operations.flat_map(|operation| &mut operation.responses.responses)
        {
            if let RefOr::T(response) = response {
                let id = "The request's id in the log: yours if you sent one, or a new one.";
                add_header(response, REQUEST_ID.as_str(), Type::String, id);
                if route == "/v1/convert" && matches!(status.as_str(), "200" | "422") {
                    let notes = "What was skipped or assumed, as a JSON array of texts.";
                    add_header(response, NOTES.as_str(), Type::String, notes);
                }
                if route == "/v1/convert" && status == "200" {
                    let basis =
                        "What the problem rests on. Pass it as `basis` when you draw its plan.";
                    add_header(response, BASIS.as_str(), Type::String, basis);
                }
                if timed && status == "200" {
                    let phases = "Milliseconds for `queue`, `parse`, `solve` and `write`.";
                    add_header(response, SERVER_TIMING.as_str(), Type::String, phases);
                }
            }
        }
    }
    let text = spec.to_pretty_json();
    text.expect("the spec's keys are all strings") + "\n"
}
