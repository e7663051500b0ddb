//! The parts of the OpenAPI document that no single route or type owns.

use std::collections::BTreeMap;

use utoipa::openapi::example::ExampleBuilder;
use utoipa::openapi::schema::{ObjectBuilder, Type};
use utoipa::openapi::security::{HttpAuthScheme, HttpBuilder, SecurityScheme};
use utoipa::openapi::{ContentBuilder, HeaderBuilder, Ref, RefOr, Response, ResponseBuilder};
use utoipa::{IntoResponses, OpenApi};

use super::observe::REQUEST_ID;
use super::timing::SERVER_TIMING;
use super::{reply, routes};
use crate::wire::schema::{ApiError, examples};
use crate::wire::{self, Code, Refusal};

#[derive(OpenApi)]
#[openapi(
    info(title = "Slackwatt"),
    servers((url = "/", description = "The server that this document came from.")),
    tags(
        (name = "planning", description = "Solve, verify and draw."),
        (name = "operations", description = "Probes and metrics."),
    ),
    security((), ("token" = [])),
    components(schemas(ApiError)),
)]
struct Outline;

/// The document before the routes add themselves.
pub(super) fn outline() -> utoipa::openapi::OpenApi {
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
    let mut spec = routes::documented().into_openapi();
    for path in spec.paths.paths.values_mut() {
        let timed = path.post.is_some();
        let operations = path.get.iter_mut().chain(&mut path.post);
        for (status, response) in
            operations.flat_map(|operation| &mut operation.responses.responses)
        {
            if let RefOr::T(response) = response {
                let id = "The request's id in the log: yours if you sent one, or a new one.";
                add_header(response, REQUEST_ID.as_str(), Type::String, id);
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

fn add_header(response: &mut Response, name: &str, kind: Type, description: &str) {
    let header = HeaderBuilder::new()
        .schema(Some(ObjectBuilder::new().schema_type(kind)))
        .description(Some(description));
    response
        .headers
        .insert(name.to_owned(), header.build().into());
}

type Responses = BTreeMap<String, RefOr<Response>>;

/// An error response, with an example of each code that shares its status.
fn refusal(description: &str, examples: Vec<Refusal>) -> (String, RefOr<Response>) {
    let code = examples[0].code;
    let examples = examples.into_iter().map(|refusal| {
        let example = ExampleBuilder::new().summary(refusal.code.title());
        let name = wire::name_of(refusal.code);
        (
            name,
            example.value(serde_json::to_value(ApiError::from(refusal)).ok()),
        )
    });
    let content = ContentBuilder::new()
        .schema(Some(Ref::from_schema_name("ApiError")))
        .examples_from_iter(examples);
    let mut response = ResponseBuilder::new()
        .description(description)
        .content(reply::PROBLEM_JSON, content.build())
        .build();
    if code == Code::Overloaded {
        add_header(
            &mut response,
            "retry-after",
            Type::Integer,
            "Seconds to wait.",
        );
    }
    (code.status().to_string(), response.into())
}

pub(super) struct Unauthorized;

impl IntoResponses for Unauthorized {
    fn responses() -> Responses {
        let example = super::auth::missing_token();
        [refusal(
            "The server has a token, and the request lacks it.",
            vec![example],
        )]
        .into()
    }
}

pub(super) struct NotReady;

impl IntoResponses for NotReady {
    fn responses() -> Responses {
        [refusal(
            "The server is shutting down.",
            vec![reply::shutting_down()],
        )]
        .into()
    }
}

/// What can go wrong with a problem.
pub(super) struct Refusals;

impl IntoResponses for Refusals {
    fn responses() -> Responses {
        let mut responses = Unauthorized::responses();
        responses.extend([
            refusal(
                "The body is not JSON; `detail` gives line and column.",
                vec![examples::malformed()],
            ),
            refusal(
                "The body arrived too slowly.",
                vec![super::upload::too_slow(std::time::Duration::from_secs(60))],
            ),
            refusal(
                "A size limit is exceeded; `limit` names the setting that raises it.",
                vec![examples::too_large()],
            ),
            refusal(
                "The body is labelled as something other than JSON, plain or gzipped.",
                vec![super::upload::not_json("text/csv")],
            ),
            refusal(
                "`invalid_request`: `errors` lists the bad fields. \
                 `infeasible`: `conflict` names jobs that do not fit.",
                vec![examples::invalid(), examples::infeasible()],
            ),
            refusal("A bug in the server.", vec![reply::internal()]),
            refusal(
                "The queue or the memory budget is full, or the server is shutting down.",
                vec![super::lane::queue_full()],
            ),
            refusal("The time limit passed.", vec![Refusal::out_of_time()]),
        ]);
        responses
    }
}
