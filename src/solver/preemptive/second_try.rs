//! What becomes of a schedule whose proof fails.
//!
//! The method is exact, so a gap means that `f64` could not carry the input, or a fault in an
//! engine. The first is the client's to mend. For the second the other engine gets a try, and
//! failing that the valid schedule is returned with its true gap.

use super::attempt::Attempt;
use crate::solver::restate::range;
use crate::{Engine, Error, Options, Problem, Schedule, Status};

/// `attempt` is told whether it is the second.
pub fn if_unproved(
    problem: &Problem,
    options: &Options,
    attempt: impl Fn(&Options, bool) -> Result<Attempt, Error>,
) -> Result<Schedule, Error> {
    let is_final =
        |attempt: &Attempt| attempt.is_restricted || attempt.schedule.status == Status::Optimal;
    let first = match attempt(options, false) {
        Ok(first) if is_final(&first) => return Ok(first.schedule),
        Ok(first) if range::is_too_spread(problem, &first.schedule) => {
            return Err(range::unproved(first.schedule.gap));
        }
        Ok(first) => Ok(first.schedule),
        Err(unsound @ Error::Unsound(_)) => Err(unsound),
        Err(other) => return Err(other),
    };
    match (first, attempt(&with_other_engine(options), true)) {
        (Ok(first), Ok(second)) if first.gap <= second.schedule.gap => Ok(first),
        (_, Ok(second)) => Ok(second.schedule),
        (first, Err(_)) => options.stop.check().and(first),
    }
}

/// The second try gets half of the time that is left, so that the first can still be sent.
fn with_other_engine(options: &Options) -> Options {
    let other = match options.engine {
        Engine::Auto => Engine::Network,
        Engine::Network => Engine::Auto,
    };
    let stop = options.stop.share_of_the_time(0.5);
    options.clone().with_engine(other).with_stop(stop)
}

#[cfg(test)]
mod tests {
    //! No input is known to fail its proof, so these tests plant a fault in the bound.

    use super::*;
    use crate::solver::answer::bound::Bound;
    use crate::solver::answer::figures::{self, SeatedPlan};
    use crate::solver::answer::seating::Seating;
    use crate::{Job, solve};

    /// The outcome if each engine's bound is its factor times the true one.
    fn with_bounds_times(auto: f64, network: f64) -> Result<Schedule, Error> {
        let mut problem = Problem::new();
        problem.add_machines(1);
        problem.add_job(Job::new(0.0, 10.0, 4.0));
        problem.add_job(Job::new(4.0, 6.0, 4.0));
        if_unproved(&problem, &Options::new(), |options, _| {
            let sound = solve(&problem, options)?;
            let factor = if options.engine == Engine::Auto {
                auto
            } else {
                network
            };
            let seating = Seating {
                machines: sound.machines,
                summary: sound.summary,
                ..Seating::default()
            };
            let plan = SeatedPlan {
                jobs: sound.jobs,
                spans: sound.spans,
                seating,
            };
            let bound = Bound {
                value: factor * sound.energy,
                rounding: 1e-12 * sound.energy,
            };
            let schedule = figures::schedule(&problem, None, sound.solver, plan, bound)?;
            Ok(Attempt {
                schedule,
                is_restricted: false,
            })
        })
    }

    #[test]
    fn a_bound_above_the_energy_passes_only_by_rounding() {
        let rounded = with_bounds_times(1.0 + 1e-13, 2.0).unwrap();
        assert_eq!((rounded.lower_bound, rounded.gap), (rounded.energy, 0.0));
        let broken = with_bounds_times(1.0 + 1e-11, 1.0 + 1e-11);
        assert!(matches!(broken, Err(Error::Unsound(_))), "{broken:?}");
    }

    #[test]
    fn the_other_engine_mends_a_failed_proof() {
        for planted in [0.5, 1.5] {
            assert_eq!(
                with_bounds_times(planted, 1.0).unwrap().status,
                Status::Optimal
            );
        }
    }

    #[test]
    fn failing_that_the_better_valid_schedule_is_returned_with_its_gap() {
        for (auto, network) in [(0.75, 0.5), (0.5, 0.75), (0.75, 1.5), (1.5, 0.75)] {
            let schedule = with_bounds_times(auto, network).unwrap();
            assert_eq!((schedule.status, schedule.gap), (Status::Feasible, 0.25));
        }
    }
}
