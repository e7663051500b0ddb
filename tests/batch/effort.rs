//! More effort never gives a worse answer.

use fastrand::Rng;
use slackwatt::Schedule;

use crate::support::case::Case;
use crate::support::check::objective;
use crate::support::{dropping, for_all, random};

/// Solves the case at each of the rising `efforts`, and holds each answer to the one before.
fn answers(case: &Case, efforts: &[f64]) -> Vec<Schedule> {
    let solve = |&effort: &f64| case.solve(&dropping().with_effort(effort)).unwrap();
    let answers: Vec<Schedule> = efforts.iter().map(solve).collect();
    for [less, more] in answers.array_windows() {
        if less.unscheduled != more.unscheduled {
            assert!(dropped_priorities(case, more) < dropped_priorities(case, less));
            continue;
        }
        // The answer sums the same costs in another order, and never lets its bound pass its cost.
        let rounding = 1e-12 * objective(less).abs().max(1.0);
        assert!(objective(more) <= objective(less) + rounding);
        assert!(more.lower_bound >= less.lower_bound.min(objective(more)) - rounding);
    }
    answers
}

/// Highest first, so that the lesser of two lists is the better.
fn dropped_priorities(case: &Case, schedule: &Schedule) -> Vec<f64> {
    let dropped = schedule.unscheduled.iter();
    let mut priorities: Vec<f64> = dropped.map(|left| case.gangs[left.job].priority).collect();
    priorities.sort_by(|a, b| b.total_cmp(a));
    priorities
}

#[test]
fn no_effort_is_worse_than_a_lower_one() {
    let case = |rng: &mut Rng| random::planted_of(16, 4, rng);
    for_all(8, case, |case| {
        answers(case, &[1e-6, 0.02, 0.03, 0.05, 0.1, 0.2, 0.7]);
    });
}

#[test]
fn that_holds_beyond_the_default_and_where_jobs_are_dropped() {
    let mut case = random::stream(4);
    case.machines.truncate(6);
    for gang in &mut case.gangs {
        (gang.release, gang.deadline) = (0.0, 1.5 * gang.volume);
    }
    let answers = answers(&case, &[0.1, 1.0, 2.0, 3.0]);
    assert!(!answers[0].unscheduled.is_empty());
}

#[test]
fn more_effort_finds_a_cheaper_plan() {
    let answers = answers(&random::stream(60), &[1e-4, 0.02, 0.04, 0.2]);
    assert!(answers[3].energy < answers[1].energy && answers[1].energy < answers[0].energy);
}
