//! Checks a schedule made elsewhere against a problem.

mod blocks;
mod caps;
mod jobs;
mod machines;
mod optimum;
mod order;
mod placed;
mod present;
mod sleeps;
mod speeds;
mod usage;
mod verdict;

#[cfg(feature = "server")]
pub(crate) use present::has_facts;
pub(crate) use speeds::Speeds;
pub use verdict::{Relaxation, Verdict, Violation, ViolationKind};

use crate::support::Meter;
use crate::tariff::Tariff;
use crate::{Error, OnInfeasible, Options, Problem, Segment, SleepPeriod};
use caps::{Draw, Drawer};
use jobs::ScheduledJob;
use placed::Placed;
use usage::Usage;

/// Checks a schedule, given as each machine's segments in any order, and compares its energy, or
/// with energy prices its bill, with the least possible.
///
/// Times and speeds are held to the rules exactly. A job's work may be off by a part in 10⁹ plus
/// the rounding of its times, and the draw may pass a cap by a part in 10⁹. With
/// [`OnInfeasible::Drop`], jobs that never run are listed, not faulted, and the optimum is that of
/// the others. A job that may be late counts as due when it ends. No search runs: a plan without
/// preemption is compared with a [`Relaxation`].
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
    verify_with_sleeps(problem, machines, &[], options)
}

/// [`verify`] for a schedule in which machines sleep, given as each machine's sleeps in any order.
///
/// # Errors
///
/// Those of [`verify`].
pub fn verify_with_sleeps(
    problem: &Problem,
    machines: &[Vec<Segment>],
    sleeps: &[Vec<SleepPeriod>],
    options: &Options,
) -> Result<Verdict, Error> {
    let faults = problem.faults(options);
    if !faults.is_empty() {
        return Err(Error::Invalid(faults));
    }
    machines::require_readable(problem, machines)?;
    let problem = &*present::restate(problem, machines, options);
    let (mut verdict, mut meter) = (Verdict::default(), Meter::new(&options.stop));
    let by_job = machines::check(problem, machines, &options.stop, &mut verdict)?;
    let tariff = Tariff::of(problem);
    let mut usage = Usage::new(problem, tariff.as_ref());
    let mut draws = check_jobs(problem, &by_job, options, &mut usage, &mut verdict)?;
    order::check(problem, &by_job, &mut verdict);
    drop(by_job);
    let phases = sleeps::check(
        problem,
        tariff.as_ref(),
        machines,
        sleeps,
        &mut meter,
        &mut verdict,
    )?;
    for phase in phases.iter().filter(|phase| phase.start < phase.end) {
        usage.add_sleep(phase);
        if !problem.power_caps.is_empty() {
            draws.push(Draw::of_sleep(phase));
        }
    }
    if !problem.power_caps.is_empty() {
        caps::check(problem, &draws, &mut meter, &mut verdict)?;
    }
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

/// Reports the violations of every job, and adds the jobs to `usage`. Where there are power caps,
/// returns what the jobs draw.
fn check_jobs(
    problem: &Problem,
    by_job: &[Vec<Placed>],
    options: &Options,
    usage: &mut Usage,
    verdict: &mut Verdict,
) -> Result<Vec<Draw>, Error> {
    let speeds: Vec<Speeds> = problem.costs.iter().map(Speeds::of).collect();
    let (mut draws, mut spans) = (Vec::new(), Vec::new());
    let (machine_count, mut meter) = (problem.machine_count(), Meter::new(&options.stop));
    for (position, (job, placed)) in problem.jobs.iter().zip(by_job).enumerate() {
        meter.spend(1 + placed.len())?;
        let is_fact = present::is_fact(problem, options, position);
        let may_be_left_out = || match options.on_infeasible {
            OnInfeasible::Reject => false,
            OnInfeasible::Drop => !is_fact,
            OnInfeasible::Late => {
                let is_too_wide = !options.preemption && job.max_parallelism > machine_count;
                let mut earlier_jobs = problem.after.get(&position).into_iter().flatten();
                is_too_wide || earlier_jobs.any(|&earlier| by_job[earlier].is_empty())
            }
        };
        if placed.is_empty() && may_be_left_out() {
            verdict.unscheduled.push(position);
            continue;
        }
        let scheduled = ScheduledJob {
            position,
            job,
            speeds: &speeds[job.cost.0],
            placed,
        };
        let scale = scheduled.check(options.one_speed_per_job || !options.preemption, verdict);
        if !options.preemption {
            scheduled.check_block(problem.running.get(&position), verdict);
        }
        spans.clear();
        usage.is_known &= scheduled.add_spans(&mut spans);
        usage.add(position, &spans, scale);
        if !problem.power_caps.is_empty() {
            let drawer = if is_fact {
                Drawer::Fact(position)
            } else {
                Drawer::Job(position)
            };
            draws.extend(spans.iter().map(|span| Draw::of_span(span, drawer)));
        }
    }
    Ok(draws)
}
