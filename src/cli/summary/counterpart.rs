//! A log's second figure: the same jobs planned with preemption if the first plan has none, and
//! the other way round.

use std::borrow::Cow;

use crate::wire::Request;
use crate::{Error, OnInfeasible, Options, Schedule};

/// Beyond this many jobs, the search that only feeds a summary gets no further steps.
const JOBS_AT_FULL_EFFORT: f64 = 30_000.0;

/// `effort` is what the user asked for, if anything.
pub(super) fn solve(request: &Request, effort: Option<f64>) -> Result<Schedule, Error> {
    let mut problem = Cow::Borrowed(&request.problem);
    let options = Options {
        solver: None,
        one_speed_per_job: false,
        ..request.options.clone()
    };
    let options = if request.is_search() {
        if !problem.power_caps.is_empty() {
            problem.to_mut().power_caps.clear();
        }
        options.with_preemption(true)
    } else {
        let modest = (JOBS_AT_FULL_EFFORT / problem.jobs.len() as f64).min(1.0);
        // A plan that leaves out a few jobs, and says so, tells more than no plan.
        let options = options.with_on_infeasible(OnInfeasible::Drop);
        options
            .with_preemption(false)
            .with_effort(effort.unwrap_or(modest))
    };
    crate::solve(&problem, &options)
}
