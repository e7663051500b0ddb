//! What `/v1/solve` answers.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// The least-energy schedule and its proof. The same problem always gives the same bytes.
#[derive(Debug, Serialize, Deserialize, ToSchema)]
pub(crate) struct Schedule {
    pub solver: SolverUsed,
    /// Energy of the jobs plus `idle_energy`.
    #[schema(minimum = 0, examples(17))]
    pub energy: f64,
    /// Energy of the machines that are up and run nothing.
    #[schema(minimum = 0, examples(0))]
    pub idle_energy: f64,
    /// No schedule of these jobs takes less energy. Follows from the jobs' `time_price` alone.
    #[schema(examples(17))]
    pub lower_bound: f64,
    /// (`energy` − `lower_bound`) ÷ `energy`: at most 1e-9, except with `one_speed_per_job`.
    #[schema(examples(0))]
    pub gap: f64,
    /// The jobs that run, in the request's order.
    pub jobs: Vec<JobPlan>,
    /// With `on_infeasible: "drop"`, the jobs left out of `jobs`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub unscheduled: Option<Vec<Unscheduled>>,
    /// Every machine, in the request's order. Absent with `include_segments: false`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub machines: Option<Vec<MachinePlan>>,
    pub summary: Summary,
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
    /// Energy that one more unit of machine time would save this job.
    #[schema(minimum = 0, examples(0.25))]
    pub time_price: f64,
}

/// A job that was dropped.
#[derive(Debug, Serialize, Deserialize, ToSchema)]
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
}

/// Figures on the whole schedule.
#[derive(Debug, Serialize, Deserialize, ToSchema)]
pub(crate) struct Summary {
    /// Segments on all machines.
    #[schema(examples(3))]
    pub segments: usize,
    /// Times a job was taken off a machine and resumed later or elsewhere.
    #[schema(examples(1))]
    pub preemptions: usize,
    /// The preemptions after which the job resumed on another machine.
    #[schema(examples(0))]
    pub migrations: usize,
    /// Highest speed of any segment.
    #[schema(minimum = 0, examples(2))]
    pub peak_speed: f64,
    /// Highest total draw at any instant, idle machines included.
    #[schema(minimum = 0, examples(8))]
    pub peak_power: f64,
    /// Busy share of the available machine time.
    #[schema(minimum = 0, examples(1))]
    pub utilization: f64,
    /// Energy with every job at its top speed. Present where every job has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, minimum = 0, examples(32))]
    pub energy_at_max_speed: Option<f64>,
    /// The fraction of `energy_at_max_speed` that this schedule saves.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples(0.46875))]
    pub savings: Option<f64>,
}

impl From<crate::Summary> for Summary {
    fn from(summary: crate::Summary) -> Self {
        Self {
            segments: summary.segments,
            preemptions: summary.preemptions,
            migrations: summary.migrations,
            peak_speed: summary.peak_speed,
            peak_power: summary.peak_power,
            utilization: summary.utilization,
            energy_at_max_speed: summary.energy_at_max_speed,
            savings: summary.savings,
        }
    }
}
