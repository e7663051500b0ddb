//! What `/v1/solve` takes.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use utoipa::openapi::Ref;
use utoipa::openapi::schema::{AdditionalProperties, Object, ObjectBuilder};

use super::{Cost, Job, Machines, PowerCap, PriceStep, Sleep, examples};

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
    /// Draw of an available machine that runs nothing, counted from `now` or the first release to
    /// the last deadline or finish. Default: 0.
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
    /// Whether the answer has `machines`. Without them, the width of jobs costs neither time nor
    /// memory. Default: true.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples(true))]
    pub include_segments: Option<bool>,
    /// Lowers the server's time limit for this request. Time in the queue counts.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, value_type = Option<i64>, minimum = 1, examples(5000))]
    pub time_limit_ms: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub units: Option<Units>,
    /// Makes the plan one of least bill instead of least energy. The steps come in any order, must
    /// not overlap, and must cover the first release to the last deadline. With `now` they need
    /// only begin by then: past the last step, the price is the mean of all steps by length. With
    /// preemption, all jobs must share one cost function.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub energy_prices: Option<Vec<PriceStep>>,
    /// With false, each job runs once, without a pause, at one speed, on exactly `max_parallelism`
    /// machines that it keeps. That plan is searched for, and `gap` says how good it is.
    /// Default: true.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples(true))]
    pub preemption: Option<bool>,
    /// Only without preemption. Of overlapping caps the lowest counts.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub power_caps: Option<Vec<PowerCap>>,
    /// A factor on the steps that the search for a plan without preemption may take. Default: 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, exclusive_minimum = 0, examples(1))]
    pub effort: Option<f64>,
    /// The present, for a cluster that is running. Nothing starts earlier.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples(0))]
    pub now: Option<f64>,
    /// Without preemption, hinted jobs move only to be less late, or if the bill falls by this
    /// share of what they cost, with every price taken as positive. Default: 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, minimum = 0, examples(0.01))]
    pub min_gain: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub sleep: Option<Sleep>,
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

/// What the numbers are measured in. Changes no number: `summary.in_units` and charts use it to give
/// kilowatt-hours, money and kilograms.
#[derive(Debug, Clone, Default, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Units {
    /// The unit of time.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples("s"))]
    pub time: Option<String>,
    /// The unit of power.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples("W"))]
    pub power: Option<String>,
    /// The unit of `energy_prices`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples("EUR/MWh"))]
    pub price: Option<String>,
    /// The zone in which times that are Unix seconds are printed as dates: a name or an offset.
    /// The default is UTC.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples("Europe/Berlin"))]
    pub time_zone: Option<String>,
}

/// The algorithm to use. `auto`, the default, picks the best that fits. `single_machine` needs one
/// machine, `parallel_common_cost` one cost function for all jobs, and `parallel_job_dependent`
/// takes any problem with preemption; `batch` is the one for `preemption: false`. One that does not
/// fit is refused.
#[derive(Debug, Clone, Copy, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(examples("auto"))]
pub(crate) enum SolverChoice {
    Auto,
    SingleMachine,
    ParallelJobDependent,
    ParallelCommonCost,
    Batch,
}

impl From<SolverChoice> for Option<crate::Solver> {
    fn from(choice: SolverChoice) -> Self {
        match choice {
            SolverChoice::Auto => None,
            SolverChoice::SingleMachine => Some(crate::Solver::SingleMachine),
            SolverChoice::ParallelJobDependent => Some(crate::Solver::ParallelJobDependent),
            SolverChoice::ParallelCommonCost => Some(crate::Solver::ParallelCommonCost),
            SolverChoice::Batch => Some(crate::Solver::Batch),
        }
    }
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

impl From<Engine> for crate::Engine {
    fn from(engine: Engine) -> Self {
        match engine {
            Engine::Auto => Self::Auto,
            Engine::Network => Self::Network,
        }
    }
}

/// What to do when not every job fits: `reject`, the default, answers 422; `drop` schedules
/// the rest and lists the jobs left out in `unscheduled`; `late` plans every job that is no wider
/// than the cluster, and ends those that cannot keep their deadlines as early as it can. With
/// `late`, every job needs a top speed.
#[derive(Debug, Clone, Copy, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(examples("reject"))]
pub(crate) enum OnInfeasible {
    Reject,
    Drop,
    Late,
}

impl From<OnInfeasible> for crate::OnInfeasible {
    fn from(choice: OnInfeasible) -> Self {
        match choice {
            OnInfeasible::Reject => Self::Reject,
            OnInfeasible::Drop => Self::Drop,
            OnInfeasible::Late => Self::Late,
        }
    }
}
