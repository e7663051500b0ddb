//! Gives each job the cost function of its own frequency sensitivity.

mod curve;
mod tables;

use std::collections::BTreeSet;

use serde_json::value::RawValue;

use super::error::ImportError;
use super::formats::cost::Speeds;
use super::imported::Imported;
use super::text::Document;
use crate::words::figure;
pub(super) use curve::Sensitivity;
use tables::Tables;

/// Rewrites the problem for `common`, the sensitivity of jobs without their own. `speeds` are
/// those of its default cost. What is malformed stays so, to be refused in the service's words.
pub(super) fn apply(
    imported: &mut Imported,
    common: Option<Sensitivity>,
    speeds: Speeds,
    notes: &mut Vec<String>,
) -> Result<(), ImportError> {
    let own = &imported.sensitivities;
    if common.is_none() && own.iter().all(Option::is_none) {
        if imported.basis.is_log && speeds == Speeds::OfTheClock {
            notes.push(
                "run time: twice as long at half the frequency (--frequency-sensitivity)"
                    .to_owned(),
            );
        }
        return Ok(());
    }
    let Ok(mut problem) = Document::parse(&imported.json) else {
        return Ok(());
    };
    let jobs = serde_json::from_str::<Vec<&RawValue>>(problem.get("jobs").unwrap_or_default());
    let (Ok(jobs), Some(mut tables)) = (jobs, Tables::of(&problem, speeds)) else {
        return Ok(());
    };
    let common = common.unwrap_or(Sensitivity::FULL);
    let of_job = |job: usize| own.get(job).copied().flatten().unwrap_or(common);
    let used: BTreeSet<Sensitivity> = (0..jobs.len()).map(of_job).collect();
    check_prices(&problem, used.len())?;
    notes.extend(note(&used));
    // A sensitivity that all jobs share needs no profile.
    tables.common = used
        .first()
        .copied()
        .filter(|_| used.len() == 1)
        .unwrap_or(common);

    let jobs = jobs.iter().enumerate().map(|(position, &job)| {
        let rewritten = tables.rewrite(job.get(), of_job(position))?;
        Ok(rewritten.map_or_else(|| Ok(job.to_owned()), RawValue::from_string)?)
    });
    let jobs = jobs.collect::<Result<Vec<_>, ImportError>>()?;
    problem.set_list("jobs", &jobs)?;
    tables.set_in(&mut problem)?;
    imported.json = problem.to_string();
    Ok(())
}

fn check_prices(problem: &Document, sensitivities: usize) -> Result<(), ImportError> {
    let is_priced = given(problem, "energy_prices").is_some();
    if sensitivities > 1 && is_priced && problem.get("preemption") != Some("false") {
        return Err(ImportError::new(format!(
            "the jobs have {sensitivities} frequency sensitivities, but with prices a plan that \
             may pause jobs needs one for all; add --no-preemption, which takes any mix"
        )));
    }
    Ok(())
}

fn note(used: &BTreeSet<Sensitivity>) -> Option<String> {
    let [least, most] = [used.first()?, used.last()?].map(|beta| figure(beta.slowdown_at_half()));
    let times = if least == most {
        least
    } else {
        format!("{least} to {most}")
    };
    Some(format!(
        "run time: {times} times as long at half the top frequency (--frequency-sensitivity)"
    ))
}

fn given<'a>(object: &'a Document, name: &str) -> Option<&'a str> {
    object.get(name).filter(|json| *json != "null")
}
