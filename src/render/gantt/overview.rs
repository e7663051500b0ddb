//! What a chart says of the whole plan, whichever span of it is shown.

use serde::Serialize;
use utoipa::ToSchema;

/// The `overview` in a chart's metadata.
#[derive(Debug, Clone, Default, Serialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Overview {
    /// When the whole plan begins.
    #[schema(examples(0))]
    pub start: f64,
    /// When it ends.
    #[schema(examples(10))]
    pub end: f64,
    /// The heading's phrases on the plan, the most telling first.
    #[schema(max_items = 32, examples("2 jobs on 1 machine"))]
    pub figures: Vec<String>,
    /// Its phrases on what the figures hold under.
    #[schema(max_items = 32, examples("proved optimal"))]
    pub conditions: Vec<String>,
}
