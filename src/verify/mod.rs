//! Checks a schedule made elsewhere against a problem.

mod blocks;
mod caps;
mod jobs;
mod machines;
mod optimum;
mod placed;
mod speeds;
mod usage;
mod verdict;

pub(crate) use speeds::Speeds;
pub use verdict::{Relaxation, Verdict, Violation, ViolationKind};

use crate::support::Meter;
use crate::tariff::Tariff;
use crate::{Error, OnInfeasible, Options, Problem, Segment};
use jobs::ScheduledJob;
use placed::Placed;
use usage::Usage;

/// Checks a schedule, given as each machine's segments in any order, and compares its energy, or
/// with energy prices its bill, with the least possible.
///
/// Times and speeds are held to the rules exactly. A job's work may be off by a part in 10⁹ plus
/// the rounding of its times, and the draw may pass a cap by a part in 10⁹. With
/// [`OnInfeasible::Drop`], jobs that never run are listed, not faulted, and the optimum is that of
/// the others. No search runs: a plan without preemption is compared with a [`Relaxation`].
///
/// ```
/// use slackwatt::{Job, Options, Problem, Segment, verify};
///
/// let mut problem = Problem::new();
/// problem.add_machines(1);
/// problem.add_job(Job::new(0.0, 4.0, 4.0));
///
/// let hurried = [vec![Segment::new(0, 0.0, 2.0, 2.0)]];
/// let verdict = verify(&problem, &hurried, &Options::new())?;
/// assert!(verdict.is_valid());
/// assert!(verdict.excess.is_some_and(|excess| (excess - 12.0).abs() < 1e-9));
/// # Ok::<(), slackwatt::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`solve`](crate::solve), except that a problem that has no optimum, or one that
/// `f64` cannot carry through, only leaves [`Verdict::excess`] and the optimum empty. A job or
/// machine that the problem does not have, or a number that is not finite, is [`Error::Invalid`].
pub fn verify(
    problem: &Problem,
    machines: &[Vec<Segment>],
    options: &Options,
) -> Result<Verdict, Error> {
    let faults = problem.faults(options);
    if !faults.is_empty() {
        return Err(Error::Invalid(faults));
    }
    let mut verdict = Verdict::default();
    let by_job = machines::check(problem, machines, &options.stop, &mut verdict)?;
    let tariff = Tariff::of(problem);
    let mut usage = Usage::new(problem, tariff.as_ref());
    check_jobs(problem, by_job, options, &mut usage, &mut verdict)?;
    (verdict.energy, verdict.bill) = (usage.energy(), usage.bill());

    let Some(optimum) = optimum::find(problem, tariff.as_ref(), usage.jobs(), options)? else {
        return Ok(verdict);
    };
    match tariff {
        Some(_) => verdict.optimal_bill = Some(optimum.total),
        None => verdict.optimal_energy = Some(optimum.total),
    }
    verdict.relaxation = optimum.relaxation;
    verdict.excess = usage.excess(&optimum, verdict.is_valid());
    Ok(verdict)
}

/// Reports the violations of every job and of the power caps, and adds the jobs to `usage`.
fn check_jobs(
    problem: &Problem,
    by_job: Vec<Vec<Placed>>,
    options: &Options,
    usage: &mut Usage,
    verdict: &mut Verdict,
) -> Result<(), Error> {
    let speeds: Vec<Speeds> = problem.costs.iter().map(Speeds::of).collect();
    let (mut spans, mut meter) = (Vec::new(), Meter::new(&options.stop));
    for (position, (job, mut placed)) in problem.jobs.iter().zip(by_job).enumerate() {
        meter.spend(1 + placed.len())?;
        if placed.is_empty() && options.on_infeasible == OnInfeasible::Drop {
            verdict.unscheduled.push(position);
            continue;
        }
        placed.sort_by(|a, b| a.segment.start.total_cmp(&b.segment.start));
        let scheduled = ScheduledJob {
            position,
            job,
            speeds: &speeds[job.cost.0],
            placed: &placed,
        };
        let scale = scheduled.check(options.one_speed_per_job || !options.preemption, verdict);
        if !options.preemption {
            scheduled.check_block(problem.running.get(&position), verdict);
        }
        let earlier = spans.len();
        usage.is_known &= scheduled.add_spans(&mut spans);
        usage.add(position, &spans[earlier..], scale);
        if problem.power_caps.is_empty() {
            spans.clear();
        }
    }
    if !problem.power_caps.is_empty() {
        caps::check(problem, &spans, &mut meter, verdict)?;
    }
    Ok(())
}
