use super::CostId;

/// An amount of work to be done between a release time and a deadline.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Job {
    pub(crate) release: f64,
    pub(crate) deadline: f64,
    pub(crate) work: f64,
    pub(crate) cost: CostId,
    pub(crate) max_parallelism: usize,
    pub(crate) priority: f64,
    pub(crate) tie_break: u64,
}

impl Job {
    /// A job that runs for `work` units of time at speed 1, on one machine at a time.
    pub fn new(release: f64, deadline: f64, work: f64) -> Self {
        Self {
            release,
            deadline,
            work,
            cost: CostId::DEFAULT,
            max_parallelism: 1,
            priority: 0.0,
            tie_break: 0,
        }
    }

    /// Uses a cost function from [`Problem::add_cost`](crate::Problem::add_cost).
    #[must_use]
    pub fn with_cost(self, cost: CostId) -> Self {
        Self { cost, ..self }
    }

    /// Lets the job use up to `machines` machines at once; `work` is the total over them.
    /// The pieces are not gang-scheduled.
    #[must_use]
    pub fn with_max_parallelism(self, machines: usize) -> Self {
        Self {
            max_parallelism: machines,
            ..self
        }
    }

    /// Higher priorities are kept first when jobs are dropped.
    #[must_use]
    pub fn with_priority(self, priority: f64) -> Self {
        Self { priority, ..self }
    }

    /// Orders jobs that are equal in all else. With distinct keys, such as hashes of names,
    /// the order in which jobs are added changes no job's result.
    #[must_use]
    pub fn with_tie_break(self, key: u64) -> Self {
        Self {
            tie_break: key,
            ..self
        }
    }

    /// The work of each of its machines, at full width.
    pub(crate) fn volume(&self) -> f64 {
        self.work / self.max_parallelism as f64
    }

    pub(crate) fn has_window(&self) -> bool {
        self.release < self.deadline
    }
}

/// Where today's plan, or a log, has a job. See [`Problem::set_hint`](crate::Problem::set_hint).
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Hint {
    pub(crate) start: f64,
    pub(crate) speed: Option<f64>,
}

impl Hint {
    /// The job starts at `start`, at its top speed.
    pub fn new(start: f64) -> Self {
        Self { start, speed: None }
    }

    /// The job runs at `speed` instead.
    #[must_use]
    pub fn with_speed(self, speed: f64) -> Self {
        Self {
            speed: Some(speed),
            ..self
        }
    }
}

/// A job that has begun. See [`Problem::set_running`](crate::Problem::set_running).
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Running {
    pub(crate) speed: Option<f64>,
    pub(crate) machines: Option<Vec<usize>>,
    pub(crate) since: Option<f64>,
}

impl Running {
    /// The job starts at its release, at any speed and on any machines.
    pub fn new() -> Self {
        Self::default()
    }

    /// It keeps this speed.
    #[must_use]
    pub fn with_speed(self, speed: f64) -> Self {
        Self {
            speed: Some(speed),
            ..self
        }
    }

    /// It has run since `since`, so the plan is of the work that is left at
    /// [`now`](crate::Problem::set_now). If none is left, it is taken to need a tenth more.
    #[must_use]
    pub fn with_since(self, since: f64) -> Self {
        Self {
            since: Some(since),
            ..self
        }
    }

    /// It keeps these machines, by number; as many as its `max_parallelism`.
    #[must_use]
    pub fn with_machines(self, machines: impl IntoIterator<Item = usize>) -> Self {
        Self {
            machines: Some(machines.into_iter().collect()),
            ..self
        }
    }
}
