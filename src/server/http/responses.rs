//! The error responses of the spec, each with an example that the server would really send.

use std::collections::BTreeMap;

use utoipa::IntoResponses;
use utoipa::openapi::example::ExampleBuilder;
use utoipa::openapi::schema::{ObjectBuilder, Type};
use utoipa::openapi::{ContentBuilder, HeaderBuilder, Ref, RefOr, Response, ResponseBuilder};

use crate::server::body::PROBLEM_JSON;
use crate::server::refusals;
use crate::wire::schema::{ApiError, examples};
use crate::wire::{self, Code, Refusal};

pub(super) fn add_header(response: &mut Response, name: &str, kind: Type, description: &str) {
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
        .content(PROBLEM_JSON, content.build())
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
        let example = refusals::missing_token();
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
            vec![refusals::shutting_down()],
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
                vec![refusals::too_slow(std::time::Duration::from_secs(60))],
            ),
            refusal(
                "A size limit is exceeded; `limit` names the setting that raises it.",
                vec![examples::too_large()],
            ),
            refusal(
                "The body is labelled as something other than JSON, plain or gzipped.",
                vec![refusals::not_json("text/csv")],
            ),
            refusal(
                "`invalid_request`: `errors` lists the bad fields. \
                 `infeasible`: `conflict` names jobs that do not fit. \
                 `no_plan_found`: `unplaced` names jobs that the search found no room for.",
                vec![
                    examples::invalid(),
                    examples::infeasible(),
                    examples::no_plan_found(),
                ],
            ),
            refusal("A bug in the server.", vec![refusals::internal()]),
            refusal(
                "The queue or the memory budget is full, or the server is shutting down.",
                vec![refusals::queue_full()],
            ),
            refusal("The time limit passed.", vec![Refusal::out_of_time()]),
        ]);
        responses
    }
}

/// What can go wrong with files.
pub(super) struct FileRefusals;

impl IntoResponses for FileRefusals {
    fn responses() -> Responses {
        let mut responses = Refusals::responses();
        responses.extend([
            refusal(
                "The body broke off, or a JSON problem is malformed.",
                vec![examples::malformed()],
            ),
            refusal(
                "A form names no boundary, or the body is neither plain nor gzipped.",
                vec![refusals::no_boundary()],
            ),
            refusal(
                "A parameter or a file is wrong; `detail` says where and why.",
                vec![refusals::unreadable_file()],
            ),
        ]);
        responses
    }
}
