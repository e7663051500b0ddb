//! What a check of a schedule finds.

/// Whether a schedule is valid, and how far it is from the least energy or bill.
/// Every number is finite.
#[derive(Debug, Clone, PartialEq, Default)]
#[non_exhaustive]
pub struct Verdict {
    /// The first thousand violations: those of each machine, of each job, of the sleeps, and of
    /// the power caps.
    pub violations: Vec<Violation>,
    /// How many violations there are in all.
    pub violation_count: usize,
    /// Energy of the schedule, idle machines included; `None` where a segment runs at a speed
    /// whose power is unknown, or the sum overflows.
    pub energy: Option<f64>,
    /// Least energy for all jobs but the `unscheduled`; `None` where they do not fit, where `f64`
    /// cannot carry their optimum through, and with energy prices.
    pub optimal_energy: Option<f64>,
    /// With energy prices: what `energy` costs.
    pub bill: Option<f64>,
    /// With energy prices: the least bill, as `optimal_energy` is the least energy without them.
    pub optimal_bill: Option<f64>,
    /// Where the optimum is that of an easier problem, which. It is then a lower bound, and
    /// `excess` the most that a better schedule could save.
    pub relaxation: Option<Relaxation>,
    /// `energy` − `optimal_energy`, or with energy prices `bill` − `optimal_bill`. It is 0 where
    /// only rounding puts a valid schedule below the optimum.
    pub excess: Option<f64>,
    /// Positions of the jobs that never run, where the options allow dropping.
    pub unscheduled: Vec<usize>,
}

impl Verdict {
    pub(crate) const MOST_LISTED: usize = 1000;

    /// Whether the schedule breaks no rule.
    pub fn is_valid(&self) -> bool {
        self.violation_count == 0
    }

    pub(super) fn report(&mut self, violation: Violation) {
        self.violation_count += 1;
        if self.violations.len() < Self::MOST_LISTED {
            // The difference of two finite times can overflow, and `min` also drops NaN.
            let amount = violation.amount.min(f64::MAX);
            self.violations.push(Violation {
                amount,
                ..violation
            });
        }
    }
}

/// An easier problem whose optimum can be proved without a search.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Relaxation {
    /// Jobs may be preempted; power caps, running jobs and their order bind nothing.
    Preemption,
    /// For energy prices with several cost functions: as `Preemption`, and the jobs of each cost
    /// function have all machines to themselves, without outages.
    CostsApart,
    /// A machine without a job draws a sleeping one's power, or at a negative price the most that
    /// it can. With [`Sleep`](crate::Sleep), the other relaxations include this one.
    FreeSleep,
}

/// One broken rule.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Violation {
    /// The rule, which also gives `amount` its unit.
    pub kind: ViolationKind,
    /// Position of the job in the problem; 0 for a kind that is not about a job.
    pub job: usize,
    /// The machine; `None` where no single one is at fault.
    pub machine: Option<usize>,
    /// When the violation begins; the job's deadline where its total work is wrong.
    pub time: f64,
    /// How far the rule is missed; never negative.
    pub amount: f64,
}

/// The rules of a valid schedule. Each displays as a phrase about the job, and those of sleep as
/// one about the machine.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ViolationKind {
    /// Amount: start − end. The segment is otherwise ignored.
    #[error("has a segment that does not end after it starts")]
    EmptySegment,
    /// Amount: how early the segment starts.
    #[error("starts before its release")]
    BeforeRelease,
    /// Amount: how late the segment ends.
    #[error("runs past its deadline")]
    AfterDeadline,
    /// Amount: the time inside the first outage that the segment meets.
    #[error("runs on a machine that is unavailable")]
    InOutage,
    /// Amount: the time shared with segments that started earlier.
    #[error("runs on a machine that is already busy")]
    Overlap,
    /// Amount: the distance to the nearest allowed speed.
    #[error("runs at a speed that its cost function does not allow")]
    SpeedNotAllowed,
    /// Amount: the machines beyond its `max_parallelism`.
    #[error("runs on more machines at once than it may use")]
    TooManyMachines,
    /// Amount: the distance from its first speed.
    #[error("changes speed although one speed per job is asked for")]
    SpeedChanges,
    /// Amount: the work left undone.
    #[error("does not finish its work")]
    WorkMissing,
    /// Amount: the work done beyond the job's.
    #[error("runs for more work than it has")]
    WorkExceeded,
    /// Amount: how far the segment's start or end is from that of the job's first.
    #[error("does not run as one block, with the same start and end on all its machines")]
    NotOneBlock,
    /// Amount: the machines short of its `max_parallelism`.
    #[error("runs on fewer machines than it takes without preemption")]
    TooFewMachines,
    /// Amount: the time from its release to its start.
    #[error("is running, but does not go on at its release")]
    RunningJobPaused,
    /// Amount: the distance from the speed that it has.
    #[error("is running, but does not keep its speed")]
    RunningJobChangesSpeed,
    /// Amount: the machines that are not its own.
    #[error("is running, but does not keep its machines")]
    RunningJobMoved,
    /// One for each unbroken stretch above the caps; the job is the one that started last of those
    /// that run as it begins. Amount: the most by which the draw passes the cap.
    #[error("runs while the total draw is above a power cap")]
    OverPowerCap,
    /// As `OverPowerCap`, for a stretch that begins while no job runs. `job` is then 0.
    #[error("is not at fault: the idle machines alone draw more than a power cap")]
    IdleOverPowerCap,
    /// Amount: the time until the last of them ends, or if one never runs, until this job does.
    #[error("starts before the jobs that it follows have ended")]
    BeforeEarlierJob,
    /// The sleep is empty, passes the plan's start or end, or meets a segment, an outage or another
    /// sleep; or the problem lets no machine sleep. Amount: its length. It is otherwise ignored.
    #[error("sleeps while it is not free to")]
    SleepOutsideGap,
    /// Amount: the time that the sleep lacks. It is otherwise ignored.
    #[error("has a sleep that is too short to go down and come up, or below the least time")]
    SleepTooShort,
    /// Amount: the time that it takes to come up.
    #[error("is asleep when the plan begins, but has no sleep from then in which to come up")]
    AwakeTooSoon,
    /// Only without power caps. Amount: the energy, or with energy prices the money, that is wasted.
    #[error("spends more between two jobs than staying awake or sleeping throughout would")]
    WastefulGap,
}
