//! How much time a job claims.
//!
//! Admission is exact, but the solver forgives a job that lacks a billionth of its time. A job must
//! not be dropped if the solver would take it, so it claims hardly more than the solver insists on.

use crate::solver::exact::time_market::Allocation;
use crate::solver::overload::admission::Claim;
use crate::solver::restate::instance::{Instance, InstanceJob};
use crate::solver::tolerance::{MOST_ROUNDING, NEGLIGIBLE};
use crate::support::sum;

/// The share of its forgivable time that a job waives. The rest is for the solver's own rounding.
const WAIVED: f64 = 0.99;

/// What a job needs at top speed; nothing if it has none.
pub fn needed_time(instance: &Instance, job: &InstanceJob) -> f64 {
    let least = instance.least_time(job);
    // An infinite time stays infinite.
    (least - WAIVED * instance.forgivable_time(job, least)).min(least)
}

/// A job without a top speed claims no time, yet it starves if others fill its window, since the
/// solver gives them back what they waived. Has those claim all they take, and it a moment, so that
/// admission decides between them. False if no claim rises.
///
/// `claimants` has the claims' index for each job of `kept`.
pub fn make_room_for_starved(
    kept: &Instance,
    claimants: &[usize],
    allocation: &Allocation,
    claims: &mut [Claim],
) -> bool {
    let granted = || kept.jobs.iter().zip(&allocation.grants).zip(claimants);
    let fillers = || granted().filter(|((_, grant), _)| grant.rent == f64::INFINITY);
    // Each filler leaves a negligible share, so that an exact fit survives rounding. The moment is
    // twice all of those, so it fits only where a filler goes.
    let moment = 2.0 * NEGLIGIBLE * sum(fillers().map(|((_, grant), _)| grant.time));
    let mut needs = vec![0.0; claimants.last().map_or(0, |last| last + 1)];
    for ((job, grant), &claimant) in fillers() {
        needs[claimant] = kept.least_time(job).min(grant.time) * (1.0 - NEGLIGIBLE);
    }
    for ((job, _), &claimant) in granted().filter(|((_, grant), _)| grant.time == 0.0) {
        // However short its window, it must fit there alone.
        let (release, deadline) = kept.window(job);
        needs[claimant] = moment.min(MOST_ROUNDING * (deadline - release));
    }
    let mut any_raised = false;
    for claim in claims {
        let need = needs.get(claim.job).copied().unwrap_or(0.0);
        any_raised |= need > claim.time * (1.0 + NEGLIGIBLE);
        claim.time = claim.time.max(need);
    }
    any_raised
}
