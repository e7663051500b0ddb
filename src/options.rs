//! How to solve a problem.

use crate::{Job, Stop};

/// The three exact algorithms of Shioura, Shakhlevich and Strusevich, and the batch planner.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Solver {
    /// One machine, any costs: O(n²).
    SingleMachine,
    /// Any problem: O(n⁴).
    ParallelJobDependent,
    /// Any machines, one cost function for all jobs: O(n³).
    ParallelCommonCost,
    /// The search for plans without preemption, and the only solver for them.
    Batch,
}

/// How the solvers find their maximum flows.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Engine {
    /// The fast engine, with the published algorithm taking over if its step budget runs out.
    #[default]
    Auto,
    /// Only the published algorithms.
    Network,
}

/// What to do when not every job fits.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum OnInfeasible {
    /// Fail with [`Error::Infeasible`](crate::Error::Infeasible).
    #[default]
    Reject,
    /// Leave out the jobs that do not fit beside those of their own or higher priority.
    Drop,
    /// Plan every job that is no wider than the cluster. Those that cannot keep their deadlines
    /// end as early as they can. Every job needs a top speed.
    Late,
}

/// Settings of one [`solve`](crate::solve) call.
///
/// Large problems use the threads of the current `rayon` pool; the result does not depend on
/// their number.
#[derive(Debug, Clone)]
pub struct Options {
    pub(crate) solver: Option<Solver>,
    pub(crate) engine: Engine,
    pub(crate) on_infeasible: OnInfeasible,
    pub(crate) one_speed_per_job: bool,
    pub(crate) preemption: bool,
    pub(crate) effort: f64,
    pub(crate) min_gain: f64,
    pub(crate) segments: bool,
    /// If given, only the jobs whose window meets this time get segments.
    pub(crate) segments_within: Option<(f64, f64)>,
    pub(crate) max_price_pairs: usize,
    pub(crate) max_network_arcs: usize,
    pub(crate) max_segments: usize,
    pub(crate) stop: Stop,
}

impl Options {
    pub(crate) const DEFAULT_MAX_NETWORK_ARCS: usize = 50_000_000;
    pub(crate) const DEFAULT_MAX_SEGMENTS: usize = 20_000_000;
    pub(crate) const DEFAULT_MAX_PRICE_PAIRS: usize = 50_000_000;

    /// The best solver that fits, the fast engine, and no time limit.
    pub fn new() -> Self {
        Self {
            solver: None,
            engine: Engine::default(),
            on_infeasible: OnInfeasible::default(),
            one_speed_per_job: false,
            preemption: true,
            effort: 1.0,
            min_gain: 0.0,
            segments: true,
            segments_within: None,
            max_price_pairs: Self::DEFAULT_MAX_PRICE_PAIRS,
            max_network_arcs: Self::DEFAULT_MAX_NETWORK_ARCS,
            max_segments: Self::DEFAULT_MAX_SEGMENTS,
            stop: Stop::new(),
        }
    }

    /// Insists on a solver; one that does not fit the problem is refused.
    #[must_use]
    pub fn with_solver(self, solver: Solver) -> Self {
        Self {
            solver: Some(solver),
            ..self
        }
    }

    /// Chooses the engine.
    #[must_use]
    pub fn with_engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// Chooses between refusing an overloaded problem, dropping jobs, and letting them end late.
    #[must_use]
    pub fn with_on_infeasible(self, on_infeasible: OnInfeasible) -> Self {
        Self {
            on_infeasible,
            ..self
        }
    }

    /// Forbids a job to mix two table levels. The gap then reports what that may cost.
    #[must_use]
    pub fn with_one_speed_per_job(self, one_speed_per_job: bool) -> Self {
        Self {
            one_speed_per_job,
            ..self
        }
    }

    /// With `false`, each job runs once, without a pause, at one speed, on exactly its
    /// `max_parallelism` machines. The plan is then searched for, and the gap says how good it is.
    #[must_use]
    pub fn with_preemption(self, preemption: bool) -> Self {
        Self { preemption, ..self }
    }

    /// Scales the steps that the search for a plan without preemption may take (default 1).
    #[must_use]
    pub fn with_effort(self, effort: f64) -> Self {
        Self { effort, ..self }
    }

    /// Hinted jobs move only to be less late, or if the bill falls by this share of what they
    /// cost, with every price taken as positive (default 0).
    #[must_use]
    pub fn with_min_gain(self, min_gain: f64) -> Self {
        Self { min_gain, ..self }
    }

    /// With `false`, [`Schedule::machines`](crate::Schedule::machines) stays empty, and the width
    /// of jobs then costs neither time nor memory. All figures are the same.
    #[must_use]
    pub fn with_segments(self, segments: bool) -> Self {
        Self { segments, ..self }
    }

    /// Bounds the pairs of a job and a price step within its window (default 50 million).
    #[must_use]
    pub fn with_max_price_pairs(self, max_price_pairs: usize) -> Self {
        Self {
            max_price_pairs,
            ..self
        }
    }

    /// Bounds the size of a job–interval network (default 50 million arcs).
    #[must_use]
    pub fn with_max_network_arcs(self, max_network_arcs: usize) -> Self {
        Self {
            max_network_arcs,
            ..self
        }
    }

    /// Bounds the segments of the schedule (default 20 million).
    #[must_use]
    pub fn with_max_segments(self, max_segments: usize) -> Self {
        Self {
            max_segments,
            ..self
        }
    }

    /// Gives up when `stop` is raised.
    #[must_use]
    pub fn with_stop(self, stop: Stop) -> Self {
        Self { stop, ..self }
    }

    /// Whether `job` is among those that get segments, if any do.
    pub(crate) fn has_segments_for(&self, job: &Job) -> bool {
        (self.segments_within)
            .is_none_or(|(from, until)| job.release < until && job.deadline > from)
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}
