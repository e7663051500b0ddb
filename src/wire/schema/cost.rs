//! Cost functions as requests spell them.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::examples;

/// The power that a machine draws while it runs a job, as a function of speed. A field of another
/// `type` is an error.
#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(examples(examples::cost))]
pub(crate) struct Cost {
    #[serde(rename = "type")]
    pub kind: CostType,
    /// For `power_law`. Default: 3.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, exclusive_minimum = 1, examples(3))]
    pub exponent: Option<f64>,
    /// For `power_law`. Default: 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, exclusive_minimum = 0, examples(1))]
    pub coefficient: Option<f64>,
    /// Required for `polynomial`. One term at least must have a positive coefficient and an
    /// exponent above 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, min_items = 1)]
    pub terms: Option<Vec<Term>>,
    /// Required for `table`: the only speeds on offer, in any order, convex or not. Of equal speeds
    /// the cheapest counts.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, min_items = 1)]
    pub levels: Option<Vec<Level>>,
    /// Added to the draw while the job runs. Default: 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, minimum = 0, examples(0.5))]
    pub static_power: Option<f64>,
    /// The lowest speed allowed. Default: 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, minimum = 0, examples(0.2))]
    pub min_speed: Option<f64>,
    /// The highest speed allowed; at least `min_speed`. Default: none.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, exclusive_minimum = 0, examples(4))]
    pub max_speed: Option<f64>,
}

/// `power_law` draws `coefficient` · speed ^ `exponent`, `polynomial` the sum of its `terms`, and
/// `table` the power of one of its `levels`.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(examples("power_law"))]
pub(crate) enum CostType {
    PowerLaw,
    Polynomial,
    Table,
}

/// One summand of a polynomial: `coefficient` · speed ^ `exponent`.
#[derive(Debug, Clone, Copy, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Term {
    /// The term's draw at speed 1.
    #[schema(minimum = 0, examples(0.5))]
    pub coefficient: f64,
    /// Need not be whole.
    #[schema(minimum = 1, examples(3))]
    pub exponent: f64,
}

/// One row of a table.
#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Level {
    /// Work done in a unit of time.
    #[schema(exclusive_minimum = 0, examples(2.4))]
    pub speed: f64,
    /// The draw at that speed.
    #[schema(minimum = 0, examples(95))]
    pub power: f64,
    /// The setting that gives this speed, for the answer to repeat. A JSON integer is read as its
    /// digits.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples("2400000"))]
    pub label: Option<String>,
}
