//! The judges of the other tests must be able to fail: each is shown a planted fault.

use slackwatt::{Options, Schedule};

use crate::support::case::Case;
use crate::support::curve::Curve;
use crate::support::{check, proof, solved};

fn two_jobs() -> (Case, Schedule) {
    let case = Case::new(1, Curve::cubic(), &[(0.0, 10.0, 4.0), (4.0, 6.0, 4.0)]);
    let schedule = solved(&case, &Options::new());
    (case, schedule)
}

#[test]
#[should_panic(expected = "is above")]
fn a_bound_above_the_energy_is_no_proof() {
    let (_, schedule) = two_jobs();
    let energy = schedule.energy;
    proof::assert_bound(&schedule, (energy, energy), energy * (1.0 + 1e-8), 0.0);
}

#[test]
#[should_panic(expected = "lower_bound is")]
fn a_stated_bound_must_follow_from_the_prices() {
    let (case, mut schedule) = two_jobs();
    schedule.jobs[0].time_price *= 1.01;
    check::assert_sound(&case, &schedule);
}
