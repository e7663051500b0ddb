//! What `/v1/solve` answers.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{ShadowPrice, SleepPeriod, Summary};

/// The schedule of least energy, or with `energy_prices` of least bill, and its proof. The same
/// problem always gives the same bytes, unless `summary.stopped_early` is true.
#[derive(Debug, Serialize, Deserialize, ToSchema)]
pub(crate) struct Schedule {
    pub solver: SolverUsed,
    pub status: ScheduleStatus,
    /// Energy of the jobs plus `idle_energy`.
    #[schema(minimum = 0, examples(17))]
    pub energy: f64,
    /// Energy of the machines that are available and run nothing, asleep or awake.
    #[schema(minimum = 0, examples(0))]
    pub idle_energy: f64,
    /// No schedule of these jobs takes less energy, or with `energy_prices` has a lower bill.
    /// Follows from the jobs' `time_price` or `work_price`, or from `shadow_prices`. A late job
    /// counts as due at its `finish`.
    #[schema(examples(17))]
    pub lower_bound: f64,
    /// (`energy` − `lower_bound`) ÷ `energy`. With `energy_prices`, (`bill` − `lower_bound`) ÷ the
    /// bill with every price taken as positive.
    #[schema(examples(0))]
    pub gap: f64,
    /// The jobs that run, in the request's order.
    pub jobs: Vec<JobPlan>,
    /// With `on_infeasible` `drop` or `late`, the jobs left out of `jobs`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub unscheduled: Option<Vec<Unscheduled>>,
    /// Every machine, in the request's order. Absent with `include_segments: false`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub machines: Option<Vec<MachinePlan>>,
    pub summary: Summary,
    /// With `energy_prices`: the jobs' bills plus `idle_bill`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples(12))]
    pub bill: Option<f64>,
    /// With `energy_prices`: what `idle_energy` costs.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples(0))]
    pub idle_bill: Option<f64>,
    /// Without preemption: prices that prove `lower_bound` where the jobs' own do not. They are
    /// disjoint, in time order, and 0 where none is listed.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub shadow_prices: Option<Vec<ShadowPrice>>,
}

/// `optimal`: `gap` is at most 1e-9. `feasible`: every rule holds, and `gap` is the most that a
/// better plan could save.
#[derive(Debug, Clone, Copy, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(examples("optimal"))]
pub(crate) enum ScheduleStatus {
    Optimal,
    Feasible,
}

impl From<crate::Status> for ScheduleStatus {
    fn from(status: crate::Status) -> Self {
        match status {
            crate::Status::Optimal => Self::Optimal,
            crate::Status::Feasible => Self::Feasible,
        }
    }
}

/// The algorithm that ran.
#[derive(Debug, Clone, Copy, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(examples("single_machine"))]
pub(crate) enum SolverUsed {
    SingleMachine,
    ParallelJobDependent,
    ParallelCommonCost,
    Batch,
}

impl From<crate::Solver> for SolverUsed {
    fn from(solver: crate::Solver) -> Self {
        match solver {
            crate::Solver::SingleMachine => Self::SingleMachine,
            crate::Solver::ParallelJobDependent => Self::ParallelJobDependent,
            crate::Solver::ParallelCommonCost => Self::ParallelCommonCost,
            crate::Solver::Batch => Self::Batch,
        }
    }
}

/// How one job runs.
#[derive(Debug, Serialize, Deserialize, ToSchema)]
pub(crate) struct JobPlan {
    /// The job's id.
    #[schema(examples("backup"))]
    pub id: String,
    /// Work ÷ `processing_time`. For a job on two table levels this is their mean.
    #[schema(exclusive_minimum = 0, examples(0.5))]
    pub speed: f64,
    /// Machine time, summed over machines.
    #[schema(exclusive_minimum = 0, examples(8))]
    pub processing_time: f64,
    /// Energy drawn while the job runs.
    #[schema(minimum = 0, examples(1))]
    pub energy: f64,
    /// Start of its first segment.
    #[schema(examples(0))]
    pub start: f64,
    /// End of its last segment.
    #[schema(examples(10))]
    pub finish: f64,
    /// Energy that one more unit of machine time would save this job. With `energy_prices`, the
    /// mean worth of a unit of machine time while it runs.
    #[schema(minimum = 0, examples(0.25))]
    pub time_price: f64,
    /// With `energy_prices`: what its `energy` costs.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples(12))]
    pub bill: Option<f64>,
    /// With `energy_prices`: what one more unit of its work would add to the bill.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples(12))]
    pub work_price: Option<f64>,
    /// The label of its table level, if it uses only one.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples("2400000"))]
    pub label: Option<String>,
    /// `finish` less the job's deadline, where that is positive.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, exclusive_minimum = 0, examples(2))]
    pub lateness: Option<f64>,
    /// With `now` and without preemption: the ids of its machines.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples("0"))]
    pub machines: Option<Vec<String>>,
}

/// A job that was left out.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, ToSchema)]
pub(crate) struct Unscheduled {
    /// The job's id.
    #[schema(examples("reindex"))]
    pub id: String,
    /// Why it does not fit, for a person to read.
    #[schema(examples("no machine is available in its window"))]
    pub reason: String,
}

/// What one machine does.
#[derive(Debug, Serialize, Deserialize, ToSchema)]
pub(crate) struct MachinePlan {
    /// The machine's id.
    #[schema(examples("0"))]
    pub id: String,
    /// In time order in an answer; in any order for `/v1/verify`.
    pub segments: Vec<Segment>,
    /// With `sleep`: when the machine sleeps, ordered as `segments` are.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub sleeps: Option<Vec<SleepPeriod>>,
}

/// A stretch of time in which one machine runs one job at one speed.
#[derive(Debug, Serialize, Deserialize, ToSchema)]
pub(crate) struct Segment {
    /// The job's id.
    #[schema(examples("backup"))]
    pub job: String,
    /// When the stretch begins.
    #[schema(examples(0))]
    pub start: f64,
    /// When it ends.
    #[schema(examples(4))]
    pub end: f64,
    /// The speed to set.
    #[schema(examples(0.5))]
    pub speed: f64,
    /// The label of the table level with that speed. `/v1/verify` goes by `speed` alone.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples("2400000"))]
    pub label: Option<String>,
}
