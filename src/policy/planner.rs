//! Who solves the policy's problems: this process, or a service.

use crate::{Options, Problem};

pub(crate) trait Planner {
    /// Returns a run for each job of the problem, or `None` where the job got none. The error is a
    /// sentence for the operator.
    fn plan(&self, problem: &Problem, options: &Options) -> Result<Vec<Option<Run>>, String>;
}

/// The part of a schedule that the policy reads. A service may send anything here.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Run {
    pub start: f64,
    pub finish: f64,
    pub speed: f64,
}
