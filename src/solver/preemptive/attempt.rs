//! One engine's try at a schedule with preemption.

use crate::solver::answer::figures::{self, SeatedPlan};
use crate::solver::answer::seating::{self, Pools};
use crate::solver::exact::layout::Layouts;
use crate::support::parallel;
use crate::{Error, Options, Problem, Schedule};

pub struct Attempt {
    pub schedule: Schedule,
    /// Jobs are held to one speed, so a gap is to be expected.
    pub is_restricted: bool,
}

/// Names the machines of all jobs. Also returns what their work is forgiven.
pub fn seat(
    problem: &Problem,
    layouts: Layouts,
    options: &Options,
) -> Result<(SeatedPlan, f64), Error> {
    let Layouts {
        plans,
        spans,
        forgiven,
    } = layouts;
    let due = problem.due_at(&plans);
    let (seating, jobs) = parallel::join(
        spans.len(),
        || seating::seat(&due, &spans, &Pools::default(), options),
        || figures::in_problem_order(plans, problem.jobs.len()),
    );
    let seating = seating?;
    Ok((
        SeatedPlan {
            jobs,
            spans,
            seating,
        },
        forgiven,
    ))
}
