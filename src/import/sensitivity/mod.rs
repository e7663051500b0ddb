//! Gives each job the cost function of its own frequency sensitivity.

mod curve;
mod tables;

use super::error::ImportError;
use super::formats::cost::{Sensitivity, Speeds};
use super::imported::Imported;
use crate::words::figure;
pub(super) use curve::Curve;
use tables::Tables;

/// Rewrites the draft for `common`, the sensitivity of jobs without their own. A cost that is not
/// valid stays as it is, to be refused in the service's words.
pub(super) fn apply(
    imported: &mut Imported,
    common: Option<Sensitivity>,
    notes: &mut Vec<String>,
) -> Result<(), ImportError> {
    let mut own = std::mem::take(&mut imported.sensitivities);
    if common.is_none() && own.iter().all(Option::is_none) {
        describe(&[], imported.basis.is_log, imported.speeds, notes);
        return Ok(());
    }
    let common = common.unwrap_or(Sensitivity::FULL);
    own.resize(imported.draft.job_count(), None);
    let by_job: Vec<Sensitivity> = own.iter().map(|own| own.unwrap_or(common)).collect();
    let mut used = by_job.clone();
    used.sort_unstable();
    used.dedup();
    // A sensitivity that all jobs share needs no profile.
    let of_default = if let [only] = used[..] { only } else { common };
    let Some(mut tables) = Tables::of(imported, of_default) else {
        return Ok(());
    };

    let draft = &mut imported.draft;
    if used.len() > 1 && draft.problem.energy_prices.is_some() && draft.options.preemption {
        return Err(ImportError::new(format!(
            "the jobs have {} frequency sensitivities, but with prices a plan that may pause jobs \
             needs one for all; add --no-preemption, which takes any mix",
            used.len()
        )));
    }
    describe(&used, false, imported.speeds, notes);
    let costs = draft.take_job_costs();
    for (job, (cost, sensitivity)) in costs.into_iter().zip(by_job).enumerate() {
        let cost = tables.rewrite(draft, job, cost, sensitivity)?;
        draft.set_job_cost(job, cost);
    }
    tables.finish(draft)
}

/// Notes how run time follows the clock. `used` ascends, and is empty if nothing was said of that.
pub(super) fn describe(
    used: &[Sensitivity],
    is_log: bool,
    speeds: Speeds,
    notes: &mut Vec<String>,
) {
    if let Some((least, most)) = used.first().zip(used.last()) {
        let [least, most] = [least, most].map(|beta| figure(beta.slowdown_at_half()));
        let times = if least == most {
            least
        } else {
            format!("{least} to {most}")
        };
        notes.push(format!(
            "run time: {times} times as long at half the top frequency (--frequency-sensitivity)"
        ));
    } else if is_log && speeds == Speeds::OfTheClock {
        let note = "run time: twice as long at half the frequency (--frequency-sensitivity)";
        notes.push(note.to_owned());
    }
}
