//! Jobs as requests spell them.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::Cost;

/// Work to be done within a window. With preemption it may be interrupted and moved at no cost.
#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Job {
    /// Unique among the jobs. A JSON integer is read as its digits.
    #[schema(examples("backup"))]
    pub id: String,
    /// The earliest time it may run.
    #[schema(examples(0))]
    pub release: f64,
    /// When it must be done; later than `release`, unless jobs may be dropped.
    #[schema(examples(10))]
    pub deadline: f64,
    /// Its run time at speed 1, summed over the machines it uses. Above 0, unless the job is dropped
    /// for its empty window.
    #[schema(minimum = 0, examples(4))]
    pub work: f64,
    /// Its own cost function; not together with `cost_profile`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub cost: Option<Cost>,
    /// A name from `cost_profiles`; not together with `cost`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples("gpu"))]
    pub cost_profile: Option<String>,
    /// How many machines it may use at once. With preemption it may use fewer, not in step, and
    /// more than there are means all. Without, it takes exactly so many. Default: 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, minimum = 1, examples(2))]
    pub max_parallelism: Option<usize>,
    /// Higher is kept first when jobs are dropped. Default: 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples(10))]
    pub priority: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub hint: Option<Hint>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub running: Option<Running>,
}

/// Where today's plan, or a log, has a job. If the hints are a valid plan without preemption, the
/// answer is no worse. A hint that does not fit is no error.
#[derive(Debug, Clone, Copy, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Hint {
    /// When the job starts there.
    #[schema(examples(0))]
    pub start: f64,
    /// Its speed there. Default: its top speed.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, exclusive_minimum = 0, examples(2.4))]
    pub speed: Option<f64>,
}

/// Says that a job has begun, so that a plan without preemption starts it at its release. Its
/// `release` is then the present, and its `work` what is left.
#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Running {
    /// The speed that it keeps. Default: any.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, exclusive_minimum = 0, examples(2.4))]
    pub speed: Option<f64>,
    /// The ids of the machines that it keeps, as many as its `max_parallelism`. Default: any.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples("0"))]
    pub machines: Option<Vec<String>>,
}
