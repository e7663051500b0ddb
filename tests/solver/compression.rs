//! Controllable processing times, posed as two-level tables, against their linear program.

use fastrand::Rng;
use slackwatt::Options;

use crate::support::case::Case;
use crate::support::convex::{Opinion, Program};
use crate::support::curve::Curve;
use crate::support::seeds::for_all;
use crate::support::{outcome, random};

/// A job's `work` is its longest duration. These are its shortest, and the cost of each unit of
/// time taken off.
fn shortest_and_rate(name: u64, longest: f64) -> (f64, f64) {
    let rng = &mut Rng::with_seed(name);
    let shortest = longest * random::between(rng, 0.05, 0.6);
    (shortest, random::pick(rng, &[1.0, 1.0, 2.5, 7.0]))
}

/// The recipe of `docs/recipes.md`.
fn as_tables(case: &Case) -> Case {
    let mut case = case.clone();
    case.curves.clear();
    for job in &mut case.jobs {
        let (shortest, rate) = shortest_and_rate(job.name, job.work);
        let fast = job.work / shortest;
        job.curve = case.curves.len();
        case.curves
            .push(Curve::table(&[(1.0, 0.0), (fast, rate * (fast - 1.0))]));
    }
    case
}

fn as_linear_program(case: &Case) -> Program {
    let mut program = Program::default();
    for (job, duration) in case.jobs.iter().zip(program.share_machines(case)) {
        let (shortest, rate) = shortest_and_rate(job.name, job.work);
        let compression = program.variable(rate);
        program.within(compression, 0.0, job.work - shortest);
        program.equal(job.work, [duration, vec![(compression, 1.0)]].concat());
    }
    program
}

#[test]
fn two_level_tables_minimise_the_cost_of_compression() {
    for_all(
        |rng| random::plain(rng, 10),
        |case| match (
            outcome(&as_tables(case), &Options::new()),
            as_linear_program(case).solve(),
        ) {
            (Some(schedule), Opinion::Least(cost)) => {
                let miss = (schedule.energy - cost).abs();
                assert!(
                    miss <= 1e-6 * (1.0 + cost),
                    "{} is not {cost}",
                    schedule.energy
                );
            }
            (None, Opinion::Infeasible) => {}
            (ours, theirs) => panic!("Clarabel says {theirs:?} against {ours:?}"),
        },
    );
}
