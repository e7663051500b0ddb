//! A log's second figure: the same jobs planned with preemption if the first plan has none, and
//! the other way round.

use std::borrow::Cow;

use crate::wire::Request;
use crate::{Error, OnInfeasible, Options, Problem, Schedule, solve};

/// Beyond this many jobs, a search that only feeds a summary gets less effort in proportion.
const JOBS_AT_FULL_EFFORT: f64 = 10_000.0;

pub(super) struct Counterpart {
    pub schedule: Result<Schedule, Error>,
    pub label: &'static str,
    /// What its saving is.
    pub meaning: &'static str,
    /// Whether its search was given less than the usual effort, or ran out of time.
    pub is_short: bool,
}

impl Counterpart {
    /// `effort` is what the user asked for, if anything.
    pub fn of(request: &Request, effort: Option<f64>) -> Self {
        let options = Options {
            solver: None,
            one_speed_per_job: false,
            ..request.options.clone()
        };
        if request.is_search() {
            Self::limit(&request.problem, options)
        } else {
            Self::batch(&request.problem, options, effort)
        }
    }

    fn limit(problem: &Problem, options: Options) -> Self {
        let (mut problem, mut meaning) = (Cow::Borrowed(problem), "the most with free preemption");
        if !problem.power_caps.is_empty() {
            problem.to_mut().power_caps.clear();
            meaning = "the most with free preemption and no cap";
        }
        // The search has used up the time limit if it could, and this takes a fraction of that.
        let stop = options.stop.without_deadline();
        Self {
            schedule: solve(&problem, &options.with_preemption(true).with_stop(stop)),
            label: "Limit",
            meaning,
            is_short: false,
        }
    }

    fn batch(problem: &Problem, options: Options, effort: Option<f64>) -> Self {
        let modest = (JOBS_AT_FULL_EFFORT / problem.jobs.len() as f64).min(1.0);
        let options = (options.with_preemption(false))
            .with_effort(effort.unwrap_or(modest))
            // A plan that leaves out a few jobs, and says so, tells more than no plan.
            .with_on_infeasible(OnInfeasible::Drop);
        let schedule = solve(problem, &options);
        let stopped_early = schedule
            .as_ref()
            .is_ok_and(|plan| plan.summary.stopped_early);
        Self {
            schedule,
            label: "Batch",
            meaning: "what a batch system can save, pausing no job (--no-preemption)",
            is_short: stopped_early || effort.is_none() && modest < 1.0,
        }
    }
}
