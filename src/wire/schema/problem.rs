//! What `/v1/solve` takes.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use utoipa::openapi::Ref;
use utoipa::openapi::schema::{AdditionalProperties, Object, ObjectBuilder};

use super::{Cost, Machines, examples};

/// Jobs to run on identical machines. Times are plain numbers in any one unit, and energy is
/// power times that unit. `null` in an optional field means absent; an unknown field is an error.
#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(examples(examples::problem))]
pub(crate) struct Problem {
    pub machines: Machines,
    /// The jobs; may be empty.
    pub jobs: Vec<Job>,
    /// The cost function of the jobs that name none. Default: power = speed³.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub cost: Option<Cost>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(schema_with = cost_profiles, required = false)]
    pub cost_profiles: Option<BTreeMap<String, Cost>>,
    /// Draw of an available machine that runs nothing, counted from the first release to the
    /// last deadline. Default: 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, minimum = 0, examples(0.25))]
    pub idle_power: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub solver: Option<SolverChoice>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub engine: Option<Engine>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub on_infeasible: Option<OnInfeasible>,
    /// Keeps every job on a single level of its table; `gap` then says what that may cost.
    /// Default: false.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples(false))]
    pub one_speed_per_job: Option<bool>,
    /// Whether the answer has `machines`. Default: true.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples(true))]
    pub include_segments: Option<bool>,
    /// Lowers the server's time limit for this request. Time in the queue counts.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, value_type = Option<i64>, minimum = 1, examples(5000))]
    pub time_limit_ms: Option<u64>,
}

/// By hand, since the derive would attach the example to the map's keys.
fn cost_profiles() -> Object {
    let cost = AdditionalProperties::RefOr(Ref::from_schema_name(Cost::name()).into());
    ObjectBuilder::new()
        .description(Some("Cost functions by name, for a job's `cost_profile`."))
        .additional_properties(Some(cost))
        .examples([serde_json::json!({"gpu": examples::cost()})])
        .build()
}

/// Work to be done within a window. It may be interrupted and moved at no cost.
#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Job {
    /// Unique among the jobs. A JSON integer is read as its digits.
    #[schema(examples("backup"))]
    pub id: String,
    /// The earliest time it may run.
    #[schema(examples(0))]
    pub release: f64,
    /// When it must be done; later than `release`.
    #[schema(examples(10))]
    pub deadline: f64,
    /// Its run time at speed 1, summed over the machines it uses.
    #[schema(exclusive_minimum = 0, examples(4))]
    pub work: f64,
    /// Its own cost function; not together with `cost_profile`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub cost: Option<Cost>,
    /// A name from `cost_profiles`; not together with `cost`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples("gpu"))]
    pub cost_profile: Option<String>,
    /// How many machines it may use at once; more than there are means all. It may use fewer, and
    /// its pieces are not gang-scheduled. Default: 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, minimum = 1, examples(2))]
    pub max_parallelism: Option<usize>,
    /// Higher is kept first when jobs are dropped. Default: 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples(10))]
    pub priority: Option<f64>,
}

/// The algorithm to use. `auto`, the default, picks the best that fits. `single_machine` needs one
/// machine, `parallel_common_cost` one cost function for all jobs, and `parallel_job_dependent`
/// takes any problem. One that does not fit is refused.
#[derive(Debug, Clone, Copy, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(examples("auto"))]
pub(crate) enum SolverChoice {
    Auto,
    SingleMachine,
    ParallelJobDependent,
    ParallelCommonCost,
}

/// `auto`, the default, is the fast engine. `network` runs only the published algorithms, which
/// reach the same energy more slowly.
#[derive(Debug, Clone, Copy, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(examples("auto"))]
pub(crate) enum Engine {
    Auto,
    Network,
}

/// What to do when not every job fits: `reject`, the default, answers 422 with a conflict; `drop`
/// schedules the rest and lists the jobs left out in `unscheduled`.
#[derive(Debug, Clone, Copy, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(examples("reject"))]
pub(crate) enum OnInfeasible {
    Reject,
    Drop,
}
