//! What the spec says of `/v1/convert`'s parameters and form, taken from the import's flags.

use utoipa::openapi::path::{self, ParameterBuilder, ParameterIn};
use utoipa::openapi::schema::{KnownFormat, ObjectBuilder, Schema, SchemaFormat, Type};
use utoipa::openapi::{RefOr, Required};
use utoipa::{IntoParams, PartialSchema, ToSchema};

use crate::server::body::JOBS_PART;
use crate::server::work::convert::{Kind, PARAMETERS, reworded};

const JOBS: &str = "A JSON problem, a CSV job list, an SWF log or the output of sacct.";

pub(super) struct ConvertOptions;

impl IntoParams for ConvertOptions {
    fn into_params(_: impl Fn() -> Option<ParameterIn>) -> Vec<path::Parameter> {
        let options = PARAMETERS.iter().filter_map(|parameter| {
            let schema = ObjectBuilder::new();
            let schema = match &parameter.kind {
                Kind::File => return None,
                Kind::Switch => schema.schema_type(Type::Boolean),
                Kind::Count => schema.schema_type(Type::Integer).minimum(Some(1)),
                Kind::Choice(choices) => {
                    (schema.schema_type(Type::String)).enum_values(Some(choices.clone()))
                }
                Kind::Text => schema.schema_type(Type::String),
            };
            let option = ParameterBuilder::new()
                .name(&parameter.name)
                .parameter_in(ParameterIn::Query)
                .required(Required::False)
                .description(Some(reworded(&parameter.help)));
            Some(option.schema(Some(schema)).build())
        });
        options.collect()
    }
}

/// The spec names no bare file beside it: the Java generator would pick that, and send its path.
pub(super) struct ConvertForm;

impl PartialSchema for ConvertForm {
    fn schema() -> RefOr<Schema> {
        let form = ObjectBuilder::new()
            .description(Some("The files of a conversion; each may be gzipped."))
            .property(JOBS_PART, file(JOBS))
            .required(JOBS_PART);
        let files = PARAMETERS.iter().filter(|part| part.kind == Kind::File);
        let form = files.fold(form, |form, part| {
            form.property(&part.name, file(&reworded(&part.help)))
        });
        form.into()
    }
}

impl ToSchema for ConvertForm {}

fn file(description: &str) -> ObjectBuilder {
    ObjectBuilder::new()
        .schema_type(Type::String)
        .format(Some(SchemaFormat::KnownFormat(KnownFormat::Binary)))
        .description(Some(description))
}
