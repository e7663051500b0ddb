//! From a problem to its least-energy schedule.

use crate::{Error, Options, Problem, Schedule};

/// Finds the schedule that meets every deadline on the least energy.
pub fn solve(problem: &Problem, options: &Options) -> Result<Schedule, Error> {
    let faults = problem.faults();
    if !faults.is_empty() {
        return Err(Error::Invalid(faults));
    }
    options.stop.check()?;
    unimplemented!("the solvers")
}
