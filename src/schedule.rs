//! What the caller gets back.

use crate::Solver;

/// A least-energy schedule and its proof. Every number is finite.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Schedule {
    /// The solver that ran.
    pub solver: Solver,
    /// Energy of the jobs plus `idle_energy`.
    pub energy: f64,
    /// Energy of the machines that are up and run nothing.
    pub idle_energy: f64,
    /// No schedule of these jobs takes less energy; computed from the time prices alone.
    pub lower_bound: f64,
    /// (`energy` − `lower_bound`) ÷ `energy`.
    pub gap: f64,
    /// The jobs that run, in the problem's order.
    pub jobs: Vec<JobPlan>,
    /// For each machine, its segments in time order.
    pub machines: Vec<Vec<Segment>>,
    /// The jobs that were dropped, in the problem's order.
    pub unscheduled: Vec<Dropped>,
    /// Figures on the whole schedule.
    pub summary: Summary,
    /// How often the published algorithm took over from the fast engine.
    pub engine_takeovers: usize,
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
    /// Energy that one more unit of machine time would save this job.
    pub time_price: f64,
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
}
