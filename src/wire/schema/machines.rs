//! Machines as requests spell them.

use serde::{Deserialize, Serialize};
use utoipa::openapi::schema::{ArrayBuilder, ObjectBuilder, OneOfBuilder, Type};
use utoipa::openapi::{Ref, RefOr, Schema};
use utoipa::{PartialSchema, ToSchema};

/// The list has a name because some Java generators cannot put an unnamed one in a `oneOf`.
const LIST: &str = "MachineList";

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum Machines {
    Count(usize),
    Groups(Vec<MachineGroup>),
}

/// By hand, since the derive takes no constraints on the variants of an untagged enum.
impl PartialSchema for Machines {
    fn schema() -> RefOr<Schema> {
        let count = ObjectBuilder::new()
            .schema_type(Type::Integer)
            .minimum(Some(1));
        let description = "A count of machines, whose ids are `\"0\"`, `\"1\"`, …, \
                           or a list of them. All machines are alike.";
        let either = OneOfBuilder::new()
            .item(count)
            .item(Ref::from_schema_name(LIST));
        either.description(Some(description)).examples([4]).into()
    }
}

impl ToSchema for Machines {
    fn schemas(schemas: &mut Vec<(String, RefOr<Schema>)>) {
        let list = ArrayBuilder::new()
            .description(Some("Named machines and groups of machines."))
            .items(Ref::from_schema_name(MachineGroup::name()))
            .min_items(Some(1));
        schemas.push((LIST.into(), list.into()));
        schemas.push((MachineGroup::name().into(), MachineGroup::schema()));
        MachineGroup::schemas(schemas);
    }
}

/// One machine, or several that share their outages.
#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct MachineGroup {
    /// The machine's id, or with `count` the stem of the ids `id/0`, `id/1`, …
    #[schema(examples("rack-a"))]
    pub id: String,
    /// How many machines the group has. Default: one, called just `id`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, minimum = 1, examples(4))]
    pub count: Option<usize>,
    /// When these machines are down. Outages may overlap.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub unavailable: Option<Vec<Outage>>,
    /// Whether these machines are off when the plan begins, and must come up before they run a
    /// job. Needs `sleep`. Default: false.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples(false))]
    pub asleep: Option<bool>,
}

/// A time in which a machine runs nothing and draws nothing.
#[derive(Debug, Clone, Copy, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Outage {
    /// When the machine goes down.
    #[schema(examples(2))]
    pub start: f64,
    /// When it is back; later than `start`.
    #[schema(examples(3))]
    pub end: f64,
}
