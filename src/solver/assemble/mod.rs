//! From times and spans to a schedule that a cluster can run.

mod machines;
mod stints;

use std::sync::atomic::{AtomicUsize, Ordering};

use super::decompose::Allocation;
use super::instance::Instance;
use super::support::{Meter, parallel};
use crate::{Error, JobPlan, Limit, Options, Problem};
pub use machines::Roster;
use stints::Stints;

/// Each task's figures, in the instance's order, and the machines' segments.
pub fn assemble(
    problem: &Problem,
    instance: &Instance,
    allocation: &Allocation,
    prices: &[f64],
    options: &Options,
) -> Result<(Vec<JobPlan>, Roster), Error> {
    let segments = AtomicUsize::new(0);
    let batches = parallel::map_ranges(instance.tasks.len(), |tasks| {
        let mut meter = Meter::new(&options.stop);
        let mut stints = Stints::default();
        stints.all.reserve(2 * tasks.len());
        let mut plans = Vec::with_capacity(tasks.len());
        let (mut counted, mut total) = (0, segments.load(Ordering::Relaxed));
        for task in tasks {
            plans.push(stints.add_task(instance, allocation, task, prices[task], options)?);
            let added = stints.all.len() - counted;
            (counted, total) = (counted + added, total + added);
            meter.spend(added + instance.effort(task))?;
            check_segments(total, options)?;
        }
        segments.fetch_add(counted, Ordering::Relaxed);
        options.stop.check()?;
        Ok::<_, Error>((plans, stints))
    });
    let mut plans = Vec::with_capacity(instance.tasks.len());
    let mut stints = Stints::default();
    stints.all.reserve(segments.into_inner());
    for batch in batches {
        let (more_plans, more_stints) = batch?;
        plans.extend(more_plans);
        stints.append(more_stints);
    }
    let roster = machines::assign(problem, &stints.all, stints.lanes as usize, options)?;
    Ok((plans, roster))
}

fn check_segments(segments: usize, options: &Options) -> Result<(), Error> {
    // Stints are numbered with 32 bits.
    let allowed = options.max_segments.min(u32::MAX as usize / 2);
    if segments > allowed {
        let limit = Limit::Segments;
        return Err(Error::TooLarge { limit, allowed });
    }
    Ok(())
}
