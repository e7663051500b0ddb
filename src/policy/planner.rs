//! Who solves the policy's problems: this process, or a service.

use crate::{Options, Problem, solve};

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

pub(crate) struct InProcess;

impl Planner for InProcess {
    fn plan(&self, problem: &Problem, options: &Options) -> Result<Vec<Option<Run>>, String> {
        let schedule =
            solve(problem, options).map_err(|error| format!("the queue got no plan: {error}"))?;
        let mut runs = vec![None; problem.jobs.len()];
        for plan in schedule.jobs {
            runs[plan.job] = Some(Run {
                start: plan.start,
                finish: plan.finish,
                speed: plan.speed,
            });
        }
        Ok(runs)
    }
}
