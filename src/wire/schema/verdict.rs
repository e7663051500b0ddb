//! What `/v1/verify` takes and answers.

use serde::Serialize;
use utoipa::ToSchema;

use super::{MachinePlan, Problem, examples};

/// A problem and a schedule to hold against it.
#[derive(Debug, Serialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(examples(examples::verification))]
pub(crate) struct Verification {
    pub problem: Problem,
    /// The schedule, in the form of an answer's `machines`. Idle machines may be left out.
    /// Unknown fields of a machine or a segment are passed over.
    pub machines: Vec<MachinePlan>,
}

/// Whether a schedule is valid, and how far it is from the least energy or bill.
#[derive(Debug, Serialize, ToSchema)]
pub(crate) struct Verdict {
    /// Whether the schedule breaks no rule.
    #[schema(examples(true))]
    pub valid: bool,
    /// Energy of the schedule, idle machines included. Absent where a segment runs at a speed
    /// whose power is unknown, or the sum overflows.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples(20))]
    pub energy: Option<f64>,
    /// Least energy for all jobs but the `unscheduled`. Absent where they do not fit, where 64-bit
    /// floats cannot carry their optimum through, and with `energy_prices`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples(17))]
    pub optimal_energy: Option<f64>,
    /// `energy` − `optimal_energy`, or with `energy_prices` `bill` − `optimal_bill`. It is 0 where
    /// only rounding puts a valid schedule below the optimum.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples(3))]
    pub excess: Option<f64>,
    /// How many violations there are in all.
    #[schema(examples(0))]
    pub violation_count: usize,
    /// The first thousand violations.
    #[schema(max_items = 1000)]
    pub violations: Vec<Violation>,
    /// The ids of the jobs that never run, where `on_infeasible` allows that.
    #[schema(examples("reindex"))]
    pub unscheduled: Vec<String>,
    /// With `energy_prices`: what `energy` costs.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples(27))]
    pub bill: Option<f64>,
    /// With `energy_prices`: the least bill, as `optimal_energy` is the least energy without them.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples(12))]
    pub optimal_bill: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub relaxation: Option<Relaxation>,
}

/// Present where the optimum is that of an easier problem, so that `excess` is the most that a
/// better plan could save. `preemption`: jobs may be preempted, and caps, running jobs and `after`
/// bind nothing. `costs_apart`, for prices with several cost functions: besides, the jobs of each cost
/// function have all machines to themselves, without outages. `free_sleep`, which with `sleep` the
/// others include: going down and coming up cost nothing.
#[derive(Debug, Clone, Copy, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(examples("preemption"))]
pub(crate) enum Relaxation {
    Preemption,
    CostsApart,
    FreeSleep,
}

impl From<crate::Relaxation> for Relaxation {
    fn from(relaxation: crate::Relaxation) -> Self {
        match relaxation {
            crate::Relaxation::Preemption => Self::Preemption,
            crate::Relaxation::CostsApart => Self::CostsApart,
            crate::Relaxation::FreeSleep => Self::FreeSleep,
        }
    }
}

/// One broken rule.
#[derive(Debug, Clone, Serialize, ToSchema)]
pub(crate) struct Violation {
    pub kind: ViolationKind,
    /// The job's id; empty for `idle_over_power_cap` and for the rules of sleep.
    #[schema(examples("report"))]
    pub job: String,
    /// The machine's id. Absent where no single machine is at fault.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples("0"))]
    pub machine: Option<String>,
    /// When the violation begins; the job's deadline where its total work is wrong.
    #[schema(examples(6))]
    pub time: f64,
    /// How far the rule is missed, in the unit that `kind` gives.
    #[schema(minimum = 0, examples(0.5))]
    pub amount: f64,
    /// The same for a person to read.
    #[schema(examples("job \"report\" runs past its deadline"))]
    pub message: String,
}

/// The rule that is broken. `amount` is a speed for `speed_not_allowed`, `speed_changes` and
/// `running_job_changes_speed`; a count of machines for `too_many_machines`, `too_few_machines` and
/// `running_job_moved`; work for `work_missing` and `work_exceeded`; a power for `over_power_cap`
/// and `idle_over_power_cap`; energy or money for `wasteful_gap`; and otherwise a time.
#[derive(Debug, Clone, Copy, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(examples("after_deadline"))]
pub(crate) enum ViolationKind {
    UnknownJob,
    UnknownMachine,
    EmptySegment,
    BeforeRelease,
    AfterDeadline,
    InOutage,
    Overlap,
    SpeedNotAllowed,
    TooManyMachines,
    SpeedChanges,
    WorkMissing,
    WorkExceeded,
    NotOneBlock,
    TooFewMachines,
    RunningJobPaused,
    RunningJobChangesSpeed,
    RunningJobMoved,
    OverPowerCap,
    IdleOverPowerCap,
    BeforeEarlierJob,
    SleepOutsideGap,
    SleepTooShort,
    AwakeTooSoon,
    WastefulGap,
}

impl From<crate::ViolationKind> for ViolationKind {
    fn from(kind: crate::ViolationKind) -> Self {
        use crate::ViolationKind as Found;
        match kind {
            Found::EmptySegment => Self::EmptySegment,
            Found::BeforeRelease => Self::BeforeRelease,
            Found::AfterDeadline => Self::AfterDeadline,
            Found::InOutage => Self::InOutage,
            Found::Overlap => Self::Overlap,
            Found::SpeedNotAllowed => Self::SpeedNotAllowed,
            Found::TooManyMachines => Self::TooManyMachines,
            Found::SpeedChanges => Self::SpeedChanges,
            Found::WorkMissing => Self::WorkMissing,
            Found::WorkExceeded => Self::WorkExceeded,
            Found::NotOneBlock => Self::NotOneBlock,
            Found::TooFewMachines => Self::TooFewMachines,
            Found::RunningJobPaused => Self::RunningJobPaused,
            Found::RunningJobChangesSpeed => Self::RunningJobChangesSpeed,
            Found::RunningJobMoved => Self::RunningJobMoved,
            Found::OverPowerCap => Self::OverPowerCap,
            Found::IdleOverPowerCap => Self::IdleOverPowerCap,
            Found::BeforeEarlierJob => Self::BeforeEarlierJob,
            Found::SleepOutsideGap => Self::SleepOutsideGap,
            Found::SleepTooShort => Self::SleepTooShort,
            Found::AwakeTooSoon => Self::AwakeTooSoon,
            Found::WastefulGap => Self::WastefulGap,
        }
    }
}
