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
    /// When it must be done; later than `release`, unless jobs may be dropped or late. With
    /// `on_infeasible: "late"`, a deadline at or before `release` means as soon as possible.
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
    /// Higher goes first when jobs are dropped or late. Default: 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples(10))]
    pub priority: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub hint: Option<Hint>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub running: Option<Running>,
    /// The ids of the jobs that must have ended before it starts. Only without preemption. A job
    /// that follows a dropped one is dropped too.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples("report"))]
    pub after: Option<Vec<String>>,
}

/// Where today's plan, or a log, has a job. If the hints are a valid plan without preemption, the
/// answer is no worse. A hint that does not fit is no error. With `on_infeasible: "late"`, one that
/// fits is a promise: only a higher `priority` makes the job end after both its deadline and its
/// hinted end.
#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Hint {
    /// When the job starts there.
    #[schema(examples(0))]
    pub start: f64,
    /// Its speed there. Default: its top speed.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, exclusive_minimum = 0, examples(2.4))]
    pub speed: Option<f64>,
    /// The ids of its machines there. It keeps them while it keeps its start, unless no valid plan
    /// does.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples("0"))]
    pub machines: Option<Vec<String>>,
}

/// Says that a job has begun. A plan without preemption goes on with it at `now`, or else at its
/// `release`, and never drops or moves it. Without `since`, the job's `work` is what is left.
#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Running {
    /// The speed that it keeps. Default: its top speed with `since`, and otherwise any.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, exclusive_minimum = 0, examples(2.4))]
    pub speed: Option<f64>,
    /// The ids of the machines that it keeps, as many as its `max_parallelism`. Default: any.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples("0"))]
    pub machines: Option<Vec<String>>,
    /// When it started; needs `now`. Its `work` is then the whole job's, and the answer's figures
    /// are of the rest. A job that has used its work up is taken to need a tenth of it more.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples(0))]
    pub since: Option<f64>,
}
