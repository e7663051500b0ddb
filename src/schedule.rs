//! What the caller gets back.

use std::ops::Range;

use crate::Solver;

/// A schedule of least energy, or with energy prices of least bill, and its proof.
/// Every number is finite.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Schedule {
    /// The solver that ran.
    pub solver: Solver,
    /// Whether the schedule is proved to be the best.
    pub status: Status,
    /// Energy of the jobs plus `idle_energy`.
    pub energy: f64,
    /// Energy of the machines that are up and run nothing.
    pub idle_energy: f64,
    /// With energy prices: the jobs' bills plus `idle_bill`.
    pub bill: Option<f64>,
    /// With energy prices: what `idle_energy` costs.
    pub idle_bill: Option<f64>,
    /// No schedule of these jobs takes less energy, or with energy prices has a lower bill.
    /// Computed from the jobs' prices or the `shadow_prices` alone.
    pub lower_bound: f64,
    /// (`energy` − `lower_bound`) ÷ `energy`. With energy prices, (`bill` − `lower_bound`) ÷ the
    /// bill with every price taken as positive.
    pub gap: f64,
    /// The jobs that run, in the problem's order.
    pub jobs: Vec<JobPlan>,
    /// For each machine, its segments in time order. Empty if the options ask for no segments.
    pub machines: Vec<Vec<Segment>>,
    /// With [`now`](crate::Problem::set_now) and without preemption: the machines of each of
    /// `jobs`, ascending. Otherwise empty.
    pub job_machines: Vec<Vec<usize>>,
    /// With [`Sleep`](crate::Sleep): the sleeps of each of `machines`, in time order. Otherwise empty.
    pub sleeps: Vec<Vec<SleepPeriod>>,
    /// The jobs that were dropped, in the problem's order.
    pub unscheduled: Vec<Dropped>,
    /// Figures on the whole schedule.
    pub summary: Summary,
    /// How often the published algorithm took over from the fast engine.
    pub engine_takeovers: usize,
    /// Without preemption: prices on machines and power that prove `lower_bound` where the jobs'
    /// own do not. Disjoint, and in time order.
    pub shadow_prices: Vec<ShadowPrice>,
    /// What the machines run, without saying which runs what. Present whether or not segments are.
    pub(crate) spans: Vec<Span>,
    /// With [`Sleep`](crate::Sleep): all the time in which machines are up and run nothing, in no
    /// order. Present whether or not segments are.
    pub(crate) rests: Vec<Rest>,
    /// What `lower_bound` was made from.
    pub(crate) bound: Bound,
}

/// One sleep of one machine.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct SleepPeriod {
    /// When the machine is told to go down.
    pub start: f64,
    /// When it is up again, or else the plan's end.
    pub end: f64,
}

impl SleepPeriod {
    /// A sleep in a schedule made elsewhere.
    pub fn new(start: f64, end: f64) -> Self {
        Self { start, end }
    }
}

/// What is proved of a schedule.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The gap is at most 10⁻⁹.
    Optimal,
    /// Every rule holds, and the gap is the most that a better schedule could save.
    Feasible,
}

/// What scarce machines and capped power are worth from `start` to `end`.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct ShadowPrice {
    /// When the prices begin to hold.
    pub start: f64,
    /// When they end.
    pub end: f64,
    /// λ ≥ 0, for a unit of machine time.
    pub machine: f64,
    /// ν ≥ 0, for a unit of energy drawn under a cap.
    pub power: f64,
}

/// A lower bound on the energy or bill, less what the machines would take with no jobs at all.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(crate) struct Bound {
    pub value: f64,
    /// How far rounding can lift it above the optimum.
    pub rounding: f64,
}

impl Bound {
    /// For a plan whose work fits only by the tolerance: it has not paid for what it lacks, which
    /// at the bound's prices is worth `worth`, and so it may undercut the bound by that much.
    pub fn forgiving(self, worth: f64) -> Self {
        let rounding = self.rounding + worth.max(0.0);
        Self { rounding, ..self }
    }
}

/// A stretch of time in which a job runs at one speed on a number of machines that are not named.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Span {
    pub start: f64,
    pub end: f64,
    pub speed: f64,
    /// The draw of each of its machines.
    pub power: f64,
    /// Position of the job in the problem.
    pub job: u32,
    pub machines: u32,
}

/// The whole time between two jobs or outages of some machines, awake or asleep throughout.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Rest {
    pub start: f64,
    pub end: f64,
    pub machines: Range<u32>,
    pub is_asleep: bool,
    /// The machines were asleep before the plan began, so they need not go down.
    pub was_off: bool,
    /// A sleep would not end by coming up, as at the end of the plan.
    pub stays_off: bool,
}

impl Rest {
    /// A rest in a plan that ends at `last`.
    pub fn awake((start, end): (f64, f64), machines: Range<u32>, was_off: bool, last: f64) -> Self {
        Self {
            start,
            end,
            machines,
            is_asleep: false,
            was_off,
            stays_off: end >= last,
        }
    }

    pub fn with_sleep(&self, is_asleep: bool) -> Self {
        Self {
            is_asleep,
            ..self.clone()
        }
    }
}

/// How one job runs.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct JobPlan {
    /// Position of the job in the problem.
    pub job: usize,
    /// Work ÷ `processing_time`.
    pub speed: f64,
    /// Machine time, summed over machines.
    pub processing_time: f64,
    /// Energy drawn while the job runs.
    pub energy: f64,
    /// Start of its first segment.
    pub start: f64,
    /// End of its last segment.
    pub finish: f64,
    /// Energy that one more unit of machine time would save this job. With energy prices, the mean
    /// worth of a unit of machine time while it runs.
    pub time_price: f64,
    /// With energy prices: what its `energy` costs.
    pub bill: Option<f64>,
    /// With energy prices: what one more unit of its work would add to the bill.
    pub work_price: Option<f64>,
    /// `finish` less the job's deadline, where that is positive.
    pub lateness: Option<f64>,
}

/// A stretch of time in which one machine runs one job at one speed.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Segment {
    /// Position of the job in the problem.
    pub job: usize,
    /// When the stretch begins.
    pub start: f64,
    /// When it ends.
    pub end: f64,
    /// The machine's speed.
    pub speed: f64,
}

impl Segment {
    /// A segment of a schedule made elsewhere.
    pub fn new(job: usize, start: f64, end: f64, speed: f64) -> Self {
        Self {
            job,
            start,
            end,
            speed,
        }
    }
}

/// A job that was left out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dropped {
    /// Position of the job in the problem.
    pub job: usize,
    /// Why it does not fit.
    pub reason: DropReason,
}

/// Why a job was left out.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DropReason {
    /// No machine is up at any time in its window.
    #[error("no machine is available in its window")]
    NoMachine,
    /// Its window is too short even with no other job.
    #[error("its window is too short for its work even at top speed with no other job")]
    WindowTooShort,
    /// It would fit alone, but not beside the kept jobs of its own or higher priority.
    #[error("it does not fit at top speed beside the kept jobs of its own or higher priority")]
    Crowded,
    /// Its deadline is not after its release.
    #[error("its deadline is not after its release")]
    EmptyWindow,
    /// Without preemption: it takes more machines at once than there are.
    #[error("it needs more machines at once than the cluster has")]
    TooWide,
    /// Without preemption: outages leave it no block, even with no other job.
    #[error("too few machines stay up for its whole run anywhere in its window")]
    TooFewMachines,
    /// Without preemption: the power caps leave it no block, even with no other job.
    #[error("it would pass a power cap at any speed and start, even with no other job")]
    PowerCap,
    /// Without preemption: idle machines pass a cap, and this job is among those that draw less.
    #[error("idle machines pass a power cap, and no way was found to lower the draw by running it")]
    CapBelowIdle,
    /// Without preemption: it has begun, and an outage would cut it off.
    #[error("it is running, but its machines do not stay up until it is done")]
    CannotContinue,
    /// Without preemption: it would fit alone. A plan that has room for it may exist.
    #[error("the search found no room for it beside the other jobs; a plan may still exist")]
    NoRoomFound,
    /// It must wait for a job that is left out.
    #[error("it follows a job that is left out")]
    FollowsDropped,
    /// The jobs that it follows end too late for it, even at top speed.
    #[error("the jobs that it follows cannot end in time for it, even at top speed")]
    ChainTooLong,
    /// Without preemption: it has begun, and the speed that it keeps is too low for its deadline.
    #[error("it is running, and at its `running.speed` it ends after its deadline")]
    PinnedSpeed,
    /// Without preemption: it would fit alone, but not beside the jobs that have begun.
    #[error("the running jobs leave it too few machines or too little power in its window")]
    BesideRunning,
    /// Without preemption: it and another running job name the same machine.
    #[error("it and another running job are on the same machine at once")]
    SharesMachine,
    /// Without preemption: it is one of the running jobs that together take more than the cluster.
    #[error("it is running, and the running jobs take more machines than there are")]
    TooManyRunning,
}

/// Figures on a whole schedule.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub struct Summary {
    /// Segments on all machines.
    pub segments: usize,
    /// Times a job was taken off a machine and resumed later or elsewhere.
    pub preemptions: usize,
    /// The preemptions after which the job resumed on another machine.
    pub migrations: usize,
    /// Highest speed of any segment.
    pub peak_speed: f64,
    /// Highest total draw at any instant, idle machines included.
    pub peak_power: f64,
    /// Busy share of the available machine time.
    pub utilization: f64,
    /// Energy with every job at its top speed, where every job has one.
    pub energy_at_max_speed: Option<f64>,
    /// Share of `energy_at_max_speed` that this schedule saves.
    pub savings: Option<f64>,
    /// With energy prices, where every job has a top speed: the bill if each ran at it from its
    /// hint, or else its release.
    pub baseline_bill: Option<f64>,
    /// The time limit ended the search for a plan without preemption; this is the best so far.
    pub stopped_early: bool,
    /// With [`Sleep`](crate::Sleep): how often a machine sleeps, over all machines.
    pub sleeps: Option<usize>,
}
